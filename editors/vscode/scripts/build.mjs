// Bundles the extension, its panel and the server into dist/, with the licences of all that is in it.
import { copyFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  buildServer,
  bundleOptions,
  LAYOUT_WORKER,
  notices,
} from "@while-ls/common/scripts/bundle.mjs";
import { build } from "esbuild";

const server = buildServer();
const common = bundleOptions(server);
const extension = { ...common, format: "cjs", external: ["vscode"] };

rmSync("dist", { recursive: true, force: true });
const results = await Promise.all([
  build({ ...extension, entryPoints: { desktop: "src/desktop/main.ts" }, platform: "node" }),
  build({ ...extension, entryPoints: { browser: "src/browser/main.ts" } }),
  build({
    ...common,
    entryPoints: {
      panel: "src/webview/main.ts",
      style: "src/webview/style.css",
      graphviz: LAYOUT_WORKER,
    },
    format: "esm",
  }),
]);
for (const name of ["cli.cjs", "while-ls.wasm", "worker.js", "server.wasm"]) {
  copyFileSync(join(server, name), join("dist", name));
}
copyFileSync("../../docs/while-ls.schema.json", "dist/while-ls.schema.json");
writeFileSync("dist/ThirdPartyNotices.txt", notices(results));
