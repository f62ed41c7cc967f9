// The dataflow panel's page: holds what the user chose, and shows what its feed sends. It knows no
// editor: VS Code puts it in a webview, and the playground in its own page.
import { button, element, menu, select, showText } from "../dom";
import { ANALYSES, blockId, GRAPH_KINDS, STRATEGIES } from "../protocol";
import { EXPORTS } from "./exports";
import { GraphView } from "./graph";
import { frameAt, type Frame } from "./iteration";
import { Layouter } from "./layout";
import { legendOf } from "./legend";
import type { FromPage, Model, ToPage, View } from "./messages";
import { replay } from "./replay";
import { TableView } from "./table";
import { Why } from "./why";

type Choice = "analysis" | "kind" | "strategy";

const DEFAULT_VIEW: View = { analysis: "live", kind: "cfg", strategy: "worklist", trace: false };
/** The keys that choose a block, and how far each goes. */
const MOVES: Record<string, number> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -10,
  PageDown: 10,
  Home: -Infinity,
  End: Infinity,
};

export interface PageHost {
  post(message: FromPage): void;
  /** Starts the bundle of layoutWorker.ts. */
  startLayoutWorker(): Promise<Worker>;
}

export class PanelPage {
  private readonly graph: GraphView;
  private readonly table = new TableView();
  private readonly progress = element("div", { id: "progress", role: "status" }, "Analyzing…");
  private readonly problem = element("p", { id: "problem", role: "alert", hidden: "" });
  private readonly noGraph = element("p", { id: "no-graph", hidden: "" });
  private readonly content = element("div", { id: "content", hidden: "" });
  private readonly steps = {
    start: button("Start", "Go to before the first step", () => this.goToStep(0)),
    back: button("Back", "Go back one step", () =>
      this.goToStep(this.isStepping ? this.position - 1 : Infinity),
    ),
    step: button("Step", "Take one step", () =>
      this.goToStep(this.isStepping ? this.position + 1 : 0),
    ),
    result: button("Result", "Go to the fixpoint", () =>
      this.changeView({ trace: false, run: undefined }),
    ),
    run: button("Run", "Step through a run", () => this.host.post({ type: "askForInputs" })),
  };
  private readonly why = new Why(
    (question) => this.host.post({ type: "why", question }),
    () => this.explain(),
  );
  private readonly tableToggle = button("Table", "Show or hide the table", () => {
    this.wantsTable = this.table.element.hidden === true;
    this.arrange();
  });

  private readonly lists = new Map<Choice, HTMLSelectElement>();

  private view = DEFAULT_VIEW;
  private model?: Model;
  /** The number of steps taken, of the iteration or of the run. */
  private position = 0;
  private frame?: Frame;
  /** What the status says while no element is explained. */
  private status: (Node | string)[] = [];
  private cursorIds: string[] = [];
  /** Until the user says, the table shows unless the graph needs its room. */
  private wantsTable?: boolean;

  constructor(
    root: HTMLElement,
    private readonly host: PageHost,
  ) {
    this.graph = new GraphView(new Layouter(() => host.startLayoutWorker()));
    this.content.append(this.graph.element, this.noGraph, this.table.element);
    root.classList.add("dataflow");
    root.append(this.controls(), this.progress, this.problem, this.content);

    this.content.addEventListener("click", ({ target }) => this.click(target as Element));
    for (const part of [this.graph, this.table]) {
      part.element.addEventListener("keydown", (event) => this.navigate(event, part.ids));
    }
    new ResizeObserver(() => this.arrange()).observe(this.content);
  }

  receive(message: ToPage): void {
    if (message.type === "model") void this.showModel(message.model);
    else if (message.type === "problem") this.showProblem(message.message, message.uri);
    else if (message.type === "cursor") this.moveCursor(message.ids);
    else if (message.type === "inputs") {
      this.position = 0;
      this.changeView({ trace: false, kind: "cfg", run: message.run });
      this.steps.step.focus();
    } else {
      this.why.receive(message.question, message.reason);
      this.explain();
    }
  }

  /** Starts the page on what its host has kept, or a link holds. */
  choose(view: Partial<View>): void {
    this.position = 0;
    this.changeView({ ...view, trace: false, run: undefined });
  }

  private get isStepping(): boolean {
    return this.view.trace || this.model?.run !== undefined;
  }

  private controls(): HTMLElement {
    const choice = (key: Choice, label: string, choices: Record<string, string>): Element => {
      const list = select(label, choices, (value) => {
        if (key !== "kind") this.position = 0;
        // Strategies differ only in their steps, so choosing one starts them.
        const trace = this.view.trace || key === "strategy";
        this.changeView({ [key]: value, trace, run: undefined });
      });
      this.lists.set(key, list);
      return list;
    };
    const group = (label: string, ...children: Element[]): Element =>
      element("span", { role: "group", "aria-label": label }, ...children);
    const { camera } = this.graph;
    this.steps.step.id = "step";
    return element(
      "div",
      { id: "controls" },
      choice("analysis", "Analysis", ANALYSES),
      choice("kind", "Graph", GRAPH_KINDS),
      choice("strategy", "Iteration strategy", STRATEGIES),
      menu("Export", EXPORTS, (what) => this.host.post({ type: "export", what })),
      group("Steps", ...Object.values(this.steps)),
      this.why.list,
      group(
        "View",
        button("+", "Zoom in", () => camera.zoom(1)),
        button("−", "Zoom out", () => camera.zoom(-1)),
        button("Fit", "Show the whole graph", () => camera.showAll()),
        this.tableToggle,
      ),
    );
  }

  private changeView(change: Partial<View>): void {
    this.view = { ...this.view, ...change };
    for (const [key, list] of this.lists) list.value = this.view[key];
    this.host.post({ type: "view", view: this.view });
  }

  private goToStep(target: number): void {
    this.position = Math.max(target, 0);
    if (!this.isStepping) this.changeView({ trace: true, run: undefined });
    else if (this.model?.view.trace || this.model?.run) this.showFrame();
  }

  /** A click on an element of a set asks why it is there, and any other ends that. */
  private click(target: Element): void {
    const id = target.closest("[data-id]")?.getAttribute("data-id");
    if (!id) return;
    const side = target.closest(".entry, .exit")?.classList[0];
    this.why.choose(side, target.getAttribute("data-element") ?? undefined);
    this.moveCursor([id]);
    this.host.post({ type: "reveal", id });
  }

  private navigate(event: KeyboardEvent, ids: string[]): void {
    const at = ids.findIndex((id) => this.cursorIds.includes(id));
    const move = event.shiftKey ? undefined : MOVES[event.key];
    const id = ids[Math.min(Math.max(at + (move ?? 0), 0), ids.length - 1)];
    if (id === undefined || (move === undefined && event.key !== "Enter")) return;
    event.preventDefault();
    if (move === undefined) this.host.post({ type: "reveal", id });
    else this.moveCursor([id]);
  }

  private async showModel(model: Model): Promise<void> {
    if (model.uri !== this.model?.uri || model.view.kind !== this.model.view.kind) {
      this.graph.camera.movedByUser = false;
    }
    this.model = model;
    this.content.hidden = this.content.inert = false;
    showText(this.problem, undefined);
    this.why.offer(model);
    const layout = this.graph.layOut(model);
    // The table need not wait for Graphviz.
    this.showFrame();
    const outcome = await layout;
    if (!outcome || model !== this.model) return;
    showText(this.noGraph, outcome.problem);
    this.graph.element.hidden = this.tableToggle.disabled = outcome.problem !== undefined;
    this.arrange();
  }

  /** The program's last picture stays, dimmed, while it can't be analysed. */
  private showProblem(message: string, uri: string | undefined): void {
    showText(this.problem, message);
    if (uri !== this.model?.uri) {
      this.model = undefined;
      this.content.hidden = true;
      this.progress.replaceChildren();
    }
    this.content.inert = this.why.list.disabled = true;
    for (const step of Object.values(this.steps)) enable(step, false);
    // The trace or the run may be what fails, so the ways out of it stay open.
    enable(this.steps.result, this.view.trace || this.view.run !== undefined);
    enable(this.steps.run, this.view.run !== undefined);
  }

  private arrange(): void {
    if (!this.model) return;
    const { graph, table } = this;
    table.element.hidden = false;
    const crowdsOutGraph =
      !graph.fitsIn(graph.element.getBoundingClientRect()) &&
      graph.fitsIn(this.content.getBoundingClientRect());
    const showsTable = graph.element.hidden === true || (this.wantsTable ?? !crowdsOutGraph);
    table.element.hidden = !showsTable;
    this.tableToggle.ariaPressed = String(showsTable);
    graph.arrange();
    if (this.frame) graph.showFrame(this.frame);
    this.moveCursor(this.cursorIds);
    this.followStep();
  }

  private showFrame(): void {
    if (!this.model || this.content.inert) return;
    const { table, run } = this.model;
    const steps = run?.steps ?? table.steps;
    if (steps) this.position = Math.min(this.position, steps.length);
    const frame = (this.frame = frameAt(table, this.position));
    const replayed = run && replay(run, table, this.position);
    if (replayed) frame.visited = replayed.visited;
    this.status = replayed?.lines ?? [frame.description ?? legendOf(this.model)];

    this.content.classList.toggle("stepping", steps !== undefined);
    enable(this.steps.start, steps === undefined || this.position > 0);
    enable(this.steps.back, steps === undefined || this.position > 0);
    enable(this.steps.step, this.position !== steps?.length);
    enable(this.steps.result, steps !== undefined);
    enable(this.steps.run, true);
    this.table.show(table, frame);
    this.graph.showFrame(frame);
    this.markCursor();
    this.explain();
    this.followStep();
  }

  private explain(): void {
    if (!this.model || this.content.inert) return;
    this.why.moveTo(this.model, this.cursorIds);
    this.progress.replaceChildren(...(this.why.lines ?? this.status));
    this.graph.showPath(this.why.path);
  }

  private followStep(): void {
    if (this.frame?.visited !== undefined) this.bringIntoView([blockId(this.frame.visited)]);
  }

  private moveCursor(ids: string[]): void {
    this.cursorIds = ids;
    this.markCursor();
    this.explain();
    this.bringIntoView(ids);
  }

  private markCursor(): void {
    this.table.expand(this.cursorIds);
    for (const part of this.content.querySelectorAll<HTMLElement | SVGElement>("[data-id]")) {
      part.classList.toggle("cursor", this.cursorIds.includes(part.dataset.id ?? ""));
    }
  }

  private bringIntoView(ids: string[]): void {
    this.graph.bringIntoView(ids);
    this.table.bringIntoView(ids);
  }
}

/** A button that was truly disabled would drop the keyboard's focus at the last step. */
function enable(target: HTMLButtonElement, isEnabled: boolean): void {
  target.ariaDisabled = String(!isEnabled);
}
