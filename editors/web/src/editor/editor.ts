// The text editor, with its findings and fixes below it.
import {
  acceptCompletion,
  autocompletion,
  closeBracketsKeymap,
  completionStatus,
  moveCompletionSelection,
  selectedCompletion,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintKeymap } from "@codemirror/lint";
import {
  formatKeymap,
  hoverTooltips,
  jumpToDefinitionKeymap,
  renameKeymap,
  serverCompletionSource,
  signatureHelp,
} from "@codemirror/lsp-client";
import { EditorState, Facet, type Extension } from "@codemirror/state";
import {
  activateHover,
  closeHoverTooltips,
  drawSelection,
  EditorView,
  hasHoverTooltips,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  tooltips,
} from "@codemirror/view";
import { element } from "@while-ls/common/dom";
import type { Ask } from "@while-ls/common/protocol";
import { connect, request } from "../client";
import { serverSettings, type Program } from "../program";
import { annotate, annotations } from "./annotations";
import { bringsFindings, diagnostics, listFindings } from "./findings";
import { fixes } from "./fixes";
import { typing } from "./typing";

/** Each program has its own, so that a late answer about one is not shown in the next. */
const HOVER = Facet.define<ReturnType<typeof hoverTooltips>>();

export interface EditorEvents {
  onEdit(): void;
  onCursor(): void;
}

export class Editor {
  readonly view = new EditorView();
  readonly fixes = element("div", { id: "fixes", role: "toolbar", "aria-label": "Fixes" });
  readonly findings = element("ul", { id: "findings", "aria-label": "Findings" });
  readonly ask: Ask = (name, params) => request(this.view, `while-ls/${name}`, params);
  /** Each program that is opened is a new document to the server. */
  uri = "";

  private readonly client = connect([diagnostics(), fixes(this.fixes)]);
  private openCount = 0;

  constructor(private readonly events: EditorEvents) {}

  /** Fails if the server can't start. */
  get ready(): Promise<unknown> {
    return this.client.initializing;
  }

  open(program: Program): void {
    this.uri = `untitled:program-${++this.openCount}.${program.language}`;
    this.findings.replaceChildren(element("li", { class: "note" }, "Analyzing…"));
    this.sendSettings(program);
    const extensions = [this.extensions(), this.client.plugin(this.uri, program.language)];
    this.view.setState(EditorState.create({ doc: program.text, extensions }));
  }

  configure(program: Program): void {
    this.sendSettings(program);
    void annotate(this.view);
  }

  private sendSettings(program: Program): void {
    const settings = { "while-ls": serverSettings(program) };
    this.client.notification("workspace/didChangeConfiguration", { settings });
  }

  private extensions(): Extension {
    const label = "Program. Escape and then Tab leaves the editor.";
    const hover = hoverTooltips();
    return [
      EditorView.contentAttributes.of({ "aria-label": label }),
      lineNumbers(),
      highlightSpecialChars(),
      drawSelection(),
      history(),
      bracketMatching(),
      tooltips({ parent: document.body }),
      // Enter starts a new line, unless the user has chosen a suggestion.
      autocompletion({
        override: [serverCompletionSource],
        selectOnOpen: false,
        interactionDelay: 0,
      }),
      typing(),
      annotations(),
      hover,
      HOVER.of(hover),
      EditorView.focusChangeEffect.of((_, isFocused) => (isFocused ? null : closeHoverTooltips)),
      signatureHelp(),
      keymap.of([
        { key: "Tab", run: takeSuggestion },
        { key: "Escape", run: closeHover },
        { key: "Mod-i", run: showHover },
        ...[closeBracketsKeymap, defaultKeymap, historyKeymap, lintKeymap].flat(),
        ...[formatKeymap, renameKeymap, jumpToDefinitionKeymap].flat(),
        indentWithTab,
      ]),
      EditorView.updateListener.of((update) => {
        if (update.docChanged) this.events.onEdit();
        else if (update.selectionSet) this.events.onCursor();
        if (bringsFindings(update)) listFindings(this.view, this.findings);
      }),
    ];
  }
}

function takeSuggestion(view: EditorView): boolean {
  if (completionStatus(view.state) === null) return false;
  if (!selectedCompletion(view.state)) moveCompletionSelection(true)(view);
  return acceptCompletion(view);
}

function showHover(view: EditorView): boolean {
  const { head } = view.state.selection.main;
  const side = head < view.state.doc.lineAt(head).to ? 1 : -1;
  activateHover(view, head, side);
  // Showing a finding has cancelled the request for the sets.
  for (const tooltip of view.state.facet(HOVER)) activateHover(view, head, side, { tooltip });
  return true;
}

/** Escape also lets the next Tab leave the editor, so the key is never used up. */
function closeHover(view: EditorView): false {
  if (hasHoverTooltips(view.state)) view.dispatch({ effects: closeHoverTooltips });
  return false;
}
