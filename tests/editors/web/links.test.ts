import { expect } from "@playwright/test";
import { fragmentOf, Playground, test } from "./playground.js";

/** Links go into lecture notes. This one must open in every release, so never change it. */
const VERSION_1 =
  "#v1.eJwtzl0KwjAQBOCrhHk1J0jxQcFTqA_bdhsXw0byUyriWbyFF-jFJMW34WNg5oVA6it5hkMOAyyCzHwop0UKHDQqw0K0cHokLlQkKhymxM2nmI6x6ggHXoZQs8yNSSk8s2Q40EwSqA-N77I1R_KwKLy0AVFD1vSdibUYn9bv-uHuov9k3N6Q2ZkeFjfRkuHO20Fc3z97g0BC";

test("a link of version 1 opens with all its settings", async ({ playground, page }) => {
  await page.goto(playground.url + VERSION_1);
  await playground.expectText("in a, b; out größe;\ngröße := a + b");
  await expect(playground.panel.getByLabel("Analysis")).toHaveValue("available");
  await expect(playground.panel.getByLabel("Graph", { exact: true })).toHaveValue("dag");
  await expect(playground.editor.locator(".inlay-hint").last()).toContainText("{größe}");
  await playground.press("Settings");
  const values = await playground.dialog
    .locator("select")
    .evaluateAll((lists: HTMLSelectElement[]) => lists.map((list) => list.value));
  expect(values).toEqual(["slc", "none", "free", "exclusive"]);
});

test("the text survives a reload, a link and a second tab", async ({ playground, page }) => {
  await playground.open("mine := 1");
  await playground.type("0");
  await page.reload();
  await playground.expectText("mine := 10");

  const tab = new Playground(await page.context().newPage(), playground.url);
  await tab.open();
  await tab.type("2");
  await playground.type("1");
  await playground.open("theirs := 3");
  await playground.type("0");
  await tab.page.reload();
  await tab.expectText("mine := 102");

  await playground.press("Open");
  const own = playground.dialog.getByRole("list").last().locator("span");
  await expect(own).toHaveText(["theirs := 30", "mine := 101", "mine := 102"]);
  await playground.dialog
    .getByRole("listitem")
    .filter({ hasText: "101" })
    .getByRole("button")
    .click();
  await playground.expectText("mine := 101");
});

test("a damaged link gets a message and overwrites nothing", async ({ playground, page }) => {
  await playground.open("mine := 1");
  await playground.type("0");
  const whole = fragmentOf({ text: "x := 1;\n".repeat(3) + "print x" });
  const damaged = [
    [whole.slice(0, -3), "missing or has changed"],
    [whole.slice(0, 20) + (whole[20] === "A" ? "B" : "A") + whole.slice(21), "damaged"],
    [`${whole}%20)`, "damaged"],
    ["#introduction", "damaged"],
    [whole.replace("v1", "v2"), "needs a newer playground"],
    [fragmentOf({ text: 7 }), "holds no program"],
    [fragmentOf({ text: "", liveAtExit: "constructor" }), "“liveAtExit” has an unknown value"],
    [fragmentOf({ text: " ".repeat(33 << 20) }), "more than 32 MiB"],
  ] as const;
  for (const [fragment, message] of damaged) {
    await page.goto("about:blank");
    await page.goto(playground.url + fragment);
    await expect(playground.message).toContainText(message);
    await playground.expectText("mine := 10");
  }
});

test("hostile text in a link stays text", async ({ playground, page }) => {
  const markup = "<img src=x onerror=alert(1)> ![a](x) [b](javascript:alert(1)) </svg><b>`";
  await playground.open(`print "${markup}"; // ${markup}\nx := a; x := b`);
  await expect(playground.panel.locator("td.code").first()).toHaveText(`print "${markup}"`);
  await expect(playground.panel.locator("#b1 .code")).toContainText("<img src=x");
  await playground.showHover();
  await playground.press("Run");
  await expect(async () => {
    for (const input of await playground.dialog.getByRole("textbox").all()) await input.fill("1");
    if (await playground.dialog.isVisible()) await page.keyboard.press("Enter");
    await expect(page.getByRole("log")).toContainText(markup, { timeout: 1000 });
  }).toPass();
  await playground.type("0");
  await playground.press("Open");
  await expect(playground.dialog).toContainText("<img src=x");
  await expect(page.locator("img:not(.cm-widgetBuffer), b, a")).toHaveCount(0);
});

test("nesting works up to its limit, and past it gives the limit's message", async ({
  playground,
}) => {
  const shapes = [
    (depth: number) => `x := 1; x := ${"(".repeat(depth)}a${")".repeat(depth)}`,
    (depth: number) => `x := 1; x := ${"f(".repeat(depth)}a${")".repeat(depth)}`,
  ];
  for (const shape of shapes) {
    await playground.open(shape(990));
    await expect(playground.findings).toContainText("dead-assignment");
    await playground.open(shape(50_000));
    await expect(playground.findings).toContainText("limit-exceeded");
  }
});
