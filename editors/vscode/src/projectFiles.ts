import * as vscode from "vscode";

export const PROJECT_FILES = "**/while-ls.toml";

export function watchProjectFiles(onChange: (file: vscode.Uri) => void): vscode.Disposable {
  const watcher = vscode.workspace.createFileSystemWatcher(PROJECT_FILES);
  const events = [watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete];
  return vscode.Disposable.from(watcher, ...events.map((event) => event(onChange)));
}
