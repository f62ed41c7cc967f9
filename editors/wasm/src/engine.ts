// The inside of a worker: it feeds the server, and runs its jobs one at a time.
import { describeTrap } from "./system";

/** The first order is the module to run. Each later one is a batch of messages. */
export type Order = WebAssembly.Module | string[];

export type Report =
  | { kind: "message"; json: string }
  /** Another batch has been read. */
  | { kind: "heard" }
  /** All that the batches so far have asked for is done. */
  | { kind: "idle" }
  | { kind: "trap"; cause: string }
  | { kind: "exit"; status: number };

export interface WasmServer {
  receive(message: string): number | undefined;
  work(): number | undefined;
  takeMessages(): string[];
}

export interface Surroundings {
  instantiate(module: WebAssembly.Module): WasmServer;
  report(report: Report): void;
  /** Calls back once the orders that are waiting have been delivered. */
  soon(callback: () => void): void;
}

/** Gives the function that takes the orders. */
export function createEngine(surroundings: Surroundings): (order: Order) => void {
  let server: WasmServer | undefined;
  let alarm: ReturnType<typeof setTimeout> | undefined;
  let isBusy = false;

  function guarded(action: () => void): void {
    try {
      action();
    } catch (error) {
      server = undefined;
      surroundings.report({ kind: "trap", cause: describeTrap(error) });
    }
  }

  function deliver(): void {
    for (const json of server?.takeMessages() ?? []) surroundings.report({ kind: "message", json });
  }

  function wake(): void {
    clearTimeout(alarm);
    if (!isBusy) surroundings.soon(() => guarded(work));
    isBusy = true;
  }

  function work(): void {
    isBusy = false;
    if (!server) return;
    const delay = server.work();
    deliver();
    if (delay === 0) return wake();
    surroundings.report({ kind: "idle" });
    if (delay !== undefined) alarm = setTimeout(wake, delay);
  }

  function receive(batch: string[]): void {
    for (const message of batch) {
      const status = server?.receive(message);
      deliver();
      if (status !== undefined) return surroundings.report({ kind: "exit", status });
    }
    surroundings.report({ kind: "heard" });
    wake();
  }

  return (order) =>
    guarded(() => {
      if (!Array.isArray(order)) server = surroundings.instantiate(order);
      else if (server) receive(order);
    });
}
