// The picture: a flow graph with its sets, or a DAG.
import { element, svgElement } from "../dom";
import { blockId } from "../protocol";
import { boxSizes, fillBox, type Arrangement } from "./blockBox";
import { Camera, MIN_READABLE_SCALE, scaleToFit } from "./camera";
import type { Frame } from "./iteration";
import type { Layouter, Size } from "./layout";
import type { Model } from "./messages";
import { isLong } from "./sets";

/** The textbooks' arrangement is kept while it is nearly at full size. */
const COMFORTABLE_SCALE = 0.95;
const PAN_PIXELS = 60;

interface Drawing extends Size {
  arrangement: Arrangement;
  svg: Element;
}

export class GraphView {
  private readonly viewport = svgElement("g");
  private readonly canvas = svgElement("svg", { id: "canvas" }, this.viewport);
  readonly element = element(
    "section",
    {
      id: "graph",
      tabindex: 0,
      role: "application",
      "aria-label": "Picture. Up and Down choose a node, and Enter shows its source.",
    },
    this.canvas,
  );
  readonly camera = new Camera(this.canvas, this.viewport);

  private model?: Model;
  private drawings: Drawing[] = [];
  /** What `drawings` were laid out from. Most edits and all steps leave it as it is. */
  private layoutKey = "";
  private shown?: Drawing;
  private boxes: ((frame: Frame) => void)[] = [];
  private readonly nodes = new Map<string, SVGGElement>();

  constructor(private readonly layouter: Layouter) {
    this.element.addEventListener("keydown", (event) => {
      if (!event.ctrlKey && !event.metaKey && this.move(event)) event.preventDefault();
    });
  }

  /** The nodes that stand for source text, in its order. */
  get ids(): string[] {
    return [...this.nodes.keys()];
  }

  /** Lays out `model`'s graph. Gives why there is none, or `undefined` if a newer one came first. */
  async layOut(model: Model): Promise<{ problem?: string } | undefined> {
    const { graph, table, view } = model;
    this.model = model;
    this.boxes = [];
    if ("reason" in graph) return this.clear(graph.reason);

    const isFlowGraph = view.kind === "cfg";
    const arrangements: Arrangement[] =
      isFlowGraph && !isLong(table) ? ["stacked", "beside"] : ["stacked"];
    const variants = arrangements.map((arrangement) =>
      isFlowGraph ? boxSizes(table, arrangement, this.font()) : new Map<string, Size>(),
    );
    const key = JSON.stringify([graph.dot, variants.map((sizes) => [...sizes])]);
    if (key !== this.layoutKey) {
      const reply = await this.layouter.layOut({ dot: graph.dot, variants, isLong: isLong(table) });
      if (!reply || model !== this.model) return undefined;
      if ("error" in reply) return this.clear(`This graph could not be drawn: ${reply.error}`);
      this.drawings = arrangements.map((form, index) => parse(reply.svgs[index] ?? "", form));
      this.layoutKey = key;
    }
    this.shown = undefined;
    return {};
  }

  /** Whether some arrangement is whole and legible in `room`. */
  fitsIn(room: Size): boolean {
    return this.drawings.some((drawing) => scaleToFit(drawing, room) >= MIN_READABLE_SCALE);
  }

  /** Shows the arrangement that suits the room there is. */
  arrange(): void {
    const room = this.canvas.getBoundingClientRect();
    const scale = (drawing: Drawing): number =>
      Math.min(scaleToFit(drawing, room), COMFORTABLE_SCALE);
    const legible = this.drawings.filter((drawing) => scale(drawing) >= MIN_READABLE_SCALE);
    const best = legible.toSorted((a, b) => scale(b) - scale(a))[0] ?? this.drawings[0];
    if (!best || room.width === 0) return;
    if (best !== this.shown) this.show(best);
    this.camera.reframe(this.viewport.querySelector("#start"));
  }

  showFrame(frame: Frame): void {
    for (const fill of this.boxes) fill(frame);
  }

  /** Marks these blocks, and the edge from each to the next. */
  showPath(labels: number[]): void {
    const ids = labels.map(blockId);
    const marked = new Set([...ids, ...ids.slice(1).map((id, index) => `${ids[index]}-${id}`)]);
    for (const part of this.viewport.querySelectorAll(".node, .edge")) {
      part.classList.toggle("on-path", marked.has(part.id));
    }
  }

  bringIntoView(ids: string[]): void {
    const node = ids.map((id) => this.nodes.get(id)).find(Boolean);
    if (node) this.camera.bringIntoView(node);
  }

  private show(drawing: Drawing): void {
    if (!this.model || "reason" in this.model.graph) return;
    this.shown = drawing;
    this.viewport.replaceChildren(...(drawing.svg.cloneNode(true) as Element).children);
    const drawn = new Map(
      [...this.viewport.querySelectorAll<SVGGElement>(".node")].map((node) => [node.id, node]),
    );
    this.nodes.clear();
    for (const id of this.model.graph.ids) {
      const node = drawn.get(id);
      if (!node) continue;
      node.dataset.id = id;
      this.nodes.set(id, node);
    }
    const font = this.font();
    const { table, view } = this.model;
    const blocks = view.kind === "cfg" ? table.blocks : [];
    this.boxes = blocks.flatMap((block) => {
      const node = this.nodes.get(blockId(block.label));
      return node ? [fillBox(node, block, table, drawing.arrangement, font)] : [];
    });
  }

  private clear(problem: string): { problem: string } {
    this.drawings = [];
    this.layoutKey = "";
    this.nodes.clear();
    this.viewport.replaceChildren();
    return { problem };
  }

  private font(): string {
    return getComputedStyle(this.canvas).fontFamily;
  }

  /** Whether the key was one that moves the picture. */
  private move({ key, shiftKey }: KeyboardEvent): boolean {
    const along = (less: string, more: string): number =>
      key === less ? PAN_PIXELS : key === more ? -PAN_PIXELS : 0;
    const right = along("ArrowLeft", "ArrowRight");
    const down = shiftKey ? along("ArrowUp", "ArrowDown") : 0;
    if (right || down) this.camera.pan(right, down);
    else if (key === "+" || key === "=") this.camera.zoom(1);
    else if (key === "-") this.camera.zoom(-1);
    else if (key === "0") this.camera.showAll();
    else return false;
    return true;
  }
}

function parse(source: string, arrangement: Arrangement): Drawing {
  const svg = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
  // Graphviz's tooltips are its internal node names.
  for (const title of svg.querySelectorAll("title")) title.remove();
  for (const edge of svg.querySelectorAll(".edge.corner")) labelCorner(edge);
  const [, , width = 0, height = 0] = (svg.getAttribute("viewBox") ?? "").split(" ").map(Number);
  return { arrangement, svg, width, height };
}

/** Writes a test's outcome or an operand's number outside the corner that the edge leaves by. */
function labelCorner(edge: Element): void {
  const path = edge.querySelector("path")?.getAttribute("d") ?? "";
  const numbers = path.match(/-?[\d.]+/g)?.map(Number) ?? [];
  const [x = 0, y = 0] = edge.classList.contains("back") ? numbers.slice(-2) : numbers;
  const isLeft = edge.classList.contains("sw");
  const text = /says-(\w+)/.exec(edge.classList.value)?.[1] ?? "";
  const place = { x: x + (isLeft ? -5 : 5), y: y - 3, "text-anchor": isLeft ? "end" : "start" };
  edge.append(svgElement("text", { ...place, "font-size": 11 }, text));
}
