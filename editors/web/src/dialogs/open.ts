// The examples, and the programs that this browser keeps.
import { button, element } from "@while-ls/common/dom";
import { EXAMPLE_NAMES, exampleOf, summaryOf } from "@while-ls/common/examples";
import type { Entry } from "../library";
import { toProgram, type Program } from "../program";
import { showDialog } from "./dialog";

export function example(name: string): Program {
  return toProgram(exampleOf(name));
}

export async function chooseProgram(
  entries: Entry[],
  open: (program: Program, key?: string) => void,
): Promise<void> {
  const choice = (name: string, detail: string, program: Program, key?: string): HTMLElement => {
    const result = button(name, "", () => {
      result.closest("dialog")?.close();
      open(program, key);
    });
    return element("li", {}, result, element("span", {}, detail));
  };
  const examples = EXAMPLE_NAMES.map((name) =>
    choice(name, summaryOf(example(name)), example(name)),
  );
  const own = entries.map(({ key, time, program }) =>
    choice(new Date(time).toLocaleString(), summaryOf(program), program, key),
  );
  const list = (title: string, items: HTMLElement[]): HTMLElement[] =>
    items.length > 0 ? [element("h3", {}, title), element("ul", {}, ...items)] : [];
  await showDialog("Open", [
    element("ul", {}, choice("New program", "", toProgram({ text: "" }))),
    ...list("Examples", examples),
    ...list("Your programs, kept in this browser", own),
  ]);
}
