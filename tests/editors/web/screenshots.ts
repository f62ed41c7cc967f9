// Takes the playground's pictures for tests/editors/screenshots.
import { join } from "node:path";
import { expect } from "@playwright/test";
import { requiredVariable } from "../environment.js";
import { program } from "../programs.js";
import { test } from "./playground.js";

const SCREENS = {
  wide: { viewport: { width: 1366, height: 768 } },
  narrow: { viewport: { width: 768, height: 1024 }, hasTouch: true },
};

for (const colorScheme of ["light", "dark"] as const) {
  for (const [screen, options] of Object.entries(SCREENS)) {
    test.describe(() => {
      test.use({ colorScheme, ...options });
      test(`playground, ${colorScheme} and ${screen}`, async ({ playground, page }) => {
        const shoot = async (name: string): Promise<void> => {
          const file = `playground-${colorScheme}-${screen}${name}.png`;
          await page.screenshot({
            path: join(requiredVariable("SCREENSHOTS"), file),
            fullPage: true,
          });
        };
        await playground.open(program("loop.while"), { analysis: "available" });
        await playground.findings.getByRole("button").last().click();
        await expect(page.locator("#fixes button").first()).toBeVisible();
        await expect(playground.panel.locator(".node.cursor")).toBeVisible();
        await playground.showHover();
        await shoot("");

        await playground.press("Optimize");
        await expect(playground.dialog.locator(".cm-deletedChunk").first()).toBeVisible();
        await shoot("-optimize");
        await page.keyboard.press("Escape");
        await playground.press("Settings");
        await shoot("-settings");
      });
    });
  }
}
