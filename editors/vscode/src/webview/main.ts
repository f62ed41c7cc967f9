// The dataflow panel's page: holds what the user chose, and shows what the extension sends.
import type { FromPage, Model, ToPage, View } from "../panel/messages";
import { blockId } from "@while-ls/common/protocol";
import { forgetUserMoves } from "./camera";
import { byId, showText } from "./dom";
import { drawGraph, panToNode, showSetsInGraph } from "./graph";
import { frameAt } from "./iteration";
import { scrollToRow, showTable } from "./table";

const DEFAULT_VIEW: View = { analysis: "live", kind: "cfg", strategy: "worklist", trace: false };

const vscode = acquireVsCodeApi<View>();
const main = byId("content", HTMLElement);
const problem = byId("problem", HTMLElement);
const progress = byId("progress", HTMLElement);
const buttons = {
  start: byId("start", HTMLButtonElement),
  back: byId("back", HTMLButtonElement),
  step: byId("step", HTMLButtonElement),
  result: byId("result", HTMLButtonElement),
};

let view: View = { ...DEFAULT_VIEW, ...vscode.getState(), trace: false };
let model: Model | undefined;
/** The number of steps taken, while `view.trace` is on. */
let position = 0;
let cursorIds: string[] = [];

for (const key of ["analysis", "kind", "strategy"] as const) {
  const select = byId(key, HTMLSelectElement);
  select.value = view[key];
  select.addEventListener("change", () => {
    if (key !== "kind") position = 0;
    // Strategies differ only in their steps, so choosing one starts them.
    changeView({ [key]: select.value, trace: view.trace || key === "strategy" });
  });
}
buttons.start.addEventListener("click", () => goToStep(0));
buttons.back.addEventListener("click", () => goToStep(view.trace ? position - 1 : Infinity));
buttons.step.addEventListener("click", () => goToStep(view.trace ? position + 1 : 0));
buttons.result.addEventListener("click", () => changeView({ trace: false }));

main.addEventListener("click", revealSource);
main.addEventListener("keydown", (event) => {
  if (event.key === "Enter") revealSource(event);
});

window.addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
  switch (data.type) {
    case "model":
      void showModel(data.model);
      break;
    case "problem":
      showProblem(data.message, data.uri);
      break;
    case "cursor":
      cursorIds = data.ids;
      markCursor();
      scrollTo(cursorIds);
      break;
  }
});
changeView({});
// Hidden until now, because a choice made before this script ran would be lost.
byId("controls", HTMLElement).hidden = false;

function post(message: FromPage): void {
  vscode.postMessage(message);
}

function changeView(change: Partial<View>): void {
  view = { ...view, ...change };
  vscode.setState(view);
  post({ type: "view", view });
}

function goToStep(target: number): void {
  position = Math.max(target, 0);
  if (!view.trace) changeView({ trace: true });
  else if (model?.view.trace) showFrame();
}

function revealSource({ target }: Event): void {
  const id = (target as Element).closest("[data-id]")?.getAttribute("data-id");
  if (id) post({ type: "reveal", id });
}

async function showModel(next: Model): Promise<void> {
  if (next.uri !== model?.uri || next.view.kind !== model.view.kind) forgetUserMoves();
  model = next;
  main.hidden = main.inert = false;
  showText(problem, undefined);
  const drawing = drawGraph(next);
  // The table need not wait for Graphviz.
  showFrame();
  await drawing;
  showFrame();
}

/** Half-typed text is usually an error, so the program's last picture stays, dimmed. */
function showProblem(message: string, uri: string | undefined): void {
  showText(problem, message);
  if (uri !== model?.uri) {
    model = undefined;
    main.hidden = true;
    progress.textContent = "";
  }
  main.inert = true;
  for (const button of Object.values(buttons)) button.disabled = true;
  // The trace itself may be what is too large, so the way out of it stays open.
  buttons.result.disabled = !view.trace;
}

function showFrame(): void {
  if (!model || main.inert) return;
  const { steps, blocks } = model.table;
  if (steps) position = Math.min(position, steps.length);
  const frame = frameAt(model.table, position);

  progress.textContent = frame.description ?? legendOf(model);
  main.classList.toggle("stepping", steps !== undefined);
  buttons.start.disabled = buttons.back.disabled = steps !== undefined && position === 0;
  buttons.step.disabled = position === steps?.length;
  buttons.result.disabled = steps === undefined;
  showTable(blocks, frame);
  showSetsInGraph(frame);
  markCursor();
  scrollTo(frame.visited === undefined ? cursorIds : [blockId(frame.visited)]);
}

function legendOf({ graph, view }: Model): string {
  if ("reason" in graph) return "The sets at the fixpoint. Step shows how it is reached.";
  return view.kind === "dag"
    ? "“= x” marks the final value of x. Edges number the operands. Dashed nodes are dead."
    : "Entry sets are above each block, exit sets below. Step shows how they arise.";
}

function markCursor(): void {
  for (const element of main.querySelectorAll<HTMLElement | SVGElement>("[data-id]")) {
    element.classList.toggle("cursor", cursorIds.includes(element.dataset.id ?? ""));
  }
}

function scrollTo(ids: string[]): void {
  panToNode(ids);
  scrollToRow(ids);
}
