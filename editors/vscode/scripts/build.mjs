// Bundles the extension and its panel into dist/, with the licences of all that is bundled.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const common = { bundle: true, minify: true, metafile: true, outdir: "dist", logLevel: "warning" };

rmSync("dist", { recursive: true, force: true });
const results = await Promise.all([
  build({
    ...common,
    entryPoints: ["src/extension.ts"],
    platform: "node",
    target: "node20",
    external: ["vscode"],
  }),
  build({
    ...common,
    entryPoints: {
      panel: "src/webview/main.ts",
      style: "src/webview/style.css",
      graphviz: "../common/src/panel/layoutWorker.ts",
    },
    format: "esm",
    target: "es2022",
  }),
]);

const inputs = results.flatMap((result) => Object.keys(result.metafile.inputs));
const packages = new Set(
  inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []),
);
writeFileSync("dist/ThirdPartyNotices.txt", [...packages].sort().map(notice).join("\n\n"));

/** @param {string} folder */
function notice(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return `==== ${name} ${version} ====\n\n${name === "@viz-js/viz" ? vizLicence() : licence(folder)}`;
}

/** @param {string} folder */
function licence(folder) {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (!file) throw new Error(`${folder} is bundled, but has no licence file`);
  return readFileSync(join(folder, file), "utf8");
}

// Viz.js ships no licence file, for itself or for what it contains.
function vizLicence() {
  const mit = licence("../..");
  const terms = mit.slice(mit.indexOf("Permission is hereby granted"));
  return `${readFileSync("scripts/graphviz-notice.txt", "utf8")}\n${terms}`;
}
