// Serves the protocol on the standard streams.
import { parse } from "../journal";
import { Supervisor } from "../supervisor";
import { FrameReader, frame } from "./frames";
import { startWorker } from "./worker";

const EXIT = JSON.stringify({ jsonrpc: "2.0", method: "exit" });
const NO_HEADER = JSON.stringify({
  jsonrpc: "2.0",
  id: null,
  error: { code: -32700, message: "expected a `Content-Length` header with a number of bytes" },
});
const PARENT_INTERVAL_MS = 500;

export function serve(module: WebAssembly.Module): void {
  const write = (json: string): void => void process.stdout.write(frame(json));
  const supervisor = new Supervisor({
    module,
    startWorker(onReport) {
      const worker = startWorker();
      worker.on("message", onReport);
      worker.on("error", (error) => onReport({ kind: "trap", cause: String(error) }));
      return {
        post: (order) => worker.postMessage(order),
        terminate: () => void worker.terminate(),
      };
    },
    onMessage: write,
    onExit: (status) => void process.stdout.write("", () => process.exit(status)),
  });

  const frames = new FrameReader();
  let isWatching = false;
  process.stdout.on("error", () => process.exit(1));
  process.stdin.on("end", () => supervisor.send(EXIT));
  process.stdin.on("data", (chunk: Buffer) => {
    try {
      for (const json of frames.push(chunk)) {
        if (json === undefined) write(NO_HEADER);
        else supervisor.send(json);
        isWatching ||= watchParent(json ?? "");
      }
    } catch (error) {
      console.error(`while-ls: ${(error as Error).message}`);
      process.exit(1);
    }
  });
}

/** Ends the server with the editor, if this is the message that names it. */
function watchParent(json: string): boolean {
  const { method, params } = parse(json);
  const id = params?.processId;
  if (method === "initialize" && typeof id === "number" && id > 0) {
    setInterval(() => hasEnded(id) && process.exit(1), PARENT_INTERVAL_MS);
  }
  return method === "initialize";
}

function hasEnded(id: number): boolean {
  try {
    // Signal 0 only asks.
    process.kill(id, 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}
