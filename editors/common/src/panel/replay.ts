// Replays a run: what the variables hold after a given number of steps.
import { element } from "../dom";
import type { RunStep, Table } from "../protocol";
import type { Run } from "./messages";

const MAX_VALUE_LENGTH = 80;

/** Values by their place: a variable, or an element of an array that has no length. */
type Store = Map<string, string>;
type Nested = string | Nested[];

/** The last step's block, a line on what it did, and a line with the values that are in scope. */
export function replay(
  run: Run,
  table: Table,
  position: number,
): { visited?: number; lines: Node[] } {
  const { steps = [] } = run;
  const last = steps[position - 1];
  const happened = last ? `block ${last.label}${effectOf(last)}.` : "the inputs.";
  const ending = position === steps.length ? ` ${endingOf(run)}` : "";
  const values = [...storeAfter(run, table, position)].map(([place, value]) => {
    const isChanged = Object.keys(last?.changes ?? {}).some((changed) => isPartOf(changed, place));
    return element("code", { class: isChanged ? "changed" : "" }, `${place} = ${cut(value)}`);
  });
  const lines = [
    element("div", {}, `Step ${position} of ${steps.length}: ${happened}${ending}`),
    element("div", { id: "values" }, ...values),
  ];
  return { visited: last?.label, lines };
}

function effectOf({ changes, printed, outcome }: RunStep): string {
  if (outcome !== undefined) return ` is ${outcome}`;
  if (printed !== undefined) return ` prints ${cut(printed)}`;
  const places = Object.keys(changes);
  return places.length > 0 ? ` sets ${places.join(", ")}` : "";
}

function endingOf({ cut: isCut, error }: Run): string {
  if (isCut) return "The run goes on, but no more steps are kept.";
  return error === null ? "The run has ended." : `Stopped: ${error}`;
}

function storeAfter({ inputs, steps = [] }: Run, { blocks }: Table, position: number): Store {
  // A procedure's first block is its entry.
  const entries = new Map(blocks.toReversed().map((block) => [block.procedure, block.label]));
  entries.delete(undefined);
  const startsCall = new Set(entries.values());

  const globals: Store = new Map(
    Object.entries(inputs).map(([name, value]) => [name, value.replaceAll(",", ", ")]),
  );
  const calls: Store[] = [];
  for (const { label, depth, changes, locals = [] } of steps.slice(0, position)) {
    calls.length = startsCall.has(label) ? depth : depth + 1;
    const own = (calls[depth] ??= new Map());
    for (const [place, value] of Object.entries(changes)) {
      assign(locals.includes(place) ? own : globals, place, value);
    }
  }
  return new Map([...globals, ...(calls.at(-1) ?? [])]);
}

function assign(store: Store, place: string, value: string): void {
  const [name = place, ...indices] = place.replaceAll("]", "").split("[");
  const whole = store.get(name);
  if (indices.length > 0 && whole?.startsWith("[") && !`${whole}${value}`.includes("{")) {
    store.set(name, format(replaced(parse(whole), indices, value)));
    return;
  }
  if (/^[[{]/.test(value)) {
    for (const part of store.keys()) if (part.startsWith(`${place}[`)) store.delete(part);
  }
  store.set(place, value);
}

/** Numbers stay text, because they are unbounded. */
function parse(array: string): Nested {
  return JSON.parse(array.replace(/[^[\], ]+/g, (number) => JSON.stringify(number))) as Nested;
}

function replaced(old: Nested, [index, ...rest]: string[], value: string): Nested {
  if (index === undefined || typeof old === "string") return value;
  return old.map((item, at) => (at === Number(index) ? replaced(item, rest, value) : item));
}

function format(value: Nested): string {
  return typeof value === "string" ? value : `[${value.map(format).join(", ")}]`;
}

function isPartOf(place: string, whole: string): boolean {
  return place === whole || place.startsWith(`${whole}[`);
}

function cut(text: string): string {
  return text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}…` : text;
}
