// Bundles src/ and generated/ into dist/.
import { copyFileSync, mkdirSync } from "node:fs";
import { build } from "esbuild";

const common = { bundle: true, target: "es2022", logLevel: "warning" };

mkdirSync("dist", { recursive: true });
await Promise.all([
  build({
    ...common,
    entryPoints: ["src/node/main.ts"],
    outfile: "dist/cli.cjs",
    platform: "node",
  }),
  build({ ...common, entryPoints: ["src/browser/worker.ts"], outfile: "dist/worker.js" }),
  build({
    ...common,
    entryPoints: ["src/browser/main.ts"],
    outfile: "dist/browser.js",
    format: "esm",
  }),
]);
copyFileSync("src/browser/api.d.ts", "dist/browser.d.ts");
copyFileSync("generated/browser/bindings_bg.wasm", "dist/server.wasm");
copyFileSync("generated/node/bindings_bg.wasm", "dist/while-ls.wasm");
copyFileSync("../../LICENSE", "dist/LICENSE");
