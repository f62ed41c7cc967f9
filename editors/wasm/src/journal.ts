// All that a new server must be told to stand where the last one stood.

export type Id = number | string;

/** A JSON-RPC message, as far as the supervisor looks into one. */
export interface Message {
  id?: Id;
  method?: string;
  params?: {
    uri?: string;
    processId?: unknown;
    id?: Id;
    textDocument?: { uri?: string; version?: number };
    contentChanges?: { range?: unknown }[];
  };
}

export function parse(json: string): Message {
  try {
    return Object(JSON.parse(json)) as Message;
  } catch {
    // The server says what is wrong with it.
    return {};
  }
}

export interface OpenDocument {
  version: number | undefined;
  /** Its `didOpen`, and the changes that make its text. */
  messages: string[];
}

export class Journal {
  readonly documents = new Map<string, OpenDocument>();
  /** Only the newest of each kind counts. */
  private readonly setUp = new Map<string, string>();

  /** The messages that precede the documents. */
  opening(): string[] {
    const first = this.setUp.get("initialize");
    const others = [...this.setUp.values()].filter((json) => json !== first);
    return first === undefined ? [] : [first, ...others];
  }

  /** For a request that the server has answered. */
  recordAnswered(method: string, json: string): void {
    if (method === "initialize" || method === "shutdown") this.setUp.set(method, json);
    if (method === "shutdown") this.documents.clear();
  }

  get isShutDown(): boolean {
    return this.setUp.has("shutdown");
  }

  recordNotification({ method, params }: Message, json: string): void {
    const { uri = "", version } = params?.textDocument ?? {};
    const document = this.documents.get(uri);
    if (method === "initialized" || method === "workspace/didChangeConfiguration") {
      this.setUp.set(method, json);
    } else if (method === "while-ls/projectFile") {
      this.setUp.set(`${method} ${params?.uri}`, json);
    } else if (method === "textDocument/didOpen") {
      this.documents.set(uri, { version, messages: [json] });
    } else if (method === "textDocument/didClose") {
      this.documents.delete(uri);
    } else if (method === "textDocument/didChange" && document) {
      const changes = params?.contentChanges;
      const replacesAll = Array.isArray(changes) && changes.some((change) => !change?.range);
      if (replacesAll) document.messages.length = 1;
      document.messages.push(json);
      document.version = version;
    }
  }
}
