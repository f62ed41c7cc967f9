import type { Report } from "../engine";
import { parse } from "../journal";
import { Supervisor } from "../supervisor";
import type { Server, ServerOptions } from "./api";

export function startServer(options: ServerOptions): Server {
  const started = supervise(options);
  const refuse = (json: string, error: unknown): void => {
    const { id, method } = parse(json);
    if (id === undefined || method === undefined) return;
    const message = `while-ls could not be loaded: ${String(error)}`;
    options.onMessage(JSON.stringify({ jsonrpc: "2.0", id, error: { code: -32603, message } }));
  };
  return {
    send: (json) =>
      void started.then(
        (supervisor) => supervisor.send(json),
        (error) => refuse(json, error),
      ),
    dispose: () => void started.then((supervisor) => supervisor.dispose()),
  };
}

async function supervise({ worker, wasm, onMessage }: ServerOptions): Promise<Supervisor> {
  const loaded = await wasm;
  const isCompiled = loaded instanceof WebAssembly.Module;
  return new Supervisor({
    module: isCompiled ? loaded : await WebAssembly.compile(loaded),
    startWorker(onReport) {
      const started = worker();
      started.onmessage = (event: MessageEvent<Report>) => onReport(event.data);
      started.onerror = (event) => {
        onReport({ kind: "trap", cause: `the worker of while-ls failed: ${event.message}` });
      };
      return { post: (order) => started.postMessage(order), terminate: () => started.terminate() };
    },
    onMessage,
    onExit: () => undefined,
  });
}
