import * as vscode from "vscode";
import type { BaseLanguageClient } from "vscode-languageclient";
import { PROJECT_FILES, watchProjectFiles } from "../projectFiles";

/** The server has no disk here, so it is told each `while-ls.toml`, now and when it changes. */
export function sendProjectFiles(client: BaseLanguageClient): vscode.Disposable {
  // One at a time, so that the last text that is sent is the newest.
  let queue: Thenable<unknown> = Promise.resolve();
  const send = (file: vscode.Uri): void => {
    const uri = client.code2ProtocolConverter.asUri(file);
    queue = queue.then(async () => {
      const text = await vscode.workspace.fs.readFile(file).then(
        (bytes) => new TextDecoder().decode(bytes),
        () => null,
      );
      if (client.isRunning()) await client.sendNotification("while-ls/projectFile", { uri, text });
    });
  };
  void vscode.workspace.findFiles(PROJECT_FILES).then((files) => files.forEach(send));
  return watchProjectFiles(send);
}
