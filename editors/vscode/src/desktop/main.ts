// The extension where there is Node.js: on the desktop, and on a remote machine.
import type * as vscode from "vscode";
import { LanguageClient, type Executable } from "vscode-languageclient/node";
import { activateWith } from "../extension";
import { findNativeServer } from "./serverPath";

export { deactivate } from "../extension";

export function activate(context: vscode.ExtensionContext): Promise<void> {
  return activateWith(context, async (id, name, options) => {
    const native = await findNativeServer();
    // VS Code's own executable is Node.js when it is told so.
    const executable: Executable = native
      ? { command: native, args: ["--stdio"] }
      : {
          command: process.execPath,
          args: [context.asAbsolutePath("dist/cli.cjs"), "--stdio"],
          options: { env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" } },
        };
    options.outputChannel?.info(`Starting ${native ?? "the WebAssembly server"}`);
    return new LanguageClient(id, name, executable, options);
  });
}
