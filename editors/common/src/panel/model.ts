import { messageOf } from "../errors";
import {
  blockId,
  type Ask,
  type Position,
  type Range,
  type Result,
  type RunParameters,
  type Table,
} from "../protocol";
import type { Graph, Model, Run, View } from "./messages";

/** Past this, Graphviz takes seconds and nobody can read the picture. */
const MAX_GRAPH_NODES = 500;
/** Sets grow with the program, so a table grows with its square. */
const MAX_TABLE_ROWS = 2000;
/** More than a trace holds, and few enough to run again at each edit. */
const MAX_RUN_STEPS = 100_000;

export interface Snapshot {
  model: Model;
  /** Where each table row and graph node stands in the source, by id. */
  ranges: Map<string, Range>;
}

/** Asks the server for all that the panel shows. Throws a message fit to show. */
export async function loadSnapshot(ask: Ask, uri: string, view: View): Promise<Snapshot> {
  // Without a DAG or a run to show, the last picture is the better one.
  const aroundErrors = view.kind === "cfg" && view.run?.uri !== uri;
  // The bare flow graph is cheap, and tells whether the table is worth asking for.
  const cfg = await ask("graph", { kind: "cfg", aroundErrors });
  if (cfg.nodes.length > MAX_TABLE_ROWS) {
    throw new Error(
      `This program is too large to draw or list: it has ${cfg.nodes.length} blocks, and the ` +
        `panel shows up to ${MAX_TABLE_ROWS}. Hover over a block, or use "while-ls analyze".`,
    );
  }

  const { analysis, strategy, trace } = view;
  const [table, drawing, run] = await Promise.all([
    ask("analyze", { analysis, strategy, trace, aroundErrors }),
    view.kind === "cfg" ? cfg : ask("graph", { kind: "dag" }).catch(messageOf),
    view.run?.uri === uri ? traceRun(ask, view.run.parameters) : undefined,
  ]);

  const ranges = new Map(table.blocks.map(({ label, range }) => [blockId(label), range]));
  for (const { id, range } of typeof drawing === "string" ? [] : drawing.nodes) {
    ranges.set(id, range);
  }
  const { content, liveAtEnd, firstError } = table;
  const graph = toGraph(drawing);
  const model = { uri, view, graph, table: content as Table, liveAtEnd, firstError, run };
  return { model, ranges };
}

async function traceRun(ask: Ask, parameters: RunParameters): Promise<Run> {
  const result = await ask("run", { ...parameters, trace: true, maxSteps: MAX_RUN_STEPS });
  return { ...result, inputs: parameters.inputs };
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

/** The ids under the cursor; between blocks, those of the nearest block on the same line. */
export function idsAt({ ranges }: Snapshot, cursor: Position): string[] {
  const onLine = [...ranges].filter(
    ([, { start, end }]) => start.line <= cursor.line && cursor.line <= end.line,
  );
  const distance = ({ start, end }: Range): number => {
    const before = cursor.line === start.line ? start.character - cursor.character : 0;
    const after = cursor.line === end.line ? cursor.character - end.character : 0;
    return Math.max(before, after, 0);
  };
  const nearest = Math.min(...onLine.map(([, range]) => distance(range)));
  return onLine.filter(([, range]) => distance(range) === nearest).map(([id]) => id);
}
