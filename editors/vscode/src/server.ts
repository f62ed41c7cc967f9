import * as vscode from "vscode";
import { LanguageClient, State } from "vscode-languageclient/node";
import { messageOf } from "@while-ls/common/errors";
import { PROGRAMS } from "./programs";
import type { Requests, Result } from "@while-ls/common/protocol";
import { findServer, openPathSetting } from "./serverPath";

class Client extends LanguageClient {
  /** A request that a restart cut off is no failure to tell the user of. */
  override handleFailedRequest<T>(
    ...failure: Parameters<LanguageClient["handleFailedRequest"]>
  ): T {
    const [type, token, error, fallback, notify] = failure;
    if (!this.isRunning()) return fallback as T;
    return super.handleFailedRequest(type, token, error, fallback as T, notify);
  }
}

/** The language server's process, across restarts. */
export class Server {
  private readonly log = vscode.window.createOutputChannel("WHILE Language Server", { log: true });
  private readonly changed = new vscode.EventEmitter<void>();
  /** Starts and stops queue up here, so that two servers never run at once. */
  private client = Promise.resolve<LanguageClient | undefined>(undefined);

  /** Answers may differ now: the server has started, or a project's settings have changed. */
  readonly onDidChange = this.changed.event;

  constructor(private readonly context: vscode.ExtensionContext) {
    const projectFiles = vscode.workspace.createFileSystemWatcher("**/while-ls.toml");
    const { onDidCreate, onDidChange, onDidDelete } = projectFiles;
    for (const event of [onDidCreate, onDidChange, onDidDelete]) event(() => this.changed.fire());
    context.subscriptions.push(this.log, this.changed, projectFiles);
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
    const client = await this.client;
    if (!client || client.state === State.Stopped) {
      throw new Error('The while-ls server is not running. Try "WHILE: Restart Server".');
    }
    const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
    return client.sendRequest(`while-ls/${name}`, { ...params, textDocument });
  }

  private async start(): Promise<LanguageClient | undefined> {
    try {
      const command = await findServer(this.context);
      this.log.info(`Starting ${command}`);
      const client = new Client(
        "while-ls",
        "WHILE Language Server",
        { command, args: ["--stdio"] },
        {
          documentSelector: PROGRAMS,
          outputChannel: this.log,
          initializationOptions: () => vscode.workspace.getConfiguration("while-ls"),
          synchronize: { configurationSection: "while-ls" },
        },
      );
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
