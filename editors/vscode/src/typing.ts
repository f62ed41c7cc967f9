// Mends what VS Code's own indentation rules can't know while a line is typed.
import {
  closesBody,
  indentationOf,
  ownerIndentation,
  repeatsBracket,
} from "@while-ls/common/indentation";
import * as vscode from "vscode";
import { isProgram } from "./programs";

/** A line that looked like the end of a body while it was typed. */
interface Closer {
  document: vscode.TextDocument;
  line: number;
  /** Its indentation before it did. */
  start: string;
  /** The distance from the document's end of a bracket that it repeats. Typing goes on above it. */
  repeated?: number;
}

const PART_OF_TYPING = { undoStopBefore: false, undoStopAfter: false };

/**
 * `fi` may become `first`, an `else` belongs under its `if`, and a typed `}` replaces the one that
 * came with its `{`. VS Code drops an edit that a keystroke overtakes, so each one tries again.
 */
export function assistTyping(): vscode.Disposable {
  vscode.window.visibleTextEditors.forEach(applyTabSize);
  let closer: Closer | undefined;
  return vscode.workspace.onDidChangeTextDocument(({ document, contentChanges, reason }) => {
    const editor = vscode.window.activeTextEditor;
    const [change, ...others] = contentChanges;
    if (!change || editor?.document !== document || !isProgram(document)) return;
    if (reason !== undefined || others.length > 0 || closer?.document !== document) {
      closer = undefined;
    }

    const typed = reason === undefined ? typedCloser(editor, change) : undefined;
    // `end` may go on to `endif`, and then it has been moved already.
    closer = typed && typed.line !== closer?.line ? typed : closer;
    if (!closer) return;
    const { line, character } = change.range.start;
    const edit = line < closer.line ? undefined : correction(closer);
    const isMovedByHand = !typed && line === closer.line && character <= depthOf(closer);
    if (edit && !isMovedByHand) {
      void editor.edit((builder) => builder.replace(edit.range, edit.newText), PART_OF_TYPING);
    } else if (edit || line !== closer.line || document.lineAt(line).isEmptyOrWhitespace) {
      closer = undefined;
    }
  });
}

/** A program that was open before the extension loaded has missed its language's tab size. */
function applyTabSize(editor: vscode.TextEditor): void {
  if (!isProgram(editor.document) || /^[ \t]+\S/m.test(editor.document.getText())) return;
  const tabSize = vscode.workspace.getConfiguration("editor", editor.document).get("tabSize", 2);
  editor.options = { tabSize };
}

/** The closer that this keystroke completed. VS Code may have moved its line in the same change. */
function typedCloser(
  { document, options }: vscode.TextEditor,
  { range, text }: vscode.TextDocumentContentChangeEvent,
): Closer | undefined {
  const { line, character } = range.start;
  if (!range.isSingleLine || !/^[ \t]*(\w+|[})])$/.test(text)) return undefined;
  const word = (document.lineAt(line).text.slice(0, character) + text).trimStart();
  const depth = range.end.character - (word.length - 1);
  const isKeystroke = character === 0 ? depth >= 0 : text.length === 1 && range.isEmpty;
  if (!isKeystroke || !/^(\w+|.)$/.test(word) || !closesBody(word)) return undefined;

  const next = line + 1 < document.lineCount ? document.lineAt(line + 1).text : "";
  const isRepeated = repeatsBracket(document.lineAt(line).text, next, document.getText());
  return {
    document,
    line,
    start: (options.insertSpaces ? " " : "\t").repeat(depth),
    repeated: isRepeated ? document.lineCount - (line + 1) : undefined,
  };
}

function correction({ document, line, start, repeated }: Closer): vscode.TextEdit | undefined {
  const lines = (index: number): string => document.lineAt(index).text;
  const text = lines(line);
  if (repeated !== undefined) {
    const other = document.lineCount - repeated;
    const bracket = text.trim().charAt(0);
    if (other <= line || !repeatsBracket(bracket, lines(other), document.getText())) return;
    const end = (index: number): vscode.Position => document.lineAt(index).range.end;
    return vscode.TextEdit.delete(new vscode.Range(end(other - 1), end(other)));
  }
  // VS Code itself puts a bracket under the one that it closes.
  if (/^\s*[})]/.test(text)) return;
  const wanted = closesBody(text) ? ownerIndentation(lines, line, start) : start;
  const actual = indentationOf(text);
  if (wanted === actual) return;
  return vscode.TextEdit.replace(new vscode.Range(line, 0, line, actual.length), wanted);
}

function depthOf({ document, line }: Closer): number {
  return document.lineAt(line).firstNonWhitespaceCharacterIndex;
}
