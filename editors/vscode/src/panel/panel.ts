import * as vscode from "vscode";
import { messageOf } from "@while-ls/common/errors";
import { fileName, isProgram } from "../programs";
import type { Server } from "../server";
import { pageHtml } from "./html";
import type { FromPage, ToPage, View } from "./messages";
import { idsAt, loadSnapshot, type Snapshot } from "./model";

const VIEW_TYPE = "while-ls.dataflow";
/** Redrawing in the middle of a word would only flash syntax errors. */
const TYPING_PAUSE_MS = 150;

/** The editor's side of the dataflow panel: keeps its page in step with the current program. */
export class DataflowPanel {
  private panel?: vscode.WebviewPanel;
  private document?: vscode.TextDocument;
  private view?: View;
  private snapshot?: Snapshot;
  private timer?: NodeJS.Timeout;
  /** Counts refreshes, so that the answer to an overtaken one is dropped. */
  private generation = 0;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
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
        if (textEditor.document === this.document) this.postCursor(textEditor);
      }),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (document === this.document && contentChanges.length > 0) this.refresh(TYPING_PAUSE_MS);
      }),
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (document === this.document) this.follow(undefined);
      }),
      // Changing a document's language closes and reopens it, with no change of editor.
      vscode.workspace.onDidOpenTextDocument(() => this.followVisibleProgram()),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration("while-ls")) this.refresh(TYPING_PAUSE_MS);
      }),
      server.onDidStart(() => this.refresh()),
    );
  }

  show(document: vscode.TextDocument): void {
    this.follow(document);
    if (this.panel) {
      this.panel.reveal(undefined, true);
    } else {
      const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
      this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, "Dataflow", beside));
    }
  }

  private adopt(panel: vscode.WebviewPanel): void {
    const assets = vscode.Uri.joinPath(this.context.extensionUri, "dist");
    this.panel?.dispose();
    this.panel = panel;
    this.followVisibleProgram();
    panel.onDidDispose(() => {
      this.panel = this.view = this.snapshot = undefined;
    });
    // The page sends its view whenever it loads, which includes coming back from being hidden.
    panel.webview.onDidReceiveMessage(async (message: FromPage) => {
      if (message.type === "reveal") {
        await this.reveal(message.id);
      } else {
        this.view = message.view;
        this.refresh();
      }
    });
    panel.webview.options = { enableScripts: true, localResourceRoots: [assets] };
    panel.webview.html = pageHtml(panel.webview, assets);
  }

  private follow(document: vscode.TextDocument | undefined): void {
    if (document === this.document) return;
    this.document = document;
    this.snapshot = undefined;
    this.refresh();
  }

  private followVisibleProgram(): void {
    if (this.document) return;
    this.follow(vscode.window.visibleTextEditors.map((editor) => editor.document).find(isProgram));
  }

  private refresh(delay = 0): void {
    const generation = ++this.generation;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.load(generation), delay);
  }

  private async load(generation: number): Promise<void> {
    const { panel, document, view } = this;
    if (!panel?.visible || !view) return;
    panel.title = document ? `Dataflow: ${fileName(document)}` : "Dataflow";
    if (!document) {
      this.post({ type: "problem", message: "Open a WHILE or straight-line program." });
      return;
    }

    const outcome = await loadSnapshot(this.server, document, view).catch(messageOf);
    if (generation !== this.generation) return;
    if (typeof outcome === "string") {
      // The page keeps its last picture, but that picture's positions no longer hold.
      this.snapshot = undefined;
      this.post({ type: "problem", uri: document.uri.toString(), message: outcome });
    } else {
      this.snapshot = outcome;
      this.post({ type: "model", model: outcome.model });
      this.postCursor(this.editor());
    }
  }

  private postCursor(editor: vscode.TextEditor | undefined): void {
    if (editor && this.snapshot) {
      this.post({ type: "cursor", ids: idsAt(this.snapshot, editor.selection.start) });
    }
  }

  private async reveal(id: string): Promise<void> {
    const selection = this.snapshot?.ranges.get(id);
    if (!this.document || !selection) return;
    const viewColumn = this.editor()?.viewColumn ?? vscode.ViewColumn.One;
    await vscode.window.showTextDocument(this.document, { viewColumn, selection });
  }

  private editor(): vscode.TextEditor | undefined {
    const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
    return editors.find((editor) => editor && editor.document === this.document);
  }

  private post(message: ToPage): void {
    void this.panel?.webview.postMessage(message);
  }
}
