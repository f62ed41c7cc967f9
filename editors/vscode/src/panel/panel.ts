import type { File } from "@while-ls/common/panel/exports";
import { PanelFeed, type Program } from "@while-ls/common/panel/feed";
import type { FromPage } from "@while-ls/common/panel/messages";
import * as vscode from "vscode";
import type { Runner } from "../commands/run";
import { reportFailure } from "../failure";
import { editorOf, fileName, isProgram } from "../programs";
import type { Server } from "../server";
import { pageHtml } from "./html";

const VIEW_TYPE = "while-ls.dataflow";

/** The webview that holds the dataflow panel, and which program it shows. */
export class DataflowPanel {
  private panel?: vscode.WebviewPanel;
  private document?: vscode.TextDocument;
  private readonly feed = new PanelFeed({
    post: (message) => void this.panel?.webview.postMessage(message),
    isVisible: () => this.panel?.visible === true,
  });

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
    private readonly runner: Runner,
  ) {
    context.subscriptions.push(
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (panel) => Promise.resolve(this.adopt(panel)),
      }),
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        if (editor && isProgram(editor.document)) this.follow(editor.document);
      }),
      // After a reload the panel may have the focus, and the editors appear later.
      vscode.window.onDidChangeVisibleTextEditors(() => this.followVisibleProgram()),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor.document === this.document) this.feed.showCursor();
      }),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (document === this.document && contentChanges.length > 0) this.feed.refresh();
      }),
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (document === this.document) this.follow(undefined);
      }),
      // Changing a document's language closes and reopens it, with no change of editor.
      vscode.workspace.onDidOpenTextDocument(() => this.followVisibleProgram()),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration("while-ls")) this.feed.refresh();
      }),
      server.onDidChange(() => this.feed.refresh()),
    );
  }

  show(document: vscode.TextDocument): void {
    this.follow(document);
    if (this.panel) {
      // Asking again is the keyboard's way into the panel.
      this.panel.reveal();
    } else {
      // Beside the program, also while the walkthrough has the focus.
      const column = editorOf(document)?.viewColumn;
      const viewColumn = column === undefined ? vscode.ViewColumn.Beside : column + 1;
      const beside = { viewColumn, preserveFocus: true };
      this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, "Dataflow", beside));
    }
  }

  private adopt(panel: vscode.WebviewPanel): void {
    const assets = vscode.Uri.joinPath(this.context.extensionUri, "dist");
    this.panel?.dispose();
    this.panel = panel;
    this.followVisibleProgram();
    this.showTitle();
    panel.onDidDispose(() => (this.panel = undefined));
    // The page sends its view whenever it loads, which includes coming back from being hidden.
    panel.webview.onDidReceiveMessage((message: FromPage) =>
      reportFailure(() => this.feed.receive(message)),
    );
    panel.webview.options = { enableScripts: true, localResourceRoots: [assets] };
    panel.webview.html = pageHtml(panel.webview, assets);
  }

  private follow(document: vscode.TextDocument | undefined): void {
    if (document === this.document) return;
    this.document = document;
    this.showTitle();
    this.feed.follow(document && this.programOf(document));
  }

  private followVisibleProgram(): void {
    if (this.document) return;
    this.follow(vscode.window.visibleTextEditors.map((editor) => editor.document).find(isProgram));
  }

  private showTitle(): void {
    if (!this.panel) return;
    this.panel.title = this.document ? `Dataflow: ${fileName(this.document)}` : "Dataflow";
  }

  private programOf(document: vscode.TextDocument): Program {
    return {
      uri: document.uri.toString(),
      name: fileName(document),
      ask: (name, params) => this.server.request(name, document, params),
      askForInputs: () => this.runner.askForInputs(document),
      cursor: () => editorOf(document)?.selection.start,
      async reveal({ start, end }) {
        await vscode.window.showTextDocument(document, {
          viewColumn: editorOf(document)?.viewColumn ?? vscode.ViewColumn.One,
          selection: new vscode.Range(start.line, start.character, end.line, end.character),
        });
      },
      save: (file) => saveBeside(document, file),
    };
  }
}

async function saveBeside(document: vscode.TextDocument, { name, content }: File): Promise<void> {
  const folder = document.isUntitled
    ? vscode.workspace.workspaceFolders?.[0]?.uri
    : vscode.Uri.joinPath(document.uri, "..");
  const defaultUri = folder ? vscode.Uri.joinPath(folder, name) : vscode.Uri.file(name);
  const target = await vscode.window.showSaveDialog({ defaultUri, title: "Export" });
  if (target) await vscode.workspace.fs.writeFile(target, new TextEncoder().encode(content));
}
