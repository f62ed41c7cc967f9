// Stands between a client and the worker that runs the server, and hides that worker's death.
//
// WebAssembly can neither catch a panic nor stop a job. So after a trap, or when a job keeps an edit
// or a cancellation waiting, the worker is replaced, and the new one is told what the old one knew.
// It gets the documents and the open requests one at a time, so that a second trap names its cause.
import type { Order, Report } from "./engine";
import { type Id, Journal, type Message, parse } from "./journal";

/** How long a job may keep an edit, a cancellation or the end waiting. */
const PATIENCE_MS = 1500;
/** The bulk of all traffic, which needs no look inside. */
const PUBLISH = '{"jsonrpc":"2.0","method":"textDocument/publishDiagnostics"';

const INTERNAL_ERROR = -32603;
const CANCELLED = { code: -32800, message: "Canceled" };
const MODIFIED = { code: -32801, message: "the document has changed" };
const PULL_AGAIN = { ...MODIFIED, code: -32802, data: { retriggerRequest: true } };

export interface Worker {
  post(order: Order): void;
  terminate(): void;
}

export interface Options {
  module: WebAssembly.Module;
  startWorker(onReport: (report: Report) => void): Worker;
  onMessage(json: string): void;
  onExit(status: number): void;
}

interface Request {
  method: string;
  json: string;
  uri: string | undefined;
  /** Set once it is not worth asking again. */
  refusal?: object;
}

interface Batch {
  messages: string[];
  /** A job must not keep it waiting. */
  isUrgent?: boolean;
  /** With this, the batch runs alone, and is to blame for a trap. */
  onTrap?: (cause: string) => void;
}

export class Supervisor {
  private readonly journal = new Journal();
  private readonly requests = new Map<Id, Request>();
  /** Documents whose text makes the server trap. They stay out until they change. */
  private readonly quarantined = new Set<string>();
  private worker: Worker | undefined;
  private restarts = 0;
  private waiting: Batch[] = [];
  private unheard: Batch[] = [];
  private alone: Batch | undefined;
  private watchdog: ReturnType<typeof setTimeout> | undefined;
  /** Why the server can't even start. */
  private fatal: string | undefined;
  private isExiting = false;

  constructor(private readonly options: Options) {
    this.startWorker();
  }

  send(json: string): void {
    const message = parse(json);
    const { id, method } = message;
    if (method === undefined) return this.passReply(message, json);
    const uri = message.params?.textDocument?.uri;
    if (typeof id === "string" || typeof id === "number") {
      if (method === "shutdown") this.overtake(() => true);
      this.requests.set(id, { method, json, uri });
      if (this.fatal !== undefined) return this.fail(id, this.fatal);
      return this.enqueue({ messages: [json], isUrgent: method === "shutdown" });
    }
    this.journal.recordNotification(message, json);
    let isUrgent = (this.isExiting ||= method === "exit");
    if (method === "$/cancelRequest") {
      const request = this.requests.get(message.params?.id ?? "");
      if (request) [request.refusal, isUrgent] = [CANCELLED, true];
    } else if (uri !== undefined && /^textDocument\/did(Open|Change|Close)$/.test(method)) {
      this.overtake((request) => request.uri === uri);
      isUrgent = method !== "textDocument/didOpen";
      if (this.quarantined.delete(uri)) {
        this.publish(uri, []);
        return this.replay(uri);
      }
    }
    this.enqueue({ messages: [json], isUrgent });
  }

  dispose(): void {
    clearTimeout(this.watchdog);
    this.worker?.terminate();
    [this.worker, this.watchdog, this.alone] = [undefined, undefined, undefined];
    [this.waiting, this.unheard] = [[], []];
  }

  private startWorker(): void {
    const worker = this.options.startWorker((report) => {
      if (this.worker === worker) this.receive(report);
    });
    this.worker = worker;
    worker.post(this.options.module);
  }

  private receive(report: Report): void {
    switch (report.kind) {
      case "message":
        return this.passToClient(report.json);
      case "heard":
        this.unheard.shift();
        clearTimeout(this.watchdog);
        this.watchdog = undefined;
        return this.watch();
      case "idle":
        if (this.unheard.length === 0) this.alone = undefined;
        return this.flush();
      case "trap":
        this.alone?.onTrap?.(report.cause);
        return this.restart();
      case "exit":
        this.dispose();
        return this.options.onExit(report.status);
    }
  }

  private enqueue(batch: Batch): void {
    if (this.worker) this.waiting.push(batch);
    else if (this.isExiting) this.options.onExit(1);
    this.flush();
    if (batch.isUrgent) this.watch();
  }

  private flush(): void {
    while (!this.alone) {
      const batch = this.waiting.shift();
      if (!batch) return;
      if (batch.onTrap) this.alone = batch;
      this.unheard.push(batch);
      this.worker?.post(batch.messages);
    }
  }

  private watch(): void {
    const isUrgent = (batch: Batch): boolean => batch.isUrgent === true;
    if (this.unheard.some(isUrgent) || this.waiting.some(isUrgent)) {
      this.watchdog ??= setTimeout(() => this.restart(), PATIENCE_MS);
    }
  }

  private restart(): void {
    this.dispose();
    if (this.isExiting) return this.options.onExit(this.journal.isShutDown ? 0 : 1);
    if (this.fatal !== undefined) {
      for (const id of this.requests.keys()) this.fail(id, this.fatal);
      return;
    }
    this.restarts += 1;
    this.startWorker();
    const initialize = [...this.requests.values()].filter((it) => it.method === "initialize");
    const opening = this.journal.opening();
    this.enqueue({
      messages: opening.length > 0 ? opening : initialize.map((request) => request.json),
      onTrap: (cause) => (this.fatal = cause),
    });
    for (const uri of this.journal.documents.keys()) {
      if (!this.quarantined.has(uri)) this.replay(uri);
    }
    for (const [id, { method, json, refusal }] of this.requests) {
      if (refusal) this.answer(id, refusal);
      else if (method !== "initialize") {
        this.enqueue({ messages: [json], onTrap: (cause) => this.fail(id, cause) });
      }
    }
  }

  private replay(uri: string): void {
    const document = this.journal.documents.get(uri);
    if (!document) return;
    const { version } = document;
    const onTrap = (message: string): void => {
      if (this.journal.documents.get(uri) !== document || document.version !== version) return;
      this.quarantined.add(uri);
      const start = { line: 0, character: 0 };
      const range = { start, end: start };
      this.publish(uri, [{ range, severity: 1, source: "while-ls", message }], version);
    };
    this.enqueue({ messages: [...document.messages], onTrap });
  }

  private overtake(isAffected: (request: Request) => boolean): void {
    for (const request of this.requests.values()) {
      if (!isAffected(request) || request.method === "initialize") continue;
      request.refusal ??= request.method === "textDocument/diagnostic" ? PULL_AGAIN : MODIFIED;
    }
  }

  private passToClient(json: string): void {
    const message = json.startsWith(PUBLISH) ? {} : parse(json);
    const { id, method } = message;
    if (id === undefined || id === null) return this.options.onMessage(json);
    if (method === undefined) {
      const request = this.requests.get(id);
      // The client has had its answer to a message that was replayed.
      if (!request && this.restarts > 0) return;
      if (request && "result" in message) this.journal.recordAnswered(request.method, request.json);
      this.requests.delete(id);
      return this.options.onMessage(json);
    }
    if (this.restarts === 0) return this.options.onMessage(json);
    // Each worker counts its requests from 0, and the client keeps what the first one registered.
    if (method !== "client/registerCapability")
      this.tell({ ...message, id: `${this.restarts}/${id}` });
  }

  /** A reply to a worker that is gone is dropped. */
  private passReply(message: Message, json: string): void {
    if (this.restarts === 0 || message.id === undefined) return this.enqueue({ messages: [json] });
    const [restarts, id] = String(message.id).split("/").map(Number);
    if (restarts === this.restarts && id !== undefined) {
      this.enqueue({ messages: [JSON.stringify({ ...message, id })] });
    }
  }

  private fail(id: Id, message: string): void {
    this.answer(id, { code: INTERNAL_ERROR, message });
  }

  private answer(id: Id, error: object): void {
    if (this.requests.delete(id)) this.tell({ id, error });
  }

  private publish(uri: string, diagnostics: object[], version?: number): void {
    this.tell({ method: "textDocument/publishDiagnostics", params: { uri, version, diagnostics } });
  }

  private tell(message: object): void {
    this.options.onMessage(JSON.stringify({ jsonrpc: "2.0", ...message }));
  }
}
