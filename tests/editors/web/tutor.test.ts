import { readFileSync } from "node:fs";
import { expect, type Locator } from "@playwright/test";
import { program } from "../programs.js";
import { test } from "./playground.js";

const idsOf = (parts: Locator): Promise<string[]> =>
  parts.evaluateAll((all) => all.map(({ id }) => id).sort());

test("the example sheet is filled in, and a mistake gets a hint", async ({ playground, page }) => {
  const { editor, dialog, findings } = playground;
  const fillIn = async (name: string, set: string): Promise<void> => {
    const line = editor.locator(".cm-line", { hasText: `${name} = ?` });
    const column = (await line.innerText()).indexOf(`${name} = ?`) + name.length + 3;
    await line.click();
    await page.keyboard.press("End");
    for (let at = (await line.innerText()).length; at > column; at--) {
      await page.keyboard.press("ArrowLeft");
    }
    await page.keyboard.press("Delete");
    await page.keyboard.type(set);
  };
  await playground.open();
  await playground.press("Open");
  await dialog.getByRole("button", { name: "exercise.while" }).click();
  await fillIn("LV_entry(1)", "{n}");
  await fillIn("LV_exit(1)", "{n}");
  await expect(findings.getByRole("button")).toHaveText([/LV_exit\(1\).*Think about r/]);

  await page.keyboard.press("ArrowLeft");
  await page.keyboard.type(", r");
  await expect(editor).toContainText("LV_entry(1) = {n}; LV_exit(1) = {n, r}");
  await expect(findings).toContainText("No findings");
});

test("any program becomes a sheet", async ({ playground }) => {
  await playground.open("y := a + b", { analysis: "available" });
  await playground.press("Exercise");
  await playground.dialog.getByRole("button", { name: "Insert blanks" }).click();
  await playground.expectText("// AE_entry(1) = ?; AE_exit(1) = ?\ny := a + b");
});

test("an element's path lights up, by pointer and by keyboard", async ({ playground, page }) => {
  const { panel } = playground;
  const [status, path] = [panel.getByRole("status"), panel.locator(".on-path")];
  await playground.open("in a, b; out y;\nx := a;\nskip;\nif b > 0 then y := x else y := 0");
  await panel.locator('#b2 .entry [data-element="x"]').click();
  await expect(status).toContainText("2 → 3 → 4");
  await expect(status).toContainText("LV_entry(2) = ");
  await expect.poll(() => idsOf(path)).toEqual(["b2", "b2-b3", "b3", "b3-b4", "b4"]);

  await panel.locator("#graph").focus();
  await page.keyboard.press("ArrowDown");
  await expect.poll(() => idsOf(path)).toEqual(["b3", "b3-b4", "b4"]);
  await page.keyboard.press("Home");
  await expect(status).toContainText("x is not live");
  await panel.getByLabel("Why").selectOption("");
  await expect(path).toHaveCount(0);
  await expect(status).toContainText("Live at the end: {y}");
});

test("a run is stepped through, into a procedure and out of it", async ({ playground }) => {
  const { panel, dialog } = playground;
  const [step, values] = [
    panel.getByRole("button", { name: "Step" }),
    panel.locator("#values code"),
  ];
  await playground.open(program("procedure.while"));
  await expect(panel.locator(".cluster")).toHaveText([/twice/]);
  await panel.getByRole("button", { name: "Run" }).click();
  await dialog.getByLabel("The value of a").fill("[3, 4]");
  await dialog.getByRole("button", { name: "Run" }).click();
  await expect(values).toHaveText(["a = [3, 4]"]);

  const seen: string[] = [];
  while (await step.isEnabled()) {
    await step.click();
    seen.push((await values.allInnerTexts()).join("; "));
  }
  expect(seen).toContain("a = [3, 4]; n = 3; r = 6");
  expect(seen.at(-1)).toBe("a = [3, 6]; y = 6");
  await expect(panel.getByRole("status")).toContainText("The run has ended.");
  await panel.getByRole("button", { name: "Back" }).click();
  await expect(values).toHaveText(["a = [3, 4]", "y = 6"]);
  await panel.getByRole("button", { name: "Result" }).click();
  await expect(panel.locator(".node.visited")).toHaveCount(0);
});

test("the picture is saved as SVG and as TikZ", async ({ playground, page }) => {
  await playground.open(program("factorial.while"));
  await expect(playground.panel.locator("#b4")).toBeVisible();
  for (const [format, start] of [
    ["svg", "<svg"],
    ["tikz", "\\begin{tikzpicture}"],
  ]) {
    const download = page.waitForEvent("download");
    await playground.panel.getByLabel("Export").selectOption(format as string);
    expect(readFileSync(await (await download).path(), "utf8")).toContain(start);
  }
});
