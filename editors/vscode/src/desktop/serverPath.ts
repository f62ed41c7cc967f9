import { homedir } from "node:os";
import { resolve } from "node:path";
import * as vscode from "vscode";
import which from "which";

/** The configured server, or else one on `PATH`, if there is one. */
export async function findNativeServer(): Promise<string | undefined> {
  const configured = vscode.workspace.getConfiguration("while-ls").get("server.path", "").trim();
  // On Windows, npm's `while-ls.cmd` would need a shell, and is the server that we have anyway.
  const found = await which(configured ? expand(configured) : "while-ls", {
    nothrow: true,
    pathExt: configured ? undefined : ".EXE",
  });
  if (found || !configured) return found ?? undefined;
  throw new Error(
    `There is no while-ls executable at "${configured}". Correct the setting ` +
      "while-ls.server.path, or clear it to use the server inside the extension.",
  );
}

/** `~` is the home folder, a relative path starts at the workspace, and a bare name is on `PATH`. */
function expand(path: string): string {
  if (/^~[/\\]/.test(path)) return resolve(homedir(), path.slice(2));
  if (!/[/\\]/.test(path)) return path;
  return resolve(vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir(), path);
}
