import { describeProof } from "@while-ls/common/proof";
import { PASSES, type Result } from "@while-ls/common/protocol";
import * as vscode from "vscode";
import { fileName } from "../programs";
import type { Server } from "../server";

const PREVIEW_SCHEME = "while-ls-optimized";

interface Preview extends Result<"optimize"> {
  uri: vscode.Uri;
  source: vscode.TextDocument;
}

/** Shows an optimised program as a diff, and applies it on request. */
export class Optimizer {
  private readonly previews = new Map<string, Preview>();
  private readonly explanations = vscode.window.createOutputChannel("WHILE Optimizer", "diff");
  private previewCount = 0;

  constructor(
    context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    context.subscriptions.push(
      this.explanations,
      vscode.workspace.registerTextDocumentContentProvider(PREVIEW_SCHEME, {
        provideTextDocumentContent: (uri) => this.previews.get(uri.toString())?.text,
      }),
      vscode.window.tabGroups.onDidChangeTabs(({ closed }) => {
        for (const uri of closed.map(previewIn)) {
          if (uri && tabsOf(uri).length === 0) this.previews.delete(uri.toString());
        }
      }),
    );
  }

  async previewOnePass(source: vscode.TextDocument): Promise<void> {
    const pass = await vscode.window.showQuickPick(
      Object.entries(PASSES).map(([description, label]) => ({ label, description })),
      { placeHolder: "Choose a pass", matchOnDescription: true },
    );
    if (pass) await this.preview(source, [pass.description]);
  }

  async preview(source: vscode.TextDocument, passes?: string[]): Promise<void> {
    const name = fileName(source);
    const result = await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Window, title: `Optimizing ${name}` },
      () => this.server.request("optimize", source, { passes }),
    );
    if (result.text === source.getText()) {
      void vscode.window.showInformationMessage(`Nothing to optimize in ${name}.`);
      return;
    }

    // VS Code caches content by URI, so each preview needs its own.
    const query = String(++this.previewCount);
    const uri = vscode.Uri.from({ scheme: PREVIEW_SCHEME, path: source.uri.path, query });
    this.previews.set(uri.toString(), { ...result, uri, source });
    const optimized = await vscode.workspace.openTextDocument(uri);
    await vscode.languages.setTextDocumentLanguage(optimized, source.languageId);
    const title = `${name} ↔ optimized${result.proved ? ", proved" : ""}`;
    await vscode.commands.executeCommand("vscode.diff", source.uri, uri, title);
    void this.offer(uri, `Replace ${name} with the optimized program? ${describeProof(result)}`);
  }

  async apply(uri?: vscode.Uri): Promise<void> {
    const { source, text, version, uri: preview } = this.previewAt(uri);
    if (source.isClosed || source.version !== version) {
      throw new Error(`${fileName(source)} has changed since this preview. Optimize it again.`);
    }
    const edit = new vscode.WorkspaceEdit();
    edit.replace(
      source.uri,
      source.validateRange(new vscode.Range(0, 0, source.lineCount, 0)),
      text,
    );
    if (!(await vscode.workspace.applyEdit(edit))) {
      throw new Error(`${fileName(source)} could not be changed.`);
    }
    // Shown first, or closing the last view of the changed file would ask to save it.
    await vscode.window.showTextDocument(source, { preview: false });
    await vscode.window.tabGroups.close(tabsOf(preview));
  }

  explain(uri?: vscode.Uri): void {
    this.explanations.replace(this.previewAt(uri).explanation);
    this.explanations.show(true);
  }

  /** A button passes the preview's `uri`, the palette nothing. */
  private previewAt(uri = previewIn(vscode.window.tabGroups.activeTabGroup.activeTab)): Preview {
    const preview = uri && this.previews.get(uri.toString());
    if (!preview) throw new Error('This preview is closed. Run "WHILE: Optimize Program" again.');
    return preview;
  }

  /** The message soon hides itself, so the diff's title bar has the same two buttons. */
  private async offer(uri: vscode.Uri, question: string): Promise<void> {
    const choice = await vscode.window.showInformationMessage(question, "Apply", "Explain");
    if (choice === "Apply") {
      await vscode.commands.executeCommand("while-ls.applyOptimization", uri);
    } else if (choice === "Explain") {
      await vscode.commands.executeCommand("while-ls.explainOptimization", uri);
      if (this.previews.has(uri.toString())) await this.offer(uri, question);
    }
  }
}

function previewIn(tab: vscode.Tab | undefined): vscode.Uri | undefined {
  return tab?.input instanceof vscode.TabInputTextDiff ? tab.input.modified : undefined;
}

function tabsOf(preview: vscode.Uri): vscode.Tab[] {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  return tabs.filter((tab) => previewIn(tab)?.toString() === preview.toString());
}
