import * as vscode from "vscode";

/** The documents that the server sees. Previews and Git's old revisions are left out. */
export function programSelector(): { language: string; scheme: string }[] {
  // On the web, a repository's files have a scheme of their own.
  const folders = (vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri.scheme);
  const schemes = [...new Set(["file", "untitled", "vscode-vfs", ...folders])];
  return ["while", "slc"].flatMap((language) => schemes.map((scheme) => ({ language, scheme })));
}

export function isProgram(document: vscode.TextDocument): boolean {
  return vscode.languages.match(programSelector(), document) > 0;
}

/**
 * The program that a command is about: a button passes its `uri`, the palette nothing. While the
 * panel or the walkthrough has the focus, it is one that is in view.
 */
export function targetProgram(uri?: vscode.Uri): vscode.TextDocument {
  const document = uri
    ? vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri.toString())
    : (vscode.window.activeTextEditor?.document ??
      vscode.window.visibleTextEditors.map((editor) => editor.document).find(isProgram));
  if (!document || !isProgram(document)) {
    throw new Error("Open a WHILE or straight-line program first.");
  }
  return document;
}

export function editorOf(document: vscode.TextDocument): vscode.TextEditor | undefined {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  return editors.find((editor) => editor?.document === document);
}

export function fileName(document: vscode.TextDocument): string {
  return document.uri.path.slice(document.uri.path.lastIndexOf("/") + 1);
}
