import * as vscode from "vscode";
import { ANALYSES } from "@while-ls/common/protocol";

const HINTS = {
  labels: "Block labels",
  live: ANALYSES.live,
  available: ANALYSES.available,
  constants: ANALYSES.constants,
};

export async function toggleInlayHints(): Promise<void> {
  const settings = vscode.workspace.getConfiguration("while-ls.inlayHints");
  const choice = await vscode.window.showQuickPick(
    Object.entries(HINTS).map(([key, label]) => ({
      key,
      label,
      description: settings.get(key) ? "shown" : "hidden",
    })),
    { placeHolder: "Choose the inlay hints to show or hide" },
  );
  if (!choice) return;

  // A user setting would have no effect while the workspace overrides it.
  const target =
    settings.inspect(choice.key)?.workspaceValue === undefined
      ? vscode.ConfigurationTarget.Global
      : vscode.ConfigurationTarget.Workspace;
  await settings.update(choice.key, !settings.get(choice.key), target);
}
