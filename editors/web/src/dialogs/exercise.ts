// Turns the program into a sheet, with a blank for each set.
import { element, select } from "@while-ls/common/dom";
import { ANALYSES, EXERCISE_KIND, type Analysis } from "@while-ls/common/protocol";
import { request, toRange } from "../client";
import type { Editor } from "../editor/editor";
import { applyAction, type Action } from "../editor/fixes";
import { actionButton, field, showDialog } from "./dialog";

export async function insertBlanks({ view }: Editor, shown: Analysis): Promise<void> {
  const actions = await request<Action[] | null>(view, "textDocument/codeAction", {
    range: toRange(view, view.state.selection.main),
    context: { diagnostics: [], only: [EXERCISE_KIND] },
  });
  const actionFor = (analysis: string): Action | undefined =>
    actions?.find(({ kind }) => kind === `${EXERCISE_KIND}.${analysis}`);
  const choices = Object.entries(ANALYSES).filter(([analysis]) => actionFor(analysis));
  if (choices.length === 0) {
    throw new Error("There are no blanks to insert. That takes a program without errors.");
  }

  const list = select("Analysis", Object.fromEntries(choices), () => {});
  if (actionFor(shown)) list.value = shown;
  const about = "Replace each ? with a set, such as {x, y}. A wrong one gets a hint as you type.";
  const content = [field("Analysis", list), element("p", {}, about)];
  const isChosen = await showDialog("Exercise", content, actionButton("Insert blanks"));
  const action = actionFor(list.value);
  if (isChosen && action) applyAction(view, action);
}
