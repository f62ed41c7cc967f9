import { messageOf } from "@while-ls/common/errors";
import * as vscode from "vscode";

/** Runs what the user asked for. Its failure shows as a plain message, not as "command failed". */
export async function reportFailure(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    void vscode.window.showErrorMessage(messageOf(error));
  }
}
