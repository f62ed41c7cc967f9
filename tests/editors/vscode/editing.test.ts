import { expect } from "@playwright/test";
import { example } from "../programs.js";
import { test } from "./workbench.js";

test("a dead assignment is reported, and its hover shows the sets", async ({ vscode, page }) => {
  await vscode.open("live.while");
  // The other one is the `else` branch, which `y := 4` makes unreachable.
  await expect(vscode.warnings()).toHaveCount(2);
  await vscode.moveCursor(1, 2);
  await vscode.command("Show or Focus Hover");
  const hover = page.locator(".monaco-hover:visible");
  await expect(hover).toContainText("dead-assignment");
  await expect(hover).toContainText("overwritten");
  await expect(hover).toContainText(/live.*available.*constants.*\{x\D+2\}/is);
});

test("the quick fix turns the loop test into y > x", async ({ vscode, page }) => {
  await vscode.open("available.while");
  await expect(vscode.warnings()).toHaveCount(1);
  await vscode.moveCursor(3, 13);
  await vscode.showFixes();
  await page.keyboard.press("Enter");
  await expect(vscode.text()).toContainText("while [y > x]3 do");
  await expect(vscode.warnings()).toHaveCount(0);
});

test("an untitled document is served", async ({ vscode, page }) => {
  await vscode.open("factorial.while");
  await page.keyboard.press("Control+Alt+N");
  await expect(page.locator(".tab.active")).toContainText("Untitled-1");
  await vscode.command("Change Language Mode");
  await vscode.pick("Select Language Mode", "WHILE");
  await vscode.editor.click();
  await page.keyboard.type("x := 1; x := 2");
  await expect(vscode.text()).toContainText("2");
  await expect(vscode.warnings()).toHaveCount(1);
});

test("settings reach the server, also after a restart", async ({ vscode, page }) => {
  await vscode.open("a.while", { text: "x := a;\n", settings: { "while-ls.liveAtExit": "none" } });
  await expect(vscode.warnings()).toHaveCount(1);

  await vscode.command("WHILE: Restart Server");
  await vscode.showLog();
  await expect(vscode.output().getByText("WebAssembly")).toHaveCount(2);
  await vscode.moveCursor(2, 1);
  await page.keyboard.type("y := b");
  await expect(vscode.warnings()).toHaveCount(2);
});

test("inlay hints are toggled without a restart", async ({ vscode }) => {
  await vscode.open("a.while", { text: "out r;\nprint 0;\nr := alpha\n" });
  const mentions = async (): Promise<number> =>
    (await vscode.text().innerText()).split("alpha").length - 1;
  expect(await mentions()).toBe(1);

  await vscode.command("WHILE: Toggle Inlay Hints…");
  await vscode.pick("Choose the inlay hints", "Live variables");
  await expect.poll(mentions).toBeGreaterThan(1);

  await vscode.command("WHILE: Toggle Inlay Hints…");
  await vscode.pick("Choose the inlay hints", "Live variables");
  await expect.poll(mentions).toBe(1);
});

test("the light bulb offers only what changes something", async ({ vscode, page }) => {
  await vscode.open("a.while", {
    text: example("factorial.while").replace("r := 1", "r := 0; r := 1"),
  });
  await expect(vscode.warnings()).toHaveCount(1);
  await vscode.moveCursor(4, 1);
  await vscode.showFixes();
  expect(await page.locator(".action-widget .monaco-list-row.action").count()).toBeLessThan(5);
  await page.keyboard.press("Enter");
  await vscode.expectSaved(example("factorial.while"));

  await expect(async () => {
    await page.keyboard.press("Control+.");
    await expect(vscode.editor.getByText("No code actions available")).toBeVisible({
      timeout: 5000,
    });
  }).toPass();
});

test("while-ls.toml is completed, and changes an open program", async ({ vscode, page }) => {
  await vscode.open("a.while", { text: "x := a\n" });
  vscode.write("../while-ls.toml", 'live-at-exit = "none"\n');
  await expect(vscode.warnings()).toHaveCount(1);

  vscode.write("while-ls.toml", "");
  await expect(vscode.warnings()).toHaveCount(0);
  await page.getByRole("treeitem", { name: "while-ls.toml" }).dblclick();
  await expect(page.locator(".tab.active")).toContainText("while-ls.toml");
  await vscode.editor.click();
  await page.keyboard.type("live");
  await page.keyboard.press("Control+Space");
  await expect(page.locator(".suggest-widget.visible")).toContainText("live-at-exit");
  await page.keyboard.press("Enter");
  await expect(vscode.text()).toHaveText('live-at-exit = "all"');
});

test("labels are raised, and an `else if` folds alone", async ({ vscode, page }) => {
  const text =
    "if a > 0 then {\n  x := 11\n} else if a < 0 then {\n  x := 22\n} else {\n  x := 33\n}\n";
  await vscode.open("a.while", { text });
  await expect(vscode.text()).toContainText(/x\s:=\s22\W*⁴/);
  await vscode.moveCursor(3, 1);
  await page.keyboard.press("Control+Shift+BracketLeft");
  await expect(vscode.text()).not.toContainText("22");
  await expect(vscode.text()).toContainText("33");
});
