// Indentation as one types, by the rules that VS Code has.
import { closeBrackets } from "@codemirror/autocomplete";
import { indentService, indentUnit } from "@codemirror/language";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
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
    alignClosers(),
  ];
}

/** Moves a closer under its owner, and back if `fi` goes on to become `first`. */
function alignClosers(): Extension {
  let moved: { line: number; start: string } | undefined;
  return EditorState.transactionFilter.of((typed) => {
    if (!typed.docChanged) return typed;
    const { newDoc, newSelection } = typed;
    const line = newDoc.lineAt(newSelection.main.head);
    const isKeystroke = typed.isUserEvent("input.type") || typed.isUserEvent("input.complete");
    if (!isKeystroke || moved?.line !== line.number) moved = undefined;

    const actual = indentationOf(line.text);
    const isCloser = closesBody(line.text);
    if (isKeystroke && isCloser && /^\s*(\w+|[})])$/.test(line.text)) {
      moved ??= { line: line.number, start: actual };
    }
    if (!moved) return typed;
    const lines = (index: number): string => newDoc.line(index + 1).text;
    const insert = isCloser ? ownerIndentation(lines, line.number - 1, moved.start) : moved.start;
    const changes = { from: line.from, to: line.from + actual.length, insert };
    return insert === actual ? typed : [typed, { changes, sequential: true }];
  });
}

/** A bracket on a line of its own steps over the one that came with its opener. */
function typeBracket(view: EditorView, text: string): boolean {
  const { doc, selection } = view.state;
  const line = doc.lineAt(selection.main.head);
  if (!/^[})]$/.test(text) || line.text.trim() !== "" || !selection.main.empty) return false;
  const next = line.number < doc.lines ? doc.line(line.number + 1) : undefined;
  if (!next || !repeatsBracket(text, next.text, doc.toString() + text)) return false;
  const changes = { from: line.from, to: next.from };
  view.dispatch({ changes, selection: { anchor: line.from + next.length }, userEvent: "input" });
  return true;
}
