import { messageOf } from "@while-ls/common/errors";
import type { Requests, Result } from "@while-ls/common/protocol";
import * as vscode from "vscode";
import { State, type BaseLanguageClient, type LanguageClientOptions } from "vscode-languageclient";
import { programSelector } from "./programs";
import { watchProjectFiles } from "./projectFiles";

/** Makes a client that has yet to start. Fails with a message fit to show. */
export type ClientFactory = (
  id: string,
  name: string,
  options: LanguageClientOptions,
) => Promise<BaseLanguageClient>;

/** The language server, across restarts. */
export class Server {
  private readonly log = vscode.window.createOutputChannel("WHILE Language Server", { log: true });
  private readonly changed = new vscode.EventEmitter<void>();
  /** Starts and stops queue up here, so that two servers never run at once. */
  private client = Promise.resolve<BaseLanguageClient | undefined>(undefined);

  /** Answers may differ now: the server has started, or a project's settings have changed. */
  readonly onDidChange = this.changed.event;

  constructor(
    context: vscode.ExtensionContext,
    private readonly createClient: ClientFactory,
  ) {
    const watcher = watchProjectFiles(() => this.changed.fire());
    context.subscriptions.push(this.log, this.changed, watcher);
  }

  async restart(): Promise<void> {
    this.client = this.stop().then(() => this.start());
    await this.client;
  }

  async stop(): Promise<void> {
    const client = await this.client;
    try {
      await client?.dispose();
    } catch (error) {
      // A server that hangs is killed by the client, and must not prevent the next start.
      this.log.warn(messageOf(error));
    }
  }

  showLog(): void {
    this.log.show(true);
  }

  async request<Name extends keyof Requests>(
    name: Name,
    document: vscode.TextDocument,
    params: Requests[Name]["params"],
  ): Promise<Result<Name>> {
    const client = await this.running();
    const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
    return client.sendRequest(`while-ls/${name}`, { ...params, textDocument });
  }

  /**
   * The edit of the first code action of a kind. VS Code's own command to apply one does nothing
   * while the server starts, or if diagnostics arrive meanwhile.
   */
  async editOfKind(
    kind: string,
    document: vscode.TextDocument,
  ): Promise<vscode.WorkspaceEdit | undefined> {
    await this.running();
    const [start, resolved] = [new vscode.Range(0, 0, 0, 0), 1];
    const actions = await vscode.commands.executeCommand<vscode.CodeAction[]>(
      "vscode.executeCodeActionProvider",
      document.uri,
      start,
      kind,
      resolved,
    );
    return actions[0]?.edit;
  }

  private async running(): Promise<BaseLanguageClient> {
    const client = await this.client;
    if (!client || client.state === State.Stopped) {
      throw new Error('The while-ls server is not running. Try "WHILE: Restart Server".');
    }
    return client;
  }

  private async start(): Promise<BaseLanguageClient | undefined> {
    try {
      const client = await this.createClient("while-ls", "WHILE Language Server", {
        documentSelector: programSelector(),
        outputChannel: this.log,
        // A worker takes only plain data.
        initializationOptions: () =>
          JSON.parse(JSON.stringify(vscode.workspace.getConfiguration("while-ls"))) as unknown,
        synchronize: { configurationSection: "while-ls" },
      });
      ignoreFailuresOnceStopped(client);
      // This also covers the restarts that the client makes by itself after a crash.
      client.onDidChangeState(({ newState }) => {
        if (newState === State.Running) this.changed.fire();
      });
      await client.start();
      return client;
    } catch (error) {
      void this.reportFailedStart(messageOf(error));
      return undefined;
    }
  }

  private async reportFailedStart(message: string): Promise<void> {
    this.log.error(message);
    if (await vscode.window.showErrorMessage(message, "Open Settings")) await openPathSetting();
  }
}

/** A request that a restart cut off is no failure to tell the user of. */
function ignoreFailuresOnceStopped(client: BaseLanguageClient): void {
  const report = client.handleFailedRequest.bind(client);
  client.handleFailedRequest = (type, token, error, fallback, notify) =>
    client.isRunning() ? report(type, token, error, fallback, notify) : fallback;
}

/** Opens the page of settings whose value for the server's path is the one that counts. */
async function openPathSetting(): Promise<void> {
  const query = "while-ls.server.path";
  const isInWorkspace =
    vscode.workspace.getConfiguration().inspect(query)?.workspaceValue !== undefined;
  const page = isInWorkspace ? "Workspace" : vscode.env.remoteName ? "Remote" : "";
  await vscode.commands.executeCommand(`workbench.action.open${page}Settings`, { query });
}
