// Takes the pictures of tests/editors/screenshots.
import { join } from "node:path";
import { expect } from "@playwright/test";
import { example, longProgram, program } from "../programs.js";
import { requiredVariable } from "../environment.js";
import { test } from "./workbench.js";

const THEMES = { dark: "Dark Modern", light: "Light Modern" };

test.use({ viewport: { width: 1366, height: 768 } });

for (const [theme, colorTheme] of Object.entries(THEMES)) {
  test(`VS Code, ${theme}`, async ({ vscode, page }) => {
    const { panel } = vscode;
    const shoot = (name: string): Promise<Buffer> =>
      page.screenshot({ path: join(requiredVariable("SCREENSHOTS"), `${theme}-${name}.png`) });
    await vscode.open("loop.while", {
      text: program("ten.while"),
      settings: { "workbench.colorTheme": colorTheme },
    });
    await vscode.showPanel();
    await expect(panel.locator("#b10 .entry")).toBeVisible();
    await shoot("ten-blocks");

    await panel.getByLabel("Analysis").selectOption("reaching");
    await vscode.replaceText(longProgram(300));
    await vscode.moveCursor(1, 1);
    await expect(panel.locator("#b200 .entry")).toContainText("?");
    await shoot("300-lines");

    await vscode.command("View: Close Primary Side Bar");
    await vscode.replaceText(program("loop.while"));
    await panel.getByLabel("Analysis").selectOption("available");
    await expect(panel.locator("#b4 .entry")).toHaveText("{a + b}");
    await expect(vscode.warnings()).toHaveCount(2);

    await vscode.moveCursor(7, 13);
    await vscode.showFixes();
    await shoot("fixes");
    await page.keyboard.press("Escape");

    await vscode.command("Show or Focus Hover");
    await expect(page.locator(".monaco-hover:visible")).toContainText(/live/i);
    await shoot("hover");
    await page.keyboard.press("Escape");

    for (let step = 0; step <= 3; step++) {
      await panel.getByRole("button", { name: "Step" }).click();
      await expect(panel.getByRole("status")).toContainText(`Step ${step} of`);
    }
    await shoot("stepping");
    await panel.getByRole("button", { name: "Result" }).click();

    await panel.locator("#b4 .entry [data-element]").first().click();
    await expect(panel.locator(".edge.on-path").first()).toBeAttached();
    await shoot("why");

    await vscode.replaceText(example("hanoi.while"));
    await panel.getByLabel("Analysis").selectOption("live");
    await expect(panel.locator(".cluster")).toBeAttached();
    await shoot("procedure");

    await vscode.replaceText(example("figure1.slc"));
    await panel.getByLabel("Graph", { exact: true }).selectOption("dag");
    await expect(panel.locator('.node:has([stroke="gray"])').first()).toBeVisible();
    await shoot("dag");
  });
}
