// The inside of a flow graph's node: the block and its two sets. The page draws this itself, so
// that a step changes the sets without moving the graph.
import { svgElement } from "../dom";
import { blockId, SIDES, type Block, type Table } from "../protocol";
import { hasChanged, setAt, type Frame } from "./iteration";
import type { Size } from "./layout";
import { formatSet, isLong, setNodes } from "./sets";

/** Where the sets stand: above and below the block, or to its right, which needs less height. */
export type Arrangement = "stacked" | "beside";

const MAX_LINE_LENGTH = 36;
const CODE_FONT_SIZE = 13;
const SET_FONT_SIZE = 12;
const LINE_HEIGHT = 14;
const PADDING = 7;

const ruler = new OffscreenCanvas(1, 1).getContext("2d");

/** The room that each block needs for the widest set it ever has. */
export function boxSizes(table: Table, arrangement: Arrangement, font: string): Map<string, Size> {
  const { blocks, initial = [], steps = [] } = table;
  const setWidths = new Map<number, number>();
  for (const facts of [...blocks, ...initial, ...steps.flatMap((step) => step.changes)]) {
    for (const side of SIDES) {
      const width = measure(formatSet(facts[side], setLength(table)), SET_FONT_SIZE, font);
      setWidths.set(facts.label, Math.max(width, setWidths.get(facts.label) ?? 0));
    }
  }
  return new Map(
    blocks.map((block) => {
      const [code, sets] = [codeWidth(block, font), setWidths.get(block.label) ?? 0];
      const size =
        arrangement === "stacked"
          ? { width: Math.max(code, sets) + 2 * PADDING, height: 3 * LINE_HEIGHT + 4 }
          : { width: code + sets + 3 * PADDING, height: 2 * LINE_HEIGHT + 4 };
      return [blockId(block.label), size];
    }),
  );
}

/** Gives a function that writes a frame's sets into the node. */
export function fillBox(
  node: SVGGElement,
  block: Block,
  table: Table,
  arrangement: Arrangement,
  font: string,
): (frame: Frame) => void {
  const outline = node.querySelector<SVGGraphicsElement>("path, polygon");
  const box = outline?.getBBox() ?? new DOMRect();
  const isStacked = arrangement === "stacked";
  const line = (className: string, size: number, row: number, left: number): SVGTextElement =>
    svgElement("text", {
      class: className,
      x: box.x + (isStacked ? box.width / 2 : left),
      y: box.y + box.height / 2 + row * LINE_HEIGHT + size / 3,
      "font-size": size,
      "text-anchor": isStacked ? "middle" : "start",
    });

  const code = line("code", CODE_FONT_SIZE, 0, PADDING);
  const label = { class: "label", dy: -4, "font-size": SET_FONT_SIZE - 2 };
  code.append(codeOf(block), svgElement("tspan", label, String(block.label)));
  const sets = SIDES.map((side) => {
    const row = (side === "entry" ? -1 : 1) * (isStacked ? 1 : 0.5);
    return { side, text: line(side, SET_FONT_SIZE, row, codeWidth(block, font) + 2 * PADDING) };
  });
  const tooltip = svgElement("title");

  return (frame) => {
    for (const { side, text } of sets) {
      const piece = svgElement.bind(null, "tspan");
      text.replaceChildren(...setNodes(setAt(frame, block.label, side), setLength(table), piece));
      text.classList.toggle("changed", hasChanged(frame, block.label, side));
    }
    tooltip.textContent = SIDES.map(
      (side) => `${side}: ${formatSet(setAt(frame, block.label, side), 20 * MAX_LINE_LENGTH)}`,
    ).join("\n");
    node.classList.toggle("visited", frame.visited === block.label);
    // Added only now, so that the boxes are all measured before any of them changes.
    if (!code.isConnected) node.append(tooltip, code, ...sets.map(({ text }) => text));
  };
}

function setLength(table: Table): number {
  return isLong(table) ? MAX_LINE_LENGTH / 2 : MAX_LINE_LENGTH;
}

function codeWidth(block: Block, font: string): number {
  const label = measure(String(block.label), SET_FONT_SIZE - 2, font);
  return measure(codeOf(block), CODE_FONT_SIZE, font) + label;
}

function measure(text: string, size: number, font: string): number {
  if (!ruler) return text.length * size;
  ruler.font = `${size}px ${font}`;
  return ruler.measureText(text).width;
}

function codeOf({ text }: Block): string {
  const characters = Array.from(text);
  const isLong = characters.length > MAX_LINE_LENGTH;
  return `[${isLong ? characters.slice(0, MAX_LINE_LENGTH).join("") + "…" : text}]`;
}
