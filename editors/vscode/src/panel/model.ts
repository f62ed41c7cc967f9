import * as vscode from "vscode";
import { messageOf } from "@while-ls/common/errors";
import { blockId, type Range, type Result } from "@while-ls/common/protocol";
import type { Server } from "../server";
import type { Graph, Model, View } from "./messages";

/** Past this, Graphviz takes seconds and nobody can read the picture. */
const MAX_GRAPH_NODES = 300;
/** Sets grow with the program, so a table grows with its square. */
const MAX_TABLE_ROWS = 2000;

export interface Snapshot {
  model: Model;
  /** Where each table row and graph node stands in the source, by id. */
  ranges: Map<string, vscode.Range>;
}

/** Asks the server for all that the panel shows. Throws a message fit to show. */
export async function loadSnapshot(
  server: Server,
  document: vscode.TextDocument,
  view: View,
): Promise<Snapshot> {
  // The bare flow graph is cheap, and tells whether the table is worth asking for.
  const cfg = await server.request("graph", document, { kind: "cfg" });
  if (cfg.nodes.length > MAX_TABLE_ROWS) {
    throw new Error(
      `This program is too large to draw or list: it has ${cfg.nodes.length} blocks, and the ` +
        `panel shows up to ${MAX_TABLE_ROWS}. Hover over a block, or use "while-ls analyze".`,
    );
  }

  const { analysis, strategy, trace } = view;
  const [table, drawing] = await Promise.all([
    server.request("analyze", document, { analysis, strategy, trace }),
    view.kind === "cfg" ? cfg : server.request("graph", document, { kind: "dag" }).catch(messageOf),
  ]);

  const ranges = new Map(table.blocks.map(({ label, range }) => [blockId(label), toRange(range)]));
  for (const { id, range } of typeof drawing === "string" ? [] : drawing.nodes) {
    ranges.set(id, toRange(range));
  }
  const uri = document.uri.toString();
  return { model: { uri, view, graph: toGraph(drawing), table: table.content }, ranges };
}

function toGraph(drawing: Result<"graph"> | string): Graph {
  if (typeof drawing === "string") return { reason: drawing };
  if (drawing.nodes.length > MAX_GRAPH_NODES) {
    return {
      reason:
        `This graph is too large to draw: it has ${drawing.nodes.length} nodes, and the panel ` +
        `draws up to ${MAX_GRAPH_NODES}. "while-ls graph" writes it as DOT.`,
    };
  }
  return { dot: drawing.content, ids: drawing.nodes.map((node) => node.id) };
}

function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** The ids under the cursor; between blocks, those of the nearest block on the same line. */
export function idsAt({ ranges }: Snapshot, cursor: vscode.Position): string[] {
  const onLine = [...ranges].filter(
    ([, { start, end }]) => start.line <= cursor.line && cursor.line <= end.line,
  );
  const distance = (range: vscode.Range): number => {
    if (range.contains(cursor)) return 0;
    const edge = cursor.isBefore(range.start) ? range.start : range.end;
    return Math.abs(edge.character - cursor.character);
  };
  const nearest = Math.min(...onLine.map(([, range]) => distance(range)));
  return onLine.filter(([, range]) => distance(range) === nearest).map(([id]) => id);
}
