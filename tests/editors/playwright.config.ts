import { defineConfig } from "@playwright/test";

// Tests wait for conditions, never for a time. These limits only end a test that has failed.
const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 90_000);

export default defineConfig({
  outputDir: "../../.cache/editors/failures",
  reporter: "list",
  workers: 1,
  forbidOnly: true,
  timeout: 5 * PATIENCE_MS,
  expect: { timeout: PATIENCE_MS, toPass: { timeout: PATIENCE_MS } },
  use: {
    actionTimeout: PATIENCE_MS,
    screenshot: "only-on-failure",
    viewport: { width: 1280, height: 800 },
    launchOptions: {
      executablePath: process.env.CHROMIUM,
      // With no names to resolve, the panel's tests also show that it works offline.
      args: [
        "--disable-gpu",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      ],
    },
  },
  projects: [
    { name: "vscode", testMatch: "vscode/*.test.ts" },
    { name: "web", testMatch: "web/*.test.ts" },
    { name: "benchmark", testMatch: "benchmark.ts" },
    { name: "screenshots", testMatch: "screenshots.ts" },
  ],
});
