// Indentation as one types, by the rules that VS Code has.
import { closeBrackets } from "@codemirror/autocomplete";
import { insertNewlineAndIndent } from "@codemirror/commands";
import { indentService, indentUnit } from "@codemirror/language";
import { EditorState, Prec, type Extension } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import {
  closesBody,
  indentationOf,
  opensBody,
  ownerIndentation,
  repeatsBracket,
} from "@while-ls/common/indentation";

const UNIT = "  ";
const LANGUAGE = {
  commentTokens: { line: "//", block: { open: "/*", close: "*/" } },
  closeBrackets: { brackets: ["(", "[", "{", '"'] },
  wordChars: "'",
};

export function typing(): Extension {
  return [
    indentUnit.of(UNIT),
    EditorState.languageData.of(() => [LANGUAGE]),
    indentService.of((context, position) => {
      const { doc } = context.state;
      const text = doc.sliceString(doc.lineAt(position).from, position);
      return context.countColumn(indentationOf(text)) + (opensBody(text) ? UNIT.length : 0);
    }),
    EditorView.inputHandler.of((view, _from, _to, text) => typeBracket(view, text)),
    closeBrackets(),
    EditorView.inputHandler.of((view, _from, _to, text) => {
      if (!/^[ ;]$/.test(text) || !alignCloser(view)) return false;
      view.dispatch(view.state.replaceSelection(text), { userEvent: "input.type" });
      return true;
    }),
    Prec.high(
      keymap.of([
        { key: "Enter", run: (view) => alignCloser(view) && insertNewlineAndIndent(view) },
      ]),
    ),
  ];
}

/** Moves a closer under its owner once it is surely one: `fi` might have gone on to `first`. */
function alignCloser(view: EditorView): boolean {
  const { doc, selection } = view.state;
  const line = doc.lineAt(selection.main.head);
  const isLoneWord = /^\s*(\w+|[})])$/.test(line.text) && selection.main.from === line.to;
  if (!isLoneWord || !closesBody(line.text)) return false;
  const start = indentationOf(line.text);
  // One that stands left of the line above was moved already, by hand or by an earlier key.
  const above = line.number > 1 ? doc.line(line.number - 1).text : "";
  if (start.length < indentationOf(above).length) return false;
  const insert = ownerIndentation((index) => doc.line(index + 1).text, line.number - 1, start);
  view.dispatch({ changes: { from: line.from, to: line.from + start.length, insert } });
  return true;
}

/** A bracket on a line of its own steps over the one that came with its opener. */
function typeBracket(view: EditorView, text: string): boolean {
  const { doc, selection } = view.state;
  const line = doc.lineAt(selection.main.head);
  if (!/^[})]$/.test(text) || line.text.trim() !== "" || !selection.main.empty) return false;
  const next = line.number < doc.lines ? doc.line(line.number + 1) : undefined;
  if (next && repeatsBracket(text, next.text, doc.toString() + text)) {
    const changes = { from: line.from, to: next.from };
    view.dispatch({ changes, selection: { anchor: line.from + next.length }, userEvent: "input" });
  } else {
    view.dispatch(view.state.replaceSelection(text), { userEvent: "input.type" });
    alignCloser(view);
  }
  return true;
}
