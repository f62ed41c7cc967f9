#!/usr/bin/env node
// The `while-ls` command. The WebAssembly runs in a worker, which is this file again: only there can
// it have a stack that is deep enough.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { isMainThread } from "node:worker_threads";
import { runCommand } from "./command";
import { serve } from "./stdio";
import { expandWildcards } from "./wildcards";
import { runWorker } from "./worker";

async function main(): Promise<void> {
  const module = await WebAssembly.compile(readFileSync(join(__dirname, "while-ls.wasm")));
  const given = process.argv.slice(2);
  const words = process.platform === "win32" ? given.flatMap(expandWildcards) : given;
  const status = words.join(" ") === "--stdio" ? undefined : await runCommand(module, words);
  if (status === undefined) serve(module);
  else process.exitCode = status;
}

if (isMainThread) {
  main().catch((error: unknown) => {
    console.error(`error: ${error instanceof Error ? error.message : String(error)}`);
    process.exitCode = 2;
  });
} else {
  runWorker();
}
