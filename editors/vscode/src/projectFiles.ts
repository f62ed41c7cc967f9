import * as vscode from "vscode";
import schema from "../../../docs/while-ls.schema.json";

export const PROJECT_FILES = "**/while-ls.toml";

export function watchProjectFiles(onChange: (file: vscode.Uri) => void): vscode.Disposable {
  const watcher = vscode.workspace.createFileSystemWatcher(PROJECT_FILES);
  const events = [watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete];
  return vscode.Disposable.from(watcher, ...events.map((event) => event(onChange)));
}

/** Offers the keys of `while-ls.toml` and their values, from its schema. */
export function completeProjectFiles(): vscode.Disposable {
  const keys = Object.entries<{ description: string; enum?: string[] }>(schema.properties);
  return vscode.languages.registerCompletionItemProvider(
    { pattern: PROJECT_FILES },
    {
      provideCompletionItems(document, position) {
        const before = document.lineAt(position).text.slice(0, position.character);
        if (!/^[\w-]*$/.test(before)) return [];
        return keys.map(([key, { description, enum: values }]) => ({
          label: key,
          kind: vscode.CompletionItemKind.Property,
          documentation: new vscode.MarkdownString(description),
          range: new vscode.Range(position.with({ character: 0 }), position),
          insertText: new vscode.SnippetString(
            `${key} = ${values ? `"\${1|${values.join(",")}|}"` : '["$1"]'}`,
          ),
        }));
      },
    },
  );
}
