import { expect } from "@playwright/test";
import { test } from "./workbench.js";

test("a sheet is made and filled in, and a mistake gets a hint", async ({ vscode, page }) => {
  const sheet = (first: string, second: string, third: string, fourth: string): string =>
    `in a; out y;\n// LV_entry(1) = ${first}; LV_exit(1) = ${second}\nx := a + 1;\n` +
    `// LV_entry(2) = ${third}; LV_exit(2) = ${fourth}\ny := x * a\n`;
  const fillIn = async (line: number, column: number, set: string): Promise<void> => {
    await vscode.moveCursor(line, column);
    await page.keyboard.press("Delete");
    await vscode.type(set);
  };
  await vscode.open("a.while", { text: "in a; out y;\nx := a + 1;\ny := x * a\n" });
  await vscode.command("WHILE: Insert Blanks for an Exercise…");
  await vscode.pick("Choose an analysis", "Live variables");
  await vscode.expectSaved(sheet("?", "?", "?", "?"));

  await fillIn(4, 34, "{y}");
  await fillIn(4, 18, "{x}");
  await expect(vscode.warnings()).toHaveCount(1);
  await vscode.moveCursor(4, 6);
  await vscode.command("Show or Focus Hover");
  await expect(page.locator(".monaco-hover:visible")).toContainText("Think about `a`");
  await page.keyboard.press("Escape");

  await vscode.moveCursor(4, 20);
  await vscode.type(", a");
  await expect(vscode.warnings()).toHaveCount(0);
  await fillIn(2, 34, "{a, x}");
  await fillIn(2, 18, "{a}");
  await vscode.expectSaved(sheet("{a}", "{a, x}", "{x, a}", "{y}"));
  await expect(vscode.warnings()).toHaveCount(0);

  await vscode.command("WHILE: Insert Blanks for an Exercise…");
  await vscode.pick("Choose an analysis", "Live variables");
  await vscode.notification("No blanks were inserted");
});

test("the walkthrough opens a program, its panel and an exercise", async ({ vscode, page }) => {
  const walkthrough = page.locator(".gettingStartedContainer");
  await vscode.open("a.while", { text: "" });
  await vscode.command("Welcome: Open Walkthrough...");
  await vscode.pick("Select a walkthrough", "Get started with WHILE");
  await walkthrough.getByRole("button", { name: "Open a program" }).click();
  await expect(vscode.warnings()).toHaveCount(1);

  await walkthrough.getByText("See the sets").click();
  await walkthrough.getByRole("button", { name: "Show the panel" }).click();
  await expect(page.getByRole("tab", { name: "Dataflow: Untitled-1" })).toBeVisible();
  await expect(vscode.warnings()).toHaveCount(1);

  await walkthrough.getByText("Work a table out yourself").click();
  await walkthrough.getByRole("button", { name: "Open an exercise" }).click();
  await expect(vscode.text()).toContainText("LV_entry(1)");
});
