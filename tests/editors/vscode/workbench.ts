// What a user does in a VS Code window. Each test gets a new window on a folder of its own.
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { test as base, expect, type FrameLocator, type Locator, type Page } from "@playwright/test";
import { requiredVariable } from "../environment.js";
import { startCodeServer, type CodeServer } from "./codeServer.js";

// Nothing here changes how the editor edits: these keep VS Code offline and its own tips away.
const QUIET_SETTINGS = {
  "chat.disableAIFeatures": true,
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "remote.autoForwardPorts": false,
  "telemetry.telemetryLevel": "off",
  "workbench.enableExperiments": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
  // A tooltip would cover the next thing to click.
  "workbench.hover.delay": 3_600_000,
};

export class Workbench {
  /** The first editor: the program, wherever panels and previews open. */
  readonly editor: Locator;
  readonly panel: FrameLocator;
  private readonly quickInput: Locator;
  /** The path of the file that the window was opened on. */
  file = "";

  constructor(
    readonly page: Page,
    private readonly server: CodeServer,
  ) {
    this.editor = page.locator(".editor-instance > .monaco-editor").first();
    this.panel = page.frameLocator("iframe.webview").frameLocator("#active-frame");
    this.quickInput = page.locator(".quick-input-widget");
  }

  /** Opens a window on one of tests/editors/programs, or on a new file with `text`. */
  async open(
    name: string,
    options: { text?: string; settings?: object; isServerOnPath?: boolean } = {},
  ): Promise<void> {
    const folder = join(mkdtempSync(join(this.server.home, "test-")), "programs");
    cpSync(join(import.meta.dirname, "../programs"), folder, { recursive: true });
    if (options.text !== undefined) writeFileSync(join(folder, name), options.text);
    const settings = { ...QUIET_SETTINGS, ...options.settings };
    writeFileSync(this.server.settingsFile, JSON.stringify(settings));
    const onPath = join(this.server.home, "bin/while-ls");
    rmSync(onPath, { force: true });
    if (options.isServerOnPath) symlinkSync(requiredVariable("WHILE_LS_BINARY"), onPath);

    this.file = join(folder, name);
    const file = `vscode-remote://${new URL(this.server.url).host}${this.file}`;
    const query = new URLSearchParams({ folder, payload: JSON.stringify([["openFile", file]]) });
    // VS Code starts some of its parts only when idle, which a loaded machine never is. Without
    // this function it uses timers.
    await this.page.addInitScript("window.requestIdleCallback = undefined");
    await this.page.goto(`${this.server.url}/?${query}`);
    await expect(this.page.locator("#status\\.editor\\.mode")).toHaveText(/WHILE|Straight-Line/);
    await this.editor.click();
  }

  /** Writes a file, as another program would. Its path starts at the opened file's folder. */
  write(path: string, text: string): void {
    const target = join(dirname(this.file), path);
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, text);
  }

  async showLog(): Promise<void> {
    // VS Code lists an extension's log some time after it starts, and can't show it before.
    await expect(async () => {
      await this.command("WHILE: Show Server Log");
      await expect(this.output()).toBeVisible({ timeout: 10_000 });
    }).toPass();
  }

  async command(title: string): Promise<void> {
    // The palette does not learn of commands that appear while it is open.
    await expect(async () => {
      await this.page.keyboard.press("F1");
      await this.quickInput.locator("input[type=text]").fill(`>${title}`, { timeout: 5000 });
      await expect(this.focusedChoice()).toHaveText(title, { timeout: 5000 });
    }).toPass();
    await this.page.keyboard.press("Enter");
  }

  async pick(placeholder: string, choice: string): Promise<void> {
    await this.quickInput.getByPlaceholder(placeholder).fill(choice);
    await expect(this.focusedChoice()).toContainText(choice);
    await this.page.keyboard.press("Enter");
  }

  async answer(prompt: string, text: string): Promise<void> {
    await expect(this.quickInput).toContainText(prompt);
    await this.quickInput.locator("input[type=text]").fill(text);
    await this.page.keyboard.press("Enter");
  }

  async moveCursor(line: number, column: number): Promise<void> {
    await this.editor.click();
    await this.page.keyboard.press("Control+Home");
    for (let i = 1; i < line; i++) await this.page.keyboard.press("ArrowDown");
    for (let i = 1; i < column; i++) await this.page.keyboard.press("ArrowRight");
    await expect(this.cursorStatus()).toHaveText(`Ln ${line}, Col ${column}`);
  }

  async replaceText(text: string): Promise<void> {
    await this.editor.click();
    await this.page.keyboard.press("Control+A");
    // Pasted, because inserted text would be indented again as if it were typed.
    await this.page.evaluate((pasted) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", pasted);
      document.activeElement?.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
    }, text);
  }

  /** Types key by key. Indentation is left out, because it is the editor's job. */
  async type(text: string): Promise<void> {
    await this.page.keyboard.type(text.replace(/\n +/g, "\n"), { delay: 20 });
  }

  /** Saves, and waits for the file to hold `text`. */
  async expectSaved(text: string): Promise<void> {
    await expect(async () => {
      await this.page.keyboard.press("Control+S");
      await expect.poll(() => readFileSync(this.file, "utf8"), { timeout: 2000 }).toBe(text);
    }).toPass();
  }

  /** Opens an empty file, once the server is known to answer. */
  async openEmpty(): Promise<void> {
    await this.open("a.while", { text: "x := 1; x := 2" });
    await expect(this.warnings()).toHaveCount(1);
    await this.page.keyboard.press("Control+A");
    await this.page.keyboard.press("Delete");
  }

  async showPanel(): Promise<void> {
    await this.command("WHILE: Show Dataflow Panel");
    await expect(this.panel.getByRole("button", { name: "Step" })).toBeVisible();
  }

  /** Opens the menu of fixes, whose first entry Enter applies. */
  async showFixes(): Promise<void> {
    // The pointer would select the entry that opens under it.
    await this.page.mouse.move(0, 0);
    // VS Code drops the request for a menu when diagnostics or the cursor change meanwhile.
    const menu = this.page.locator(".action-widget").first();
    await expect(async () => {
      if (!(await menu.isVisible())) await this.page.keyboard.press("Control+.");
      await expect(menu).toContainText("Quick Fix", { timeout: 10_000 });
    }).toPass();
  }

  output(): Locator {
    return this.page.locator(".output-view .view-lines");
  }

  cursorStatus(): Locator {
    return this.page.locator("#status\\.editor\\.selection");
  }

  text(): Locator {
    return this.editor.locator(".view-lines");
  }

  warnings(): Locator {
    return this.editor.locator(".squiggly-warning");
  }

  /** Looks in the list behind the bell, because toasts hide themselves after some seconds. */
  async notification(text: string): Promise<Locator> {
    const list = this.page.locator(".notifications-center.visible");
    const bell = this.page.locator("#status\\.notifications a");
    const notification = list.locator(".notification-list-item", { hasText: text });
    // While it is empty, the list closes whenever a task in the background ends.
    await expect(async () => {
      // Under a real pointer, the bell's tooltip would cover the list's buttons.
      if (!(await list.isVisible())) await bell.dispatchEvent("click");
      await expect(notification).toBeVisible({ timeout: 5000 });
    }).toPass();
    return notification;
  }

  private focusedChoice(): Locator {
    return this.quickInput.locator(".monaco-list-row.focused .label-name").first();
  }
}

export const test = base.extend<{ vscode: Workbench }, { codeServer: CodeServer }>({
  codeServer: [
    // Playwright reads a fixture's dependencies from this pattern, so it can't be left out.
    // eslint-disable-next-line no-empty-pattern
    async ({}, use) => {
      const server = await startCodeServer();
      await use(server);
      await server.stop();
    },
    { scope: "worker" },
  ],
  vscode: ({ page, codeServer }, use) => use(new Workbench(page, codeServer)),
});
