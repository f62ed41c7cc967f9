// The server's diagnostics: underlined in the text, and in a list below it.
import { setDiagnostics, type Diagnostic } from "@codemirror/lint";
import type { LSPClientExtension } from "@codemirror/lsp-client";
import { StateEffect, StateField } from "@codemirror/state";
import { EditorView, type ViewUpdate } from "@codemirror/view";
import { element, withCode } from "@while-ls/common/dom";
import type { Range } from "@while-ls/common/protocol";
import { fromRange, pluginOf } from "../client";

const SEVERITIES = ["error", "warning", "info", "hint"] as const;
const UNNECESSARY = 1;
const MAX_LISTED = 50;

export interface Finding {
  range: Range;
  severity?: number;
  code?: string;
  message: string;
  tags?: number[];
}

/** The server has answered for the text as it is now. */
const analyzed = StateEffect.define<Finding[]>();

export function bringsFindings({ transactions }: ViewUpdate): boolean {
  return transactions.some(({ effects }) => effects.some((effect) => effect.is(analyzed)));
}

export const findingsField = StateField.define<Finding[]>({
  create: () => [],
  update: (findings, { effects }) =>
    effects.find((effect) => effect.is(analyzed))?.value ?? findings,
});

/** The client's own handler would wait half a second after each edit, and drop codes and tags. */
export function diagnostics(): LSPClientExtension {
  return {
    clientCapabilities: {
      textDocument: { publishDiagnostics: { versionSupport: true, tagSupport: { valueSet: [1] } } },
    },
    notificationHandlers: {
      "textDocument/publishDiagnostics": (client, params) => {
        const published = params as { uri: string; version?: number; diagnostics: Finding[] };
        const file = client.workspace.getFile(published.uri);
        const view = file?.getView();
        if (view && published.version === file?.version) show(view, published.diagnostics);
        return true;
      },
    },
    editorExtension: [
      findingsField,
      EditorView.updateListener.of(({ docChanged, view }) => {
        if (docChanged) pluginOf(view).client.sync();
      }),
    ],
  };
}

export function listFindings(view: EditorView, list: HTMLElement): void {
  const findings = view.state.field(findingsField);
  const items = findings.slice(0, MAX_LISTED).map((finding) => {
    const line = element("span", { class: "place" }, `Line ${finding.range.start.line + 1}`);
    const item = element("button", { class: severityOf(finding) }, line, " ", describe(finding));
    item.addEventListener("click", () => {
      const { from } = fromRange(view, finding.range);
      view.dispatch({ selection: { anchor: from }, scrollIntoView: true });
      view.focus();
    });
    return element("li", {}, item);
  });
  const more = findings.length - items.length;
  if (more > 0 || items.length === 0) {
    items.push(element("li", { class: "note" }, more > 0 ? `And ${more} more.` : "No findings."));
  }
  list.replaceChildren(...items);
}

function show(view: EditorView, findings: Finding[]): void {
  const marks = findings.map((finding): Diagnostic => ({
    ...fromRange(view, finding.range),
    severity: severityOf(finding),
    message: finding.message,
    markClass: finding.tags?.includes(UNNECESSARY) ? "faded" : undefined,
    renderMessage: () => describe(finding),
  }));
  view.dispatch(setDiagnostics(view.state, marks), { effects: analyzed.of(findings) });
}

function severityOf({ severity = 1 }: Finding): Diagnostic["severity"] {
  return SEVERITIES[severity - 1] ?? "error";
}

function describe({ message, code = "" }: Finding): HTMLElement {
  const parts = withCode(message);
  return element("span", {}, ...parts, " ", element("span", { class: "place" }, code));
}
