// The commands that the walkthrough starts with.
import { EXAMPLE_NAMES, exampleOf, summaryOf } from "@while-ls/common/examples";
import { ANALYSES, EXERCISE_KIND } from "@while-ls/common/protocol";
import * as vscode from "vscode";
import { editorOf } from "../programs";
import type { Server } from "../server";

/** Opens a copy of an example. A link passes its name, and keeps its own page in view. */
export async function openExample(linked: unknown): Promise<void> {
  const isLinked = typeof linked === "string";
  const choices = EXAMPLE_NAMES.map((label) => ({ label, detail: summaryOf(exampleOf(label)) }));
  const name = isLinked
    ? linked
    : (await vscode.window.showQuickPick(choices, { placeHolder: "Choose an example" }))?.label;
  if (name === undefined) return;
  const { text, language } = exampleOf(name);
  const document = await vscode.workspace.openTextDocument({ content: text, language });
  await vscode.window.showTextDocument(document, isLinked ? vscode.ViewColumn.Beside : undefined);
}

export async function insertBlanks(server: Server, document: vscode.TextDocument): Promise<void> {
  // Intervals have no symbol to write an answer with.
  const choices = Object.entries(ANALYSES)
    .filter(([name]) => name !== "intervals")
    .map(([name, label]) => ({ name, label }));
  const choice = await vscode.window.showQuickPick(choices, { placeHolder: "Choose an analysis" });
  if (!choice) return;
  await vscode.window.showTextDocument(document, editorOf(document)?.viewColumn);
  const version = document.version;
  const edit = await server.editOfKind(`${EXERCISE_KIND}.${choice.name}`, document);
  if (document.version !== version) throw new Error("The program has changed. Try again.");
  if (!edit) throw new Error("No blanks were inserted: the program has an error, or lacks none.");
  await vscode.workspace.applyEdit(edit);
}
