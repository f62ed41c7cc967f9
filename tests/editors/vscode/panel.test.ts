import { readFileSync } from "node:fs";
import { expect, type Locator } from "@playwright/test";
import { longProgram } from "../programs.js";
import { test } from "./workbench.js";

test("shows the lecture's sets and follows an edit", async ({ vscode, page }) => {
  const { panel } = vscode;
  await vscode.open("available.while");
  await vscode.showPanel();
  await panel.getByLabel("Analysis").selectOption("available");
  const expected = ["∅", "{a + b}", "{a + b}", "{a + b}", "∅"];
  await expect(panel.locator("td.entry")).toHaveText(expected);
  await expect(panel.locator(".node .entry")).toHaveText(expected);

  await vscode.moveCursor(6, 1);
  await page.keyboard.type("z :=");
  await expect(panel.getByRole("status")).toContainText("Line 6 has an error");
  await expect(panel.locator("td.entry")).toHaveText([...expected, "{a + b}"]);

  await page.keyboard.type(" a - 1");
  await expect(panel.locator("#b6 .exit")).toHaveText("{a + b, a - 1}");
  await expect(panel.locator("td.exit").last()).toHaveText("{a + b, a - 1}");
  await expect(panel.getByRole("status")).not.toContainText("has an error");

  // An error that loses the nesting leaves the last picture.
  await page.keyboard.type(" }");
  await expect(panel.getByRole("alert")).toBeVisible();
  await expect(panel.locator("td.entry")).toHaveCount(6);
  await page.keyboard.press("Backspace");
  await expect(panel.getByRole("alert")).toBeHidden();

  await panel.getByRole("button", { name: "Table" }).click();
  await expect(panel.getByRole("table")).toBeHidden();
});

test("follows the cursor and the editor, and a click jumps to the source", async ({ vscode }) => {
  const { panel, page } = vscode;
  await vscode.open("live.while");
  await vscode.showPanel();
  await vscode.moveCursor(1, 14);
  await expect(panel.locator(".node.cursor")).toHaveId("b2");
  await expect(panel.locator("tr.cursor .code")).toHaveText("y := 4");

  await panel.locator("#b4").click();
  await expect(vscode.cursorStatus()).toContainText("Ln 3,");
  await panel.getByRole("row", { name: "x := z" }).click();
  await expect(vscode.cursorStatus()).toContainText("Ln 7,");
  await expect(panel.locator(".node.cursor")).toHaveId("b7");

  await page.getByRole("treeitem", { name: "factorial.while" }).click();
  await expect(panel.locator("td.code").first()).toHaveText("r := 1");
});

test("steps from the initial sets to the fixpoint, and back", async ({ vscode }) => {
  const { panel } = vscode;
  const press = (name: string): Promise<void> => panel.getByRole("button", { name }).click();
  const progress = panel.getByRole("status");
  const entries = panel.locator(".node .entry");
  const solution = ["{n}", "{n, r}", "{n, r}", "{n, r}"];
  await vscode.open("factorial.while");
  await vscode.showPanel();
  await expect(entries).toHaveText(solution);

  await press("Step");
  await expect(progress).toContainText("Step 0 of");
  await expect(entries.first()).toHaveText("∅");
  const total = Number(/of (\d+)/.exec(await progress.innerText())?.[1]);
  expect(total).toBeGreaterThan(3);
  for (let step = 1; step <= total; step++) {
    await press("Step");
    await expect(progress).toContainText(`Step ${step} of ${total}: visited block`);
    await expect(panel.locator(".node.visited")).toHaveCount(1);
  }
  await expect(entries).toHaveText(solution);
  await expect(panel.locator("td.entry")).toHaveText(solution);
  await expect(panel.getByRole("button", { name: "Step" })).toBeDisabled();

  await press("Back");
  await expect(progress).toContainText(`Step ${total - 1} of`);
  await panel.getByLabel("Iteration strategy").selectOption("kleene");
  await expect(progress).toContainText("Step 0 of");
  await press("Step");
  await expect(progress).toContainText("visited all blocks");
  await press("Result");
  await expect(entries).toHaveText(solution);
});

test("draws a DAG, pans and zooms it, and says when there is none", async ({ vscode, page }) => {
  const { panel } = vscode;
  await vscode.open("unused.slc");
  await vscode.showPanel();
  await panel.getByLabel("Graph", { exact: true }).selectOption("dag");
  const dead = panel.locator('.node:has([stroke="gray"])');
  await expect(dead).toContainText("w");

  const box = async (): Promise<{ x: number; y: number; width: number }> =>
    (await dead.boundingBox()) ?? { x: NaN, y: NaN, width: NaN };
  const fitted = await box();
  await panel.getByRole("button", { name: "Zoom out" }).click();
  await expect.poll(async () => (await box()).width).toBeLessThan(fitted.width);
  const zoomed = await box();
  await dead.hover();
  await page.mouse.down();
  await page.mouse.move(zoomed.x + zoomed.width / 2 + 60, zoomed.y, { steps: 4 });
  await page.mouse.up();
  await expect.poll(async () => (await box()).x).toBeGreaterThan(zoomed.x + 50);
  await dead.click();
  await expect(vscode.cursorStatus()).toContainText("Ln 4,");

  await page.getByRole("treeitem", { name: "factorial.while" }).click();
  await expect(panel.locator("#no-graph")).toContainText("straight-line");
  await expect(panel.locator("td.code")).toHaveCount(4);
});

test("keeps markup in a program as text", async ({ vscode }) => {
  const { panel } = vscode;
  const statement = 'print "<b>bold</b> &amp;"';
  await vscode.open("a.while", { text: statement });
  await vscode.showPanel();
  await expect(panel.locator("td.code")).toHaveText(statement);
  await expect(panel.locator("#b1 .code")).toContainText(statement);
  await expect(panel.locator("b")).toHaveCount(0);
});

test("says when a graph is too large to draw, and keeps the table", async ({ vscode }) => {
  const { panel } = vscode;
  await vscode.open("a.while", { text: "x := x + 1;\n".repeat(501) });
  await vscode.showPanel();
  await expect(panel.locator("#no-graph")).toContainText("too large to draw: it has 501 nodes");
  await expect(panel.locator("td.code")).toHaveCount(501);
});

test("explains an element, and steps through a run", async ({ vscode }) => {
  const { panel } = vscode;
  await vscode.open("factorial.while");
  await vscode.showPanel();
  await panel.locator('#b4 .exit [data-element="r"]').click();
  await expect(panel.getByRole("status")).toContainText("r is live");
  await expect(panel.locator("#b2.on-path")).toBeVisible();

  await panel.getByRole("button", { name: "Run" }).click();
  await vscode.answer("The value of n", "3");
  await expect(panel.locator("#values")).toHaveText("n = 3");
  await panel.getByRole("button", { name: "Step" }).click();
  await expect(panel.locator("#values .changed")).toHaveText("r = 1");
});

test("exports the table", async ({ vscode, page }) => {
  await vscode.open("factorial.while");
  await vscode.showPanel();
  await expect(vscode.panel.locator("td.code")).toHaveCount(4);
  await vscode.panel.getByLabel("Export").selectOption("latex");
  await expect(page.locator(".quick-input-widget input[type=text]")).toHaveValue(/-live\.tex$/);
  await page.getByRole("button", { name: "OK" }).click();
  const saved = vscode.file.replace(".while", "-live.tex");
  await expect(() => expect(readFileSync(saved, "utf8")).toContain("\\begin{")).toPass();
});

test.describe("on a laptop's screen", () => {
  test.use({ viewport: { width: 1366, height: 768 } });

  const boxOf = (part: Locator): Promise<DOMRect> =>
    part.evaluate((element) => element.getBoundingClientRect().toJSON() as DOMRect);
  const middleOf = async (part: Locator): Promise<number> => {
    const { left, right } = await boxOf(part);
    return (left + right) / 2;
  };
  const expectLegible = async (node: Locator): Promise<void> => {
    await expect(node).toBeInViewport({ ratio: 0.99 });
    const pixels = await node
      .locator(".entry")
      .evaluate((set: SVGTextElement) => (set.getScreenCTM()?.a ?? 0) * 12);
    expect(pixels).toBeGreaterThanOrEqual(9.9);
  };

  test("ten blocks fit, with each side in its place", async ({ vscode }) => {
    const { panel } = vscode;
    const node = (id: string): Locator => panel.locator(`#${id}`);
    await vscode.open("ten.while");
    await vscode.showPanel();
    for (let label = 1; label <= 10; label++) await expectLegible(node(`b${label}`));
    expect(await middleOf(node("b5"))).toBeLessThan(await middleOf(node("b10")));
    expect(await middleOf(node("b7"))).toBeLessThan(await middleOf(node("b8")));

    await vscode.replaceText(`in a, b;\n${"a := b - a;\n".repeat(10)}`);
    await expect(panel.locator("#b10 .code")).toContainText("b - a");
    for (let label = 1; label <= 10; label++) await expectLegible(node(`b${label}`));

    await vscode.replaceText("in a, b; out x;\nx := b - a");
    await panel.getByLabel("Graph", { exact: true }).selectOption("dag");
    const leaf = (name: string): Locator => panel.locator(".node").getByText(name, { exact: true });
    expect(await middleOf(leaf("b"))).toBeLessThan(await middleOf(leaf("a")));
  });

  test("300 lines show their start, and the keyboard does it all", async ({ vscode, page }) => {
    const { panel } = vscode;
    await vscode.open("a.while", { text: longProgram(300) });
    await vscode.moveCursor(1, 1);
    await vscode.showPanel();
    await expectLegible(panel.locator("#b1"));

    await vscode.showPanel();
    const tabTo = (target: Locator): Promise<void> =>
      expect(async () => {
        await page.keyboard.press("Tab");
        await expect(target).toBeFocused({ timeout: 200 });
      }).toPass({ intervals: [0] });
    await tabTo(panel.getByLabel("Analysis"));
    await page.keyboard.press("r");
    await expect(panel.locator("#b1 .entry")).toHaveText(/^\{\(a, \?\).* more\}$/);
    await expect(panel.locator("td.exit").nth(7)).toBeInViewport({ ratio: 0.9 });

    await tabTo(panel.getByRole("button", { name: "Step" }));
    await page.keyboard.press("Enter");
    await expect(panel.getByRole("status")).toContainText("Step 0 of");
    await tabTo(panel.locator("#graph"));
    await page.keyboard.press("End");
    await page.keyboard.press("ArrowUp");
    await expect(panel.locator(".node.cursor")).toHaveId("b210");
    await expectLegible(panel.locator("#b210"));
    await expect(panel.locator("tr.cursor .label")).toBeInViewport();
    await page.keyboard.press("Enter");
    await expect(vscode.cursorStatus()).toContainText("Ln 300,");
  });
});
