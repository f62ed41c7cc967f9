import { expect } from "@playwright/test";
import { example, program } from "../programs.js";
import { test } from "./workbench.js";

test("typing the factorial key by key gives that file", async ({ vscode }) => {
  const text = example("factorial.while");
  await vscode.openEmpty();
  await vscode.type(text);
  await vscode.expectSaved(text);
});

test("Enter starts a line while suggestions show, and Tab takes one", async ({ vscode, page }) => {
  const suggestions = page.locator(".suggest-widget.visible");
  await vscode.openEmpty();
  // Suggestions come only once the server runs, which the error shows.
  await vscode.type("in yield,");
  await expect(page.locator(".squiggly-error")).not.toHaveCount(0);
  await vscode.type(" y;\n");
  for (const line of ["while y > 0 do", "if y > 1 then", "x := y"]) {
    await vscode.type(line);
    // VS Code can miss a word that comes faster than a hand types it.
    await expect(async () => {
      await page.keyboard.press("Backspace");
      await vscode.type(line.slice(-1));
      await expect(suggestions).toBeVisible({ timeout: 3000 });
    }).toPass();
    await page.keyboard.press("Enter");
  }
  await vscode.type("z := yi");
  await expect(suggestions).toContainText("yield");
  await page.keyboard.press("Tab");
  await vscode.expectSaved(
    "in yield, y;\nwhile y > 0 do\n  if y > 1 then\n    x := y\n    z := yield",
  );
});

test("closers go under their owners, and names that start like them stay", async ({ vscode }) => {
  await vscode.openEmpty();
  for (const name of ["bodies.while", "bare.while"]) {
    await vscode.page.keyboard.press("Control+A");
    await vscode.page.keyboard.press("Delete");
    // The extension moves a line a moment after the key, which only a machine can outrun.
    for (const [index, line] of program(name).trimEnd().split("\n").entries()) {
      await vscode.type(index === 0 ? line : `\n${line}`);
      await expect(vscode.cursorStatus()).toHaveText(`Ln ${index + 1}, Col ${line.length + 1}`);
    }
    await vscode.expectSaved(program(name).trimEnd());
  }
});

test("a dead assignment stays marked while a program is typed below it", async ({ vscode }) => {
  const above = "k := 1; k := 2; print k;\n";
  const text = example("factorial.while")
    .replace(/^(?:\/\/|in |out ).*\n/gm, "")
    .trimEnd();
  const deadMark = vscode.editor
    .locator(".view-overlays > div")
    .first()
    .locator(".squiggly-warning");
  await vscode.open("a.while", { text: above });
  await vscode.moveCursor(2, 1);
  // Each piece ends in the middle of a statement, where the syntax error shows that it was read.
  for (const piece of text.split(/(?<=:=|\*|\s-)/)) {
    await vscode.type(piece);
    await expect(vscode.editor.locator(".squiggly-error")).toHaveCount(
      /[=*-]$/.test(piece) ? 1 : 0,
    );
    await expect(deadMark).toHaveCount(1);
  }
});
