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
  const times = await playground.findings.evaluateHandle((list) => {
    const elapsed: number[] = [];
    let start = NaN;
    addEventListener("keydown", () => (start = performance.now()), { capture: true });
    const observer = new MutationObserver(() => elapsed.push(performance.now() - start));
    observer.observe(list, { childList: true });
    return elapsed;
  });
  for (let round = 0; round < 120; round++) {
    await page.keyboard.press(round % 2 ? "Backspace" : "7");
    // The pace of quick typing.
    await page.waitForTimeout(100);
  }
  const all = await times.jsonValue();
  report("from a key to its findings in the page, at 1,000 lines", all.slice(20));
});

test("edit, without the page", async ({ playground, page }) => {
  await playground.open();
  const times = await page.evaluate(async (text) => {
    const worker = new Worker("worker.js");
    worker.postMessage(await WebAssembly.compile(await (await fetch("server.wasm")).arrayBuffer()));
    const exchange = (message: object, answer: string): Promise<void> =>
      new Promise((resolve) => {
        worker.onmessage = ({ data }: MessageEvent<{ json?: string }>) =>
          data.json?.includes(answer) && resolve();
        worker.postMessage([JSON.stringify({ jsonrpc: "2.0", ...message })]);
      });
    await exchange({ id: 1, method: "initialize", params: { capabilities: {} } }, "capabilities");
    const textDocument = { uri: "untitled:long.while", languageId: "while", version: 0, text };
    await exchange({ method: "textDocument/didOpen", params: { textDocument } }, "diagnostics");

    const elapsed: number[] = [];
    for (let version = 1; version <= 120; version++) {
      const inserts = version % 2 === 1;
      const [start, end] = [503, inserts ? 503 : 504].map((line) => ({ line, character: 0 }));
      const contentChanges = [{ range: { start, end }, text: inserts ? "unused := a * 7;\n" : "" }];
      const params = { textDocument: { uri: textDocument.uri, version }, contentChanges };
      const began = performance.now();
      await exchange({ method: "textDocument/didChange", params }, `"version":${version},`);
      elapsed.push(performance.now() - began);
      await new Promise((resolve) => setTimeout(resolve, 30));
    }
    return elapsed;
  }, longProgram(1000));
  report("from an edit to the worker's diagnostics, at 1,000 lines", times.slice(20));
});
