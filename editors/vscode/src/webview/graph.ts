import type { Model } from "../panel/messages";
import { blockId, type Block } from "@while-ls/common/protocol";
import { boxSizes, fillBox } from "./blockBox";
import { bringIntoView, reframe } from "./camera";
import { byId, showText } from "./dom";
import type { Frame } from "./iteration";
import { layOut, type Size } from "./layout";

const section = byId("graph", HTMLElement);
const viewport = byId("viewport", SVGGElement);
const notice = byId("no-graph", HTMLElement);

const nodes = new Map<string, SVGGElement>();
/** The blocks of the drawn flow graph. A DAG has none. */
let drawnBlocks: Block[] = [];
let newest: Model | undefined;

/** Draws the graph of `model`, unless a newer model arrives first. */
export async function drawGraph(model: Model): Promise<void> {
  const { graph, table, view } = model;
  newest = model;
  drawnBlocks = [];
  if ("reason" in graph) return showNoGraph(graph.reason);

  const isFlowGraph = view.kind === "cfg";
  const sizes = isFlowGraph ? boxSizes(table) : new Map<string, Size>();
  const reply = await layOut({ dot: graph.dot, sizes });
  if (!reply || model !== newest) return;
  if ("error" in reply) return showNoGraph(`This graph could not be drawn: ${reply.error}`);

  const svg = new DOMParser().parseFromString(reply.svg, "image/svg+xml");
  // Graphviz's tooltips are its internal node names.
  for (const title of svg.querySelectorAll("title")) title.remove();
  nodes.clear();
  for (const node of svg.querySelectorAll<SVGGElement>(".node")) {
    if (!graph.ids.includes(node.id)) continue;
    node.dataset.id = node.id;
    nodes.set(node.id, node);
  }
  viewport.replaceChildren(...svg.documentElement.children);
  if (isFlowGraph) drawnBlocks = table.blocks;
  section.hidden = false;
  showText(notice, undefined);
  reframe();
}

export function showSetsInGraph(frame: Frame): void {
  for (const block of drawnBlocks) {
    const node = nodes.get(blockId(block.label));
    if (node) fillBox(node, block, frame);
  }
}

export function panToNode(ids: string[]): void {
  const node = ids.map((id) => nodes.get(id)).find(Boolean);
  if (node) bringIntoView(node);
}

function showNoGraph(reason: string): void {
  nodes.clear();
  viewport.replaceChildren();
  section.hidden = true;
  showText(notice, reason);
}
