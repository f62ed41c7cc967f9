// Which server runs. All other tests have no while-ls and no Rust on the path.
import { expect } from "@playwright/test";
import { requiredVariable } from "../environment.js";
import { test } from "./workbench.js";

test("a native server is used where it is on the path, or configured", async ({ vscode }) => {
  await vscode.open("live.while", { isServerOnPath: true });
  await expect(vscode.warnings()).toHaveCount(2);
  await vscode.showLog();
  await expect(vscode.output()).toContainText(/Starting.*bin\/while-ls/);

  vscode.write(".vscode/settings.json", JSON.stringify({ "while-ls.server.path": "./own-server" }));
  const message = await vscode.notification('There is no while-ls executable at "./own-server"');
  await message.getByRole("button", { name: "Open Settings" }).click();
  const setting = vscode.page.locator(".settings-editor").getByLabel("while-ls.server.path").last();
  await expect(setting).toHaveValue("./own-server");

  const path = requiredVariable("WHILE_LS_BINARY");
  vscode.write(".vscode/settings.json", JSON.stringify({ "while-ls.server.path": path }));
  await expect(vscode.output()).toContainText(path);
});

test("as a web extension, it finds, fixes and draws", async ({ vscode, page }) => {
  const settings = { "remote.extensionKind": { "while-ls.while-ls": ["web"] } };
  await vscode.open("available.while", { settings });
  await expect(vscode.warnings()).toHaveCount(1);
  await vscode.moveCursor(3, 13);
  await vscode.showFixes();
  await page.keyboard.press("Enter");
  await expect(vscode.text()).toContainText("while [y > x]3 do");
  await vscode.showPanel();
  await expect(vscode.panel.locator("#b3 .code")).toContainText("y > x");
  await vscode.showLog();
  await expect(vscode.output()).toContainText("WebAssembly server in a worker");

  await vscode.replaceText("x := a; print x; x := b");
  await expect(vscode.panel.locator("#b3 .exit")).toContainText("x");
  vscode.write("while-ls.toml", 'live-at-exit = "none"\n');
  await expect(vscode.warnings()).toHaveCount(1);
  await expect(vscode.panel.locator("#b3 .exit")).toHaveText("∅");
});
