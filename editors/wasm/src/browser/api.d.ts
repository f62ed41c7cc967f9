export interface ServerOptions {
  /** Starts `worker.js`. It is called again after a trap, and to stop a long job. */
  worker: () => Worker;
  /** `server.wasm`. */
  wasm: WebAssembly.Module | BufferSource | Promise<WebAssembly.Module | BufferSource>;
  /** Takes one JSON-RPC message, without headers. */
  onMessage: (json: string) => void;
}

export interface Server {
  /** Messages that are sent before the module has loaded wait for it. */
  send(json: string): void;
  dispose(): void;
}

/** Runs the language server in a worker. If it can't start, each request fails with the cause. */
export function startServer(options: ServerOptions): Server;
