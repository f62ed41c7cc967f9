import * as vscode from "vscode";
import { toggleInlayHints } from "./commands/inlayHints";
import { insertBlanks, openExample } from "./commands/learning";
import { Optimizer } from "./commands/optimize";
import { Runner } from "./commands/run";
import { reportFailure } from "./failure";
import { DataflowPanel } from "./panel/panel";
import { targetProgram } from "./programs";
import { completeProjectFiles } from "./projectFiles";
import { Server, type ClientFactory } from "./server";
import { assistTyping } from "./typing";

let runningServer: Server | undefined;

export async function activateWith(
  context: vscode.ExtensionContext,
  createClient: ClientFactory,
): Promise<void> {
  const server = new Server(context, createClient);
  const optimizer = new Optimizer(context, server);
  const runner = new Runner(context, server);
  const panel = new DataflowPanel(context, server, runner);
  runningServer = server;

  context.subscriptions.push(
    assistTyping(),
    completeProjectFiles(),
    command("showDataflow", (uri) => panel.show(targetProgram(uri))),
    command("optimize", (uri) => optimizer.preview(targetProgram(uri))),
    command("optimizeWithPass", (uri) => optimizer.previewOnePass(targetProgram(uri))),
    command("applyOptimization", (uri) => optimizer.apply(uri)),
    command("explainOptimization", (uri) => optimizer.explain(uri)),
    command("run", (uri) => runner.run(targetProgram(uri))),
    command("insertBlanks", (uri) => insertBlanks(server, targetProgram(uri))),
    vscode.commands.registerCommand("while-ls.openExample", openExample),
    command("toggleInlayHints", toggleInlayHints),
    command("restartServer", () => server.restart()),
    command("showServerLog", () => server.showLog()),
    vscode.workspace.onDidChangeConfiguration(async (event) => {
      if (event.affectsConfiguration("while-ls.server.path")) await server.restart();
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await runningServer?.stop();
}

function command(name: string, action: (uri?: vscode.Uri) => unknown): vscode.Disposable {
  return vscode.commands.registerCommand(`while-ls.${name}`, (argument: unknown) =>
    reportFailure(() => action(argument instanceof vscode.Uri ? argument : undefined)),
  );
}
