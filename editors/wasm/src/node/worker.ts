// Both ends of starting a worker, which runs either one command or the server.
import { Worker, parentPort, workerData } from "node:worker_threads";
import { Server, initSync, runCommand } from "../../generated/node/bindings";
import { type Order, createEngine } from "../engine";
import { bareSystem, describeTrap } from "../system";
import { files } from "./files";
import { createStreams } from "./streams";

export interface Command {
  module: WebAssembly.Module;
  words: string[];
  /** The main thread sets its cell to 1 when it has shown a text. */
  shown: Int32Array;
}

export type CommandReport =
  | { kind: "show"; descriptor: number; bytes: Uint8Array }
  | { kind: "done"; status: number | undefined }
  | { kind: "trap"; cause: string };

export function startWorker(command?: Command): Worker {
  // With streams of its own, a worker leaves those of the process in blocking mode.
  const streams = { stdout: true, stderr: true };
  const resourceLimits = { stackSizeMb: 64 };
  return new Worker(__filename, { workerData: command, resourceLimits, ...streams });
}

export function runWorker(): void {
  const command = workerData as Command | undefined;
  if (command) return runOneCommand(command);
  const take = createEngine({
    instantiate(module) {
      initSync({ module });
      return new Server({ ...bareSystem, ...files });
    },
    report: (report) => parentPort?.postMessage(report),
    soon: (callback) => void setImmediate(callback),
  });
  parentPort?.on("message", (order: Order) => take(order));
}

function runOneCommand({ module, words, shown }: Command): void {
  const report = (report: CommandReport): void => parentPort?.postMessage(report);
  const streams = createStreams((descriptor, bytes) => {
    Atomics.store(shown, 0, 0);
    // A view would take all of the WebAssembly's memory along.
    report({ kind: "show", descriptor, bytes: bytes.slice() });
    Atomics.wait(shown, 0, 0);
  });
  try {
    initSync({ module });
    const status = runCommand({ ...bareSystem, ...files, ...streams }, ["while-ls", ...words]);
    report({ kind: "done", status });
  } catch (error) {
    report({ kind: "trap", cause: describeTrap(error) });
  }
}
