// Prints the playground's size and speed: `tests/editors/run benchmark`.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect } from "@playwright/test";
import { longProgram } from "../programs.js";
import { DIST, Playground, test } from "./playground.js";

function report(what: string, times: number[]): void {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share: number): string => sorted[Math.floor(share * sorted.length)]?.toFixed(1) ?? "";
  console.log(`${what}: least ${at(0)} ms, median ${at(0.5)} ms, 9 in 10 within ${at(0.9)} ms`);
}

test("size", () => {
  const sizes = readdirSync(DIST).map((name) => gzipSync(readFileSync(join(DIST, name))).length);
  console.log(`all files, with gzip: ${sizes.reduce((sum, size) => sum + size)} bytes`);
});

test("first finding", async ({ browser, site }) => {
  const times: number[] = [];
  for (let round = 0; round < 11; round++) {
    const page = await browser.newPage();
    await page.addInitScript(() => {
      new MutationObserver((_, observer) => {
        if (!document.querySelector("#findings button")) return;
        performance.mark("finding");
        observer.disconnect();
      }).observe(document, { childList: true, subtree: true });
    });
    await new Playground(page, site).open();
    times.push(
      await page.evaluate(() => performance.getEntriesByName("finding")[0]?.startTime ?? NaN),
    );
    await page.close();
  }
  report("from navigation in a fresh profile to the first finding", times);
});

test("edit", async ({ playground, page }) => {
  await playground.open(`${longProgram(1000)}sum := sum + 1`);
  await expect(playground.panel.locator("#no-graph")).toBeVisible();
  await playground.editor.press("Control+End");
  const times: number[] = [];
  for (let round = 0; round < 120; round++) {
    const timer = await playground.findings.evaluateHandle((list) => ({
      elapsed: new Promise<number>((resolve) => {
        let start = NaN;
        addEventListener("keydown", () => (start = performance.now()), {
          once: true,
          capture: true,
        });
        new MutationObserver(() => resolve(performance.now() - start)).observe(list, {
          childList: true,
        });
      }),
    }));
    await page.keyboard.press(round % 2 ? "Backspace" : "7");
    times.push(await timer.evaluate(({ elapsed }) => elapsed));
    // The pace of quick typing.
    await page.waitForTimeout(80);
  }
  report("from a key to its findings in the page, at 1,000 lines", times.slice(20));
});
