import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { expect } from "@playwright/test";
import { example, program } from "../programs.js";
import { DIST, Playground, test } from "./playground.js";

test("type, fix, step, share, and open the link in a fresh profile", async ({
  playground,
  page,
  browser,
}) => {
  const { panel, findings, dialog } = playground;
  await playground.open();
  await playground.press("Open");
  await dialog.getByRole("button", { name: "New program" }).click();
  await playground.type("x := a + b;\nwhile y > a + b do\na := a + 1;\nx := a + b");
  await findings.getByRole("button", { name: "redundant-expression" }).click();
  await page.getByRole("toolbar", { name: "Fixes" }).getByRole("button").first().click();
  const fixed = "x := a + b;\nwhile y > x do\n  a := a + 1;\n  x := a + b";
  await playground.expectText(fixed);
  await expect(findings).not.toContainText("redundant-expression");

  await panel.getByLabel("Analysis").selectOption("available");
  const solution = ["∅", "{a + b}", "{a + b}", "∅"];
  await expect(panel.locator(".node .entry")).toHaveText(solution);
  const step = panel.getByRole("button", { name: "Step" });
  await step.click();
  await expect(panel.getByRole("status")).toContainText("Step 0 of");
  await expect(panel.locator("#b4 .entry")).toHaveText("{a + 1, a + b}");
  while (await step.isEnabled()) await step.click();
  await expect(panel.getByRole("status")).toContainText("This is the fixpoint.");
  await expect(panel.locator(".node .entry")).toHaveText(solution);

  await playground.press("Settings");
  await dialog.getByLabel("Live at exit").selectOption("none");
  await page.keyboard.press("Escape");
  await playground.press("Share");
  const link = await dialog.getByLabel("Link").inputValue();

  const profile = await browser.newContext();
  const other = new Playground(await profile.newPage(), link);
  await other.open();
  await other.expectText(fixed);
  await expect(other.panel.locator(".node .entry")).toHaveText(solution);
  await other.press("Settings");
  await expect(other.dialog.getByLabel("Live at exit")).toHaveValue("none");
  await profile.close();
});

test("typing key by key gives the file, indented", async ({ playground }) => {
  for (const text of [example("factorial.while"), program("bodies.while"), program("bare.while")]) {
    await playground.open("");
    await playground.expectText("");
    await playground.type(text.trimEnd());
    await playground.expectText(text.trimEnd());
  }
});

test("colours, hints, hover, completion and settings come from the server", async ({
  playground,
  page,
}) => {
  const { editor, dialog, findings } = playground;
  await playground.open("total := n + 1;\nprint n");
  await expect(editor.locator(".token-keyword")).toHaveText(["print"]);
  await expect(editor.locator(".inlay-hint")).toHaveCount(2);
  await editor.getByText("total").hover();
  await expect(page.locator(".cm-tooltip-hover")).toContainText(/live.*\{n, total\}/is);

  await playground.press("Settings");
  await dialog.getByLabel("Live at exit").selectOption("none");
  await dialog.getByLabel("Live variables").check();
  await page.keyboard.press("Escape");
  await expect(findings).toContainText("dead-assignment");
  await expect(editor.locator(".faded").first()).toBeVisible();
  await expect(editor).toContainText("{n}");

  await playground.type(";\nprint to");
  await expect(page.locator(".cm-tooltip-autocomplete")).toContainText("total");
  // The list takes no key while it is being renewed.
  await expect(page.locator(".cm-tooltip-autocomplete-disabled")).toHaveCount(0);
  await page.keyboard.press("Tab");
  await expect(editor).toContainText("print total");
});

test("optimizing shows a diff, and one undo takes it back", async ({ playground, page }) => {
  const { dialog } = playground;
  await playground.open(program("unused.slc"), { language: "slc" });
  await playground.press("Optimize");
  await dialog.getByLabel("Passes").selectOption("all");
  await expect(dialog.getByRole("status")).toContainText("It is proved correct.");
  await dialog.getByLabel("Passes").selectOption("dce");
  await expect(dialog.locator(".cm-deletedChunk")).toHaveText("w := x * y;");
  await dialog.getByRole("button", { name: "Apply" }).click();
  await playground.expectText(program("unused.slc").replace("w := x * y;\n", ""));
  await page.keyboard.press("Control+Z");
  await playground.expectText(program("unused.slc"));
});

test("the keyboard alone fixes and runs a program", async ({ playground, page }) => {
  const { keyboard } = page;
  await playground.open("in n; out r;\nr := 0;\nread k;\nr := n * k");
  await playground.editor.focus();
  await keyboard.press("F8");
  await keyboard.press("Control+.");
  await expect(page.locator("#fixes button").first()).toBeFocused();
  await keyboard.press("Enter");
  await playground.expectText("in n; out r;\nread k;\nr := n * k");

  await keyboard.press("Control+Enter");
  await expect(playground.dialog.getByLabel("The value of n")).toBeFocused();
  await keyboard.type("6");
  await keyboard.press("Tab");
  await keyboard.type("-7\n");
  await expect(page.getByRole("log")).toContainText("r = -42");
  await expect(playground.editor).toBeFocused();
  await keyboard.press("Escape");
  await keyboard.press("Tab");
  await expect(playground.editor).not.toBeFocused();
});

test("every example opens, and the table can be saved", async ({ playground, page }) => {
  await playground.open();
  for (const name of readdirSync(join(DIST, "../../../examples"))) {
    if (!/\.(while|slc)$/.test(name)) continue;
    await playground.press("Open");
    await playground.dialog.getByRole("button", { name, exact: true }).click();
    await expect(playground.editor).toContainText(example(name).slice(0, 6));
    await expect(playground.findings).toContainText(/Line|No findings/);
    await expect(playground.findings.locator(".error")).toHaveCount(0);
  }
  const download = page.waitForEvent("download");
  await playground.panel.getByLabel("Export").selectOption("markdown");
  expect(readFileSync(await (await download).path(), "utf8")).toMatch(/\|.*entry.*\|.*exit/i);
});

test("on a tablet nothing is wider than the screen", async ({ playground, page }) => {
  await page.setViewportSize({ width: 600, height: 960 });
  await playground.open(program("ten.while"));
  await playground.panel.locator("#b10").click();
  await expect(playground.panel.locator("#b10")).toHaveClass(/cursor/);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(600);
});

test("all of it is under 2 MB with Brotli, and under 2.3 MB with gzip", () => {
  const files = readdirSync(DIST).map((name) => readFileSync(join(DIST, name)));
  const total = (compress: (file: Buffer) => Buffer): number =>
    files.reduce((sum, file) => sum + compress(file).length, 0);
  expect(total(brotliCompressSync)).toBeLessThan(2_000_000);
  expect(total(gzipSync)).toBeLessThan(2_300_000);
});
