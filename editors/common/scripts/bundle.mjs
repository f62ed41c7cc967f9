// What the builds of the extension and of the playground share.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const editors = fileURLToPath(new URL("../..", import.meta.url));

export const LAYOUT_WORKER = join(editors, "common/src/panel/layoutWorker.ts");

/** The folder of the server as WebAssembly: a fresh build, unless WHILE_LS_WASM names one. */
export function buildServer() {
  if (process.env.WHILE_LS_WASM) return resolve(process.env.WHILE_LS_WASM);
  execFileSync("bash", [join(editors, "wasm/build")], { stdio: "inherit" });
  return join(editors, "wasm/dist");
}

/**
 * @param {string} server
 * @returns {import("esbuild").BuildOptions}
 */
export function bundleOptions(server) {
  return {
    bundle: true,
    minify: true,
    metafile: true,
    target: "es2022",
    outdir: "dist",
    logLevel: "warning",
    define: { EXAMPLES: JSON.stringify(examples()) },
    alias: { "@while-ls/wasm": join(server, "browser.js") },
  };
}

function examples() {
  const folder = join(editors, "../examples");
  const names = readdirSync(folder).filter((name) => /\.(while|slc)$/.test(name));
  return Object.fromEntries(
    names.sort().map((name) => [name, readFileSync(join(folder, name), "utf8")]),
  );
}

/**
 * The licences of all packages in these bundles.
 * @param {import("esbuild").BuildResult[]} results
 */
export function notices(results) {
  const inputs = results.flatMap((result) => Object.keys(result.metafile.inputs));
  const packages = new Set(
    inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []),
  );
  return [...packages].sort().map(notice).join("\n\n");
}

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
  const mit = licence(join(editors, ".."));
  const terms = mit.slice(mit.indexOf("Permission is hereby granted"));
  return `${readFileSync(new URL("graphviz-notice.txt", import.meta.url), "utf8")}\n${terms}`;
}
