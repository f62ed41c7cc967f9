// The connection to the server, which runs in a worker.
import { LSPClient, LSPPlugin, type LSPClientExtension } from "@codemirror/lsp-client";
import type { ChangeSpec } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { Range } from "@while-ls/common/protocol";
import { startServer } from "@while-ls/wasm";
import DOMPurify from "dompurify";

/** All that the server's Markdown needs. Nothing here can load, link or run anything. */
const HOVER_TAGS = "p code pre strong em br hr ul ol li table thead tbody tr th td sub sup";
/** The server stops long jobs by itself. */
const TIMEOUT_MS = 120_000;

export interface TextEdit {
  range: Range;
  newText: string;
}

export function connect(extensions: LSPClientExtension[]): LSPClient {
  const handlers = new Set<(json: string) => void>();
  const server = startServer({
    worker: () => new Worker("worker.js"),
    wasm: fetch("server.wasm").then((response) => response.arrayBuffer()),
    onMessage: (json) => handlers.forEach((handle) => handle(json)),
  });
  const client = new LSPClient({
    extensions,
    timeout: TIMEOUT_MS,
    initializationOptions: { pullDiagnostics: false },
    sanitizeHTML: (html) =>
      DOMPurify.sanitize(html, { ALLOWED_TAGS: HOVER_TAGS.split(" "), ALLOWED_ATTR: [] }),
  });
  return client.connect({
    send: (json) => server.send(json),
    subscribe: (handler) => void handlers.add(handler),
    unsubscribe: (handler) => void handlers.delete(handler),
  });
}

export function pluginOf(view: EditorView): LSPPlugin {
  const plugin = LSPPlugin.get(view);
  if (!plugin) throw new Error("The editor has lost its server. Reload the page.");
  return plugin;
}

/** A request about the editor's program as it is now. */
export function request<Result>(view: EditorView, method: string, params: object): Promise<Result> {
  const { client, uri } = pluginOf(view);
  client.sync();
  return client.request(method, { ...params, textDocument: { uri } });
}

/** The same, but with no answer if it failed or the text has changed meanwhile. */
export async function query<Result>(
  view: EditorView,
  method: string,
  params: object,
): Promise<Result | undefined> {
  const { doc } = view.state;
  const result = await request<Result | null>(view, method, params).catch(() => null);
  return view.state.doc === doc ? (result ?? undefined) : undefined;
}

export function toRange(view: EditorView, { from, to }: { from: number; to: number }): Range {
  const plugin = pluginOf(view);
  return { start: plugin.toPosition(from), end: plugin.toPosition(to) };
}

export function fromRange(view: EditorView, { start, end }: Range): { from: number; to: number } {
  const { doc } = view.state;
  const offset = ({ line, character }: Range["start"]): number =>
    line < doc.lines
      ? Math.min(doc.line(line + 1).from + character, doc.line(line + 1).to)
      : doc.length;
  return { from: offset(start), to: offset(end) };
}

export function toChanges(view: EditorView, edits: TextEdit[]): ChangeSpec {
  return edits.map(({ range, newText }) => ({ ...fromRange(view, range), insert: newText }));
}
