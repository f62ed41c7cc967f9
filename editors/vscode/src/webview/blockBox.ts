// The inside of a flow graph's node: the entry set, the block, and the exit set. The page draws
// this itself, so that a step changes the sets without moving the graph.
import { blockId, type Block, type Table } from "@while-ls/common/protocol";
import { svgElement } from "./dom";
import { formatSet, hasChanged, setAt, SIDES, type Frame } from "./iteration";
import type { Size } from "./layout";

const MAX_LINE_LENGTH = 48;
const CODE_FONT_SIZE = 13;
const SMALL_FONT_SIZE = 11;
const LINE_HEIGHT = 15;
const PADDING = 10;

const ruler = new OffscreenCanvas(1, 1).getContext("2d");

/** The room that each block needs for the widest set it ever has. */
export function boxSizes({ blocks, initial = [], steps = [] }: Table): Map<string, Size> {
  const family = getComputedStyle(document.body).getPropertyValue("--vscode-editor-font-family");
  const measure = (text: string, size: number): number => {
    if (!ruler) return text.length * size;
    ruler.font = `${size}px ${family}`;
    return ruler.measureText(text).width;
  };

  const widths = new Map(
    blocks.map((block) => [block.label, measure(codeOf(block) + block.label, CODE_FONT_SIZE)]),
  );
  for (const facts of [...blocks, ...initial, ...steps.flatMap((step) => step.changes)]) {
    for (const side of SIDES) {
      const width = measure(formatSet(facts[side], MAX_LINE_LENGTH), SMALL_FONT_SIZE);
      widths.set(facts.label, Math.max(width, widths.get(facts.label) ?? 0));
    }
  }
  const height = 3 * LINE_HEIGHT + PADDING / 2;
  return new Map(
    [...widths].map(([label, width]) => [blockId(label), { width: width + 2 * PADDING, height }]),
  );
}

export function fillBox(node: SVGGElement, block: Block, frame: Frame): void {
  const outline = node.querySelector<SVGGraphicsElement>("path, polygon");
  if (!outline) return;
  const box = outline.getBBox();
  const line = (row: number, className: string, size: number, content: string): SVGTextElement => {
    const text = svgElement("text", {
      class: className,
      x: box.x + box.width / 2,
      y: box.y + box.height / 2 + row * LINE_HEIGHT + size / 3,
      "font-size": size,
      "text-anchor": "middle",
    });
    text.textContent = content;
    return text;
  };

  const code = line(0, "code", CODE_FONT_SIZE, codeOf(block));
  const label = svgElement("tspan", { class: "label", dy: -4, "font-size": SMALL_FONT_SIZE - 1 });
  code.appendChild(label).textContent = String(block.label);

  const sets = SIDES.map((side) => {
    const content = formatSet(setAt(frame, block.label, side), MAX_LINE_LENGTH);
    const text = line(side === "entry" ? -1 : 1, side, SMALL_FONT_SIZE, content);
    text.classList.toggle("changed", hasChanged(frame, block.label, side));
    return text;
  });

  const tooltip = svgElement("title");
  tooltip.textContent = SIDES.map(
    (side) => `${side}: ${formatSet(setAt(frame, block.label, side), 10 * MAX_LINE_LENGTH)}`,
  ).join("\n");

  node.classList.toggle("visited", frame.visited === block.label);
  node.replaceChildren(tooltip, outline, code, ...sets);
}

function codeOf({ text }: Block): string {
  const characters = Array.from(text);
  const isLong = characters.length > MAX_LINE_LENGTH;
  return `[${isLong ? characters.slice(0, MAX_LINE_LENGTH).join("") + "…" : text}]`;
}
