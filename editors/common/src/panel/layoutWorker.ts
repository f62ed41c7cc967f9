// Runs Graphviz away from the page, which must stay responsive while a large graph is laid out.
import { instance, type Graph } from "@viz-js/viz";
import { messageOf } from "../errors";
import type { LayoutReply, LayoutRequest, Size } from "./layout";

const POINTS_PER_INCH = 72;
const KEPT = ["id", "label", "shape", "style", "color", "fontcolor", "peripheries", "constraint"];
const FONT = { fontname: "Courier", fontsize: 12 };
/** The corner that an edge leaves by, so that a test's outcomes and operands never swap sides. */
const CORNERS: Record<string, string> = { true: "sw", false: "se", "1": "sw", "2": "se" };

type Attributes = Record<string, string>;
type Edge = Attributes & { tail: number; head: number };

/** Graphviz's `dot_json`. The subgraphs are the first objects. */
interface Parsed {
  _subgraph_cnt: number;
  objects?: (Attributes & { name: string; nodes?: number[] })[];
  edges?: Edge[];
}

const graphviz = instance();

self.onmessage = async ({ data }: MessageEvent<LayoutRequest>) => {
  let reply: LayoutReply;
  try {
    const viz = await graphviz;
    // Graphviz parses only in order to lay out, so this takes its cheapest engine.
    const json = viz.renderString(data.dot, { format: "dot_json", engine: "osage" });
    const parsed = JSON.parse(json) as Parsed;
    const draw = (sizes: Map<string, Size>): string =>
      viz.renderString(restyle(parsed, sizes, data.isLong), { format: "svg" });
    reply = { svgs: data.variants.map(draw) };
  } catch (error) {
    reply = { error: messageOf(error) };
  }
  self.postMessage(reply);
};

/** The server's graph, drawn tight, with an empty box for each node that has a size. */
function restyle(parsed: Parsed, sizes: Map<string, Size>, isLong: boolean): Graph {
  const { objects = [], edges: all = [], _subgraph_cnt: clusterCount } = parsed;
  // Each procedure is laid out by its own edges.
  const crossing = all.filter((edge) => edge.class === "call" || edge.class === "return");
  const edges = all.filter((edge) => !crossing.includes(edge));
  const nameOf = (index: number): string => objects[index]?.name ?? "";
  const idOf = (index: number): string => objects[index]?.id ?? "";
  const isFlowGraph = sizes.size > 0;
  const outgoing = new Map<number, Edge[]>();
  for (const edge of edges) outgoing.set(edge.tail, [...(outgoing.get(edge.tail) ?? []), edge]);
  const back = isFlowGraph ? backEdges(outgoing) : new Set<Edge>();
  const forward = edges.filter((edge) => !back.has(edge));

  const cornerOf = ({ tail, label = "" }: Edge): string | undefined =>
    outgoing.get(tail)?.length === 2 ? CORNERS[label.trim()] : undefined;
  const styleOf = (edge: Edge): Attributes => ({
    ...kept(edge),
    id: `${idOf(edge.tail)}-${idOf(edge.head)}`,
    // The page writes such a label at its corner. With a rank of its own, it would be ordered
    // instead of the edge's head.
    ...(cornerOf(edge) && {
      label: "",
      class: `corner ${cornerOf(edge)} says-${edge.label?.trim()}${back.has(edge) ? " back" : ""}`,
    }),
  });
  // What follows a loop stands below its body, not beside it, so that the graph stays narrow.
  const exitsBelow = (loop: Edge): NonNullable<Graph["edges"]> =>
    (outgoing.get(loop.head) ?? [])
      .filter((exit) => exit.label?.trim() === "false" && !back.has(exit))
      .map((exit) => ({
        tail: nameOf(loop.tail),
        head: nameOf(exit.head),
        attributes: { style: "invis", weight: 0 },
      }));

  return {
    graphAttributes: {
      ...FONT,
      bgcolor: "transparent",
      ordering: "out",
      nodesep: 0.25,
      ranksep: isFlowGraph ? 0.2 : 0.35,
      pad: 0.02,
    },
    nodeAttributes: { ...FONT, width: 0.4, height: 0.35 },
    edgeAttributes: { ...FONT, fontsize: 11, arrowsize: 0.55 },
    nodes: objects.slice(clusterCount).map((node) => {
      const size = sizes.get(node.id ?? "");
      const box = size && {
        label: "",
        fixedsize: true,
        width: size.width / POINTS_PER_INCH,
        height: size.height / POINTS_PER_INCH,
      };
      const point = node.shape === "point" && { width: 0.1, height: 0.1 };
      return { name: node.name, attributes: { ...kept(node), ...point, ...box } };
    }),
    // A loop's way back comes first, and so runs left of the body, where it crosses nothing.
    edges: [
      ...[...back].map((edge) => {
        const attributes = { ...styleOf(edge), dir: "back", tailport: "w" };
        const headport = cornerOf(edge) ?? "w";
        const [tail, head] = [nameOf(edge.head), nameOf(edge.tail)];
        return { tail, head, attributes: { ...attributes, headport } };
      }),
      ...forward.map((edge) => {
        const attributes = { ...styleOf(edge), tailport: cornerOf(edge) ?? "" };
        return { tail: nameOf(edge.tail), head: nameOf(edge.head), attributes };
      }),
      ...crossing.map((edge) => {
        const attributes = { ...styleOf(edge), class: "crossing", constraint: false };
        return { tail: nameOf(edge.tail), head: nameOf(edge.head), attributes };
      }),
      ...(isLong ? [...back].flatMap(exitsBelow) : []),
    ],
    subgraphs: objects.slice(0, clusterCount).map(({ name, label = "", nodes = [] }) => ({
      name,
      graphAttributes: { label, labeljust: "l", style: "rounded" },
      nodes: nodes.map((index) => ({ name: nameOf(index) })),
    })),
  };
}

/** The edges that close a cycle, in a depth-first search that takes the nodes in their order. */
function backEdges(outgoing: Map<number, Edge[]>): Set<Edge> {
  const back = new Set<Edge>();
  const isOpen = new Map<number, boolean>();
  const visit = (node: number): void => {
    if (isOpen.has(node)) return;
    isOpen.set(node, true);
    for (const edge of outgoing.get(node) ?? []) {
      if (isOpen.get(edge.head)) back.add(edge);
      else visit(edge.head);
    }
    isOpen.set(node, false);
  };
  [...outgoing.keys()].sort((a, b) => a - b).forEach(visit);
  return back;
}

function kept(attributes: Attributes): Attributes {
  return Object.fromEntries(Object.entries(attributes).filter(([key]) => KEPT.includes(key)));
}
