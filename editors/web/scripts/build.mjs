// Bundles the playground, the examples and the server into dist/, with the licences of it all.
import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  buildServer,
  bundleOptions,
  LAYOUT_WORKER,
  notices,
} from "@while-ls/common/scripts/bundle.mjs";
import { build } from "esbuild";

const server = buildServer();

rmSync("dist", { recursive: true, force: true });
const result = await build({
  ...bundleOptions(server),
  entryPoints: { main: "src/main.ts", style: "src/style.css", graphviz: LAYOUT_WORKER },
  format: "esm",
  charset: "utf8",
});
for (const name of ["worker.js", "server.wasm"])
  copyFileSync(join(server, name), join("dist", name));
copyFileSync("src/index.html", "dist/index.html");
writeFileSync(
  "dist/licences.txt",
  `${readFileSync("../../LICENSE", "utf8")}\n${notices([result])}`,
);
