// The extension in a browser, where the server is WebAssembly in a worker.
import * as vscode from "vscode";
import { LanguageClient, State } from "vscode-languageclient/browser";
import { activateWith } from "../extension";
import { sendProjectFiles } from "./projectFiles";
import { connect } from "./transport";

export { deactivate } from "../extension";

export function activate(context: vscode.ExtensionContext): Promise<void> {
  const assets = vscode.Uri.joinPath(context.extensionUri, "dist");
  return activateWith(context, (id, name, options) => {
    options.outputChannel?.info("Starting the WebAssembly server in a worker");
    const client = new LanguageClient(id, name, () => connect(assets), options);
    let sender: vscode.Disposable | undefined;
    client.onDidChangeState(({ newState }) => {
      sender?.dispose();
      sender = newState === State.Running ? sendProjectFiles(client) : undefined;
    });
    return Promise.resolve(client);
  });
}
