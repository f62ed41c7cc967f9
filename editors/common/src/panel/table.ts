import { element } from "../dom";
import { blockId, SIDES, type FactSet, type Table } from "../protocol";
import { hasChanged, setAt, type Frame } from "./iteration";
import { isLong, setNodes } from "./sets";

/** The characters of a set. Only the cursor's row shows many, or they would crowd out the rows. */
const SET_LENGTH = { least: 10, cut: 36, whole: 240 };
/** In a long table, about this many pixels go with each character of both sets. */
const PIXELS_PER_CHARACTER = 45;

export class TableView {
  private readonly table = element("table", { id: "table" });
  readonly element = element(
    "section",
    {
      id: "sets",
      tabindex: 0,
      role: "group",
      "aria-label": "Sets. Up and Down choose a row, and Enter shows its source.",
    },
    this.table,
  );

  private readonly rows = new Map<string, { row: HTMLElement; fill(isWhole: boolean): void }>();
  private whole: string[] = [];

  get ids(): string[] {
    return [...this.rows.keys()];
  }

  show(table: Table, frame: Frame): void {
    const { blocks } = table;
    const fitting = Math.max(this.element.clientWidth / PIXELS_PER_CHARACTER, SET_LENGTH.least);
    const cut = isLong(table) ? fitting : SET_LENGTH.cut;
    const transfer = (["kill", "gen"] as const).filter((key) => blocks.some((block) => block[key]));
    const headings = ["label", "block", ...SIDES, ...transfer].map((title) =>
      element("th", { scope: "col" }, title),
    );

    this.rows.clear();
    for (const block of blocks) {
      const id = blockId(block.label);
      const row = element("tr", { "data-id": id });
      row.classList.toggle("visited", frame.visited === block.label);
      const fill = (isWhole: boolean): void => {
        const sets = SIDES.map((side) => {
          const length = isWhole ? SET_LENGTH.whole : cut;
          const cell = setCell(side, setAt(frame, block.label, side), length);
          cell.classList.toggle("changed", hasChanged(frame, block.label, side));
          return cell;
        });
        row.replaceChildren(
          element("td", { class: "label" }, String(block.label)),
          element("td", { class: "code", title: block.text }, block.text),
          ...sets,
          ...transfer.map((key) =>
            setCell(key, block[key] ?? [], isWhole ? SET_LENGTH.cut : cut / 2),
          ),
        );
      };
      fill(this.whole.includes(id));
      this.rows.set(id, { row, fill });
    }
    this.table.classList.toggle("long", isLong(table));
    this.table.replaceChildren(
      element("thead", {}, element("tr", {}, ...headings)),
      element("tbody", {}, ...[...this.rows.values()].map(({ row }) => row)),
    );
  }

  /** Shows these rows' sets at length, and cuts the others'. */
  expand(ids: string[]): void {
    for (const id of new Set([...this.whole, ...ids])) {
      if (this.whole.includes(id) !== ids.includes(id)) this.rows.get(id)?.fill(ids.includes(id));
    }
    this.whole = ids;
  }

  bringIntoView(ids: string[]): void {
    const row = ids.map((id) => this.rows.get(id)?.row).find(Boolean);
    if (!row) return;
    // `scrollIntoView` would scroll the page around the panel too.
    const [view, box] = [this.element.getBoundingClientRect(), row.getBoundingClientRect()];
    const top = view.top + (this.table.tHead?.offsetHeight ?? 0);
    const bottom = view.top + this.element.clientHeight;
    this.element.scrollTop += Math.min(Math.max(box.bottom - bottom, 0), box.top - top);
  }
}

function setCell(className: string, set: FactSet, maxLength: number): HTMLElement {
  const pieces = setNodes(set, maxLength, (attributes, text) => element("span", attributes, text));
  return element("td", { class: className }, ...pieces);
}
