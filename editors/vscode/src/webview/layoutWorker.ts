// Runs Graphviz away from the page, which must stay responsive while a large graph is laid out.
import { instance, type Viz } from "@viz-js/viz";
import { messageOf } from "@while-ls/common/errors";
import type { LayoutReply, LayoutRequest } from "./layout";

const POINTS_PER_INCH = 72;
const OPTIONS = { format: "svg", graphAttributes: { bgcolor: "transparent" } };

const graphviz = instance();

self.onmessage = async ({ data }: MessageEvent<LayoutRequest>) => {
  let reply: LayoutReply;
  try {
    const viz = await graphviz;
    reply = { svg: viz.renderString(withEmptyBoxes(viz, data), OPTIONS) };
  } catch (error) {
    reply = { error: messageOf(error) };
  }
  self.postMessage(reply);
};

/** Turns the nodes that have a size into empty boxes of that size, for the page to fill. */
function withEmptyBoxes(viz: Viz, { dot, sizes }: LayoutRequest): string {
  if (sizes.size === 0) return dot;
  // The protocol fixes the ids of nodes, not their names. The cheapest engine tells us those.
  const parsed = viz.renderString(dot, { format: "dot_json", engine: "patchwork" });
  const { objects = [] } = JSON.parse(parsed) as { objects?: { name: string; id?: string }[] };
  const overrides = objects.flatMap(({ name, id }) => {
    const size = sizes.get(id ?? "");
    if (!size) return [];
    return (
      `${JSON.stringify(name)} [label="" fixedsize=true ` +
      `width=${size.width / POINTS_PER_INCH} height=${size.height / POINTS_PER_INCH}];`
    );
  });
  const body = dot.slice(0, dot.lastIndexOf("}"));
  return `${body}\nranksep=0.2;\n${overrides.join("\n")}\n}`;
}
