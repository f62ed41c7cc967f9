import { blockId, type Block, type FactSet } from "@while-ls/common/protocol";
import { byId } from "./dom";
import { hasChanged, setAt, setPieces, SIDES, type Frame } from "./iteration";

const MAX_CELL_LENGTH = 400;

const table = byId("table", HTMLTableElement);

const toggle = byId("toggle-table", HTMLButtonElement);
toggle.addEventListener("click", () => {
  toggle.ariaPressed = String(toggle.ariaPressed !== "true");
});

export function showTable(blocks: Block[], frame: Frame): void {
  const transfer = (["kill", "gen"] as const).filter((key) => blocks.some((block) => block[key]));

  const head = document.createElement("thead");
  const headings = head.insertRow();
  for (const title of ["label", "block", ...SIDES, ...transfer]) {
    headings.appendChild(document.createElement("th")).textContent = title;
  }

  const body = document.createElement("tbody");
  for (const block of blocks) {
    const row = body.insertRow();
    row.dataset.id = blockId(block.label);
    row.tabIndex = 0;
    row.classList.toggle("visited", frame.visited === block.label);
    addCell(row, "label", String(block.label));
    addCell(row, "code", block.text);
    for (const side of SIDES) {
      const cell = addSet(row, side, setAt(frame, block.label, side));
      cell.classList.toggle("changed", hasChanged(frame, block.label, side));
    }
    for (const key of transfer) addSet(row, key, block[key] ?? []);
  }
  table.replaceChildren(head, body);
}

export function scrollToRow(ids: string[]): void {
  const row = [...table.rows].find(({ dataset }) => dataset.id && ids.includes(dataset.id));
  row?.cells[0]?.scrollIntoView({ block: "nearest" });
}

function addCell(row: HTMLTableRowElement, className: string, text: string): HTMLElement {
  return Object.assign(row.insertCell(), { className, textContent: text });
}

function addSet(row: HTMLTableRowElement, className: string, set: FactSet): HTMLElement {
  const cell = addCell(row, className, "");
  for (const textContent of setPieces(set, MAX_CELL_LENGTH)) {
    if (cell.hasChildNodes()) cell.append(" ");
    cell.append(Object.assign(document.createElement("span"), { textContent }));
  }
  return cell;
}
