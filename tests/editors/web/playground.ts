// What a user does in the playground. It is served as plain files, from a folder of a site.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, extname, join } from "node:path";
import { deflateSync } from "node:zlib";
import { test as base, expect, type Locator, type Page } from "@playwright/test";

export const DIST = join(import.meta.dirname, "../../../editors/web/dist");

const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
};

/** A link's fragment as the manual defines it, made without the playground's code. */
export function fragmentOf(program: object): string {
  return `#v1.${deflateSync(JSON.stringify(program)).toString("base64url")}`;
}

export class Playground {
  readonly editor: Locator;
  readonly panel: Locator;
  readonly findings: Locator;
  readonly dialog: Locator;
  readonly message: Locator;

  constructor(
    readonly page: Page,
    readonly url: string,
  ) {
    this.editor = page.locator("#source .cm-content");
    this.panel = page.locator("#dataflow");
    this.findings = page.getByRole("list", { name: "Findings" });
    this.dialog = page.getByRole("dialog");
    this.message = page.locator("#message");
  }

  /** Opens a link to `text`, or else the page itself. */
  async open(text?: string, settings: object = {}): Promise<void> {
    await this.page.goto(this.url + (text === undefined ? "" : fragmentOf({ text, ...settings })));
    await expect(this.findings).toContainText(/Line|No findings/);
  }

  async press(name: string): Promise<void> {
    await this.page.locator("header").getByRole("button", { name }).click();
  }

  /** Types key by key at the end. Indentation is left out, because it is the editor's job. */
  async type(text: string): Promise<void> {
    await this.editor.press("Control+End");
    await this.page.keyboard.type(text.replace(/^ +/gm, ""));
  }

  /** Shows the hover at the cursor. Whatever else changes in the editor meanwhile cancels it. */
  async showHover(): Promise<void> {
    const hover = this.page.locator(".cm-tooltip-hover");
    await expect(async () => {
      await this.editor.press("Control+i");
      await expect(hover).toContainText(/live/i, { timeout: 2000 });
    }).toPass();
  }

  /** Waits for a short program to be exactly `text`, without its hints. */
  async expectText(text: string): Promise<void> {
    const lines = (): Promise<string[]> =>
      this.editor.locator(".cm-line").evaluateAll((elements) =>
        elements.map((element) => {
          const line = element.cloneNode(true) as Element;
          for (const hint of line.querySelectorAll(".inlay-hint")) hint.remove();
          return line.textContent;
        }),
      );
    await expect.poll(async () => (await lines()).join("\n")).toBe(text);
  }
}

export const test = base.extend<{ playground: Playground }, { site: string }>({
  site: [
    // Playwright reads a fixture's dependencies from this pattern, so it can't be left out.
    // eslint-disable-next-line no-empty-pattern
    async ({}, use) => {
      const server = createServer(({ url = "" }, response) => {
        const name = url === "/course/" ? "index.html" : basename(url);
        const type = TYPES[extname(name)] ?? "application/octet-stream";
        readFile(join(DIST, url.startsWith("/course/") ? name : "nothing")).then(
          (content) => response.writeHead(200, { "Content-Type": type }).end(content),
          () => response.writeHead(404).end(),
        );
      });
      await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
      await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}/course/`);
      server.close();
    },
    { scope: "worker" },
  ],
  // Every test also shows that the page throws nothing, and asks only for its own files.
  playground: async ({ page, site }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (entry) => entry.type() === "error" && faults.push(entry.text()));
    page.context().on("request", (request) => {
      if (!request.url().startsWith(site)) faults.push(request.url());
    });
    await use(new Playground(page, site));
    expect(faults).toEqual([]);
  },
});
