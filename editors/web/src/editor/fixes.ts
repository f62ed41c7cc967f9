// The code actions at the cursor, as a row of buttons that a finger or the keyboard can reach.
import type { LSPClientExtension } from "@codemirror/lsp-client";
import { keymap, ViewPlugin, type EditorView, type ViewUpdate } from "@codemirror/view";
import { element, withCode } from "@while-ls/common/dom";
import { fromRange, pluginOf, query, toChanges, toRange, type TextEdit } from "../client";
import { bringsFindings, findingsField } from "./findings";

const PAUSE_MS = 120;

export interface Action {
  title: string;
  kind?: string;
  edit?: { changes?: Record<string, TextEdit[]> };
}

export function fixes(bar: HTMLElement): LSPClientExtension {
  const offer = async (view: EditorView): Promise<void> => {
    const { selection } = view.state;
    const actions = await actionsAtCursor(view);
    if (!actions || !selection.eq(view.state.selection)) return;
    // The button that has the focus must not vanish under it.
    if (!bar.contains(document.activeElement)) {
      bar.replaceChildren(...actions.map((action) => actionButton(view, action)));
    }
  };
  const follower = ViewPlugin.define((view) => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const reset = (): void => {
      clearTimeout(timer);
      bar.replaceChildren();
    };
    return {
      update(update: ViewUpdate) {
        if (update.docChanged || update.selectionSet) reset();
        if (!bringsFindings(update) && !update.selectionSet) return;
        clearTimeout(timer);
        timer = setTimeout(() => void offer(view), PAUSE_MS);
      },
      destroy: reset,
    };
  });
  const focusFirst = (view: EditorView): boolean => {
    void offer(view).then(() => bar.querySelector("button")?.focus());
    return true;
  };
  const kinds = { valueSet: ["quickfix", "source"] };
  return {
    clientCapabilities: {
      textDocument: { codeAction: { codeActionLiteralSupport: { codeActionKind: kinds } } },
    },
    editorExtension: [follower, keymap.of([{ key: "Mod-.", run: focusFirst }])],
  };
}

function actionsAtCursor(view: EditorView): Promise<Action[] | undefined> {
  const cursor = view.state.selection.main;
  const diagnostics = view.state.field(findingsField).filter((finding) => {
    const { from, to } = fromRange(view, finding.range);
    return from <= cursor.to && cursor.from <= to;
  });
  const params = {
    range: toRange(view, cursor),
    context: { diagnostics, only: ["quickfix", "source.fixAll"] },
  };
  return query(view, "textDocument/codeAction", params);
}

export function applyAction(view: EditorView, { edit }: Action): void {
  const changes = toChanges(view, edit?.changes?.[pluginOf(view).uri] ?? []);
  view.focus();
  view.dispatch({ changes, userEvent: "fix", scrollIntoView: true });
}

function actionButton(view: EditorView, action: Action): HTMLElement {
  const { title, kind } = action;
  const result = element(
    "button",
    { class: kind === "quickfix" ? "primary" : "" },
    ...withCode(title),
  );
  result.addEventListener("click", () => applyAction(view, action));
  result.addEventListener("keydown", ({ key }) => key === "Escape" && view.focus());
  return result;
}
