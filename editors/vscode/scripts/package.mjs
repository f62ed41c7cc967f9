// Builds the one .vsix for all systems and the web: `npm run package [-- --out FILE]`.
import { copyFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { createVSIX } from "@vscode/vsce";

const { values } = parseArgs({ options: { out: { type: "string", default: "while-ls.vsix" } } });

await import("./build.mjs");
copyFileSync("../../LICENSE", "LICENSE");
await createVSIX({ packagePath: values.out, dependencies: false, allowMissingRepository: true });
