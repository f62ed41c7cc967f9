import { expect } from "@playwright/test";
import { test } from "./workbench.js";

test("optimizing previews a diff, explains it and applies it", async ({ vscode, page }) => {
  await vscode.open("unused.slc");
  await vscode.command("WHILE: Optimize Program");
  const diff = page.locator(".monaco-diff-editor");
  const optimized = diff.locator(".editor.modified .view-lines:not(.line-delete)");
  await expect(optimized).toContainText("x + y");
  await expect(optimized).not.toContainText("x * y");

  await page.getByRole("button", { name: "Explain Optimization" }).click();
  await expect(vscode.output()).toContainText(/operations/i);
  const offer = await vscode.notification("Replace unused.slc");
  await expect(offer).toContainText("It is proved correct.");
  await offer.getByRole("button", { name: "Apply" }).click();
  await expect(diff).toBeHidden();
  await expect(vscode.text()).toContainText("x + y");
  await expect(vscode.text()).not.toContainText("x * y");

  await vscode.command("WHILE: Optimize Program");
  await vscode.notification("Nothing to optimize");
});

test("an outdated preview is not applied", async ({ vscode, page }) => {
  await vscode.open("unused.slc");
  await vscode.command("WHILE: Optimize with One Pass…");
  await vscode.pick("Choose a pass", "Dead code elimination");
  await expect(page.locator(".monaco-diff-editor")).toBeVisible();

  await page.getByRole("tab", { name: /^unused\.slc(,|$)/ }).click();
  await vscode.moveCursor(1, 1);
  await page.keyboard.insertText("/* new */");
  await page.getByRole("tab", { name: "optimized" }).click();
  await page.getByRole("button", { name: "Apply Optimization" }).click();
  await vscode.notification("has changed since this preview");
});

test("running asks for inputs and reads, and shows the outputs", async ({ vscode, page }) => {
  await vscode.open("a.while", { text: "in n; out r;\nread j, k;\nprint j;\nr := n * k\n" });
  await page.getByRole("button", { name: "Run Program" }).click();
  await vscode.answer("The value of n", "six");
  await vscode.answer("Enter an integer", "6");
  await vscode.answer("The values to read", "1234, -7");
  await expect(vscode.output()).toContainText("r = -42");
  await expect(vscode.output()).toContainText("1234");
});

test("a run asks for what is unset, and shows the variables if none is live", async ({
  vscode,
}) => {
  const settings = { "while-ls.liveAtExit": "none" };
  await vscode.open("a.while", { text: "y := a + b\n", settings });
  await vscode.command("WHILE: Run Program");
  await vscode.answer("The value of a", "3");
  await vscode.answer("The value of b", "4");
  await expect(vscode.output()).toContainText("y = 7");
});
