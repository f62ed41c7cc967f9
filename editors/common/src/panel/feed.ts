// The editor's side of the panel: keeps its page in step with a program and its cursor.
import { messageOf } from "../errors";
import type { Ask, Position, Range, RunParameters } from "../protocol";
import { exportFile, type File } from "./exports";
import type { FromPage, ToPage, View } from "./messages";
import { idsAt, loadSnapshot, type Snapshot } from "./model";

/** Redrawing for every key would keep the picture in motion. */
const TYPING_PAUSE_MS = 150;
/** A long table takes long to draw, which would hold up the next key. */
const LONGEST_PAUSE_MS = 800;

/** An open program, as its editor offers it to the panel. */
export interface Program {
  uri: string;
  name: string;
  ask: Ask;
  /** Gives nothing if the user gives up. */
  askForInputs(): Promise<RunParameters | undefined>;
  cursor(): Position | undefined;
  reveal(range: Range): Promise<void> | void;
  save(file: File): Promise<void> | void;
}

export class PanelFeed {
  private program?: Program;
  private view?: View;
  private snapshot?: Snapshot;
  private timer?: ReturnType<typeof setTimeout>;
  /** Counts refreshes, so that the answer to an overtaken one is dropped. */
  private generation = 0;

  constructor(private readonly page: { post(message: ToPage): void; isVisible(): boolean }) {}

  follow(program: Program | undefined): void {
    this.program = program;
    this.snapshot = undefined;
    this.refresh(0);
  }

  /** The program or the settings have changed. */
  refresh(delay = this.pause()): void {
    const generation = ++this.generation;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.load(generation), delay);
  }

  showCursor(): void {
    const cursor = this.program?.cursor();
    if (!cursor || !this.snapshot) return;
    this.page.post({ type: "cursor", ids: idsAt(this.snapshot, cursor) });
  }

  /** Fails with a message fit to show. */
  async receive(message: FromPage): Promise<void> {
    const { program, view } = this;
    if (message.type === "view") {
      this.view = message.view;
      this.refresh(0);
    } else if (!program || !view) {
      return;
    } else if (message.type === "reveal") {
      const range = this.snapshot?.ranges.get(message.id);
      if (range) await program.reveal(range);
    } else if (message.type === "askForInputs") {
      const parameters = await program.askForInputs();
      if (parameters) this.page.post({ type: "inputs", run: { uri: program.uri, parameters } });
    } else if (message.type === "why") {
      const { question } = message;
      const reason = await program
        .ask("why", question)
        .catch((error: unknown) => ({ calculation: "", reason: messageOf(error), path: [] }));
      this.page.post({ type: "reason", question, reason });
    } else {
      await program.save(await exportFile(program.ask, program.name, view, message.what));
    }
  }

  private pause(): number {
    return Math.min(Math.max(this.snapshot?.ranges.size ?? 0, TYPING_PAUSE_MS), LONGEST_PAUSE_MS);
  }

  private async load(generation: number): Promise<void> {
    const { page, program, view } = this;
    if (!page.isVisible() || !view) return;
    if (!program) {
      page.post({ type: "problem", message: "Open a WHILE or straight-line program." });
      return;
    }

    const outcome = await loadSnapshot(program.ask, program.uri, view).catch(messageOf);
    if (generation !== this.generation) return;
    if (typeof outcome === "string") {
      // The page keeps its last picture, but that picture's positions no longer hold.
      this.snapshot = undefined;
      page.post({ type: "problem", uri: program.uri, message: outcome });
    } else {
      this.snapshot = outcome;
      page.post({ type: "model", model: outcome.model });
      this.showCursor();
    }
  }
}
