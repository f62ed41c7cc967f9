import { type CommandReport, startWorker } from "./worker";

/** Gives the exit status, or nothing if the words ask for the server. */
export function runCommand(
  module: WebAssembly.Module,
  words: string[],
): Promise<number | undefined> {
  const shown = new Int32Array(new SharedArrayBuffer(4));
  const worker = startWorker({ module, words, shown });
  return new Promise((resolve, reject) => {
    worker.on("error", reject);
    worker.on("message", (report: CommandReport) => {
      if (report.kind === "done") return resolve(report.status);
      if (report.kind === "trap") return reject(new Error(report.cause));
      (report.descriptor === 1 ? process.stdout : process.stderr).write(report.bytes, () => {
        Atomics.store(shown, 0, 1);
        Atomics.notify(shown, 0);
      });
    });
  });
}
