// The programs that this browser keeps. Each has a key of its own, so that opening an example or
// a link, or working in a second tab, overwrites nothing.
import { toProgram, type Program } from "./program";

const PREFIX = "while-ls.v1.program.";
/** In the tab's own storage: what it shows, and under which key that is kept, if it is. */
const TAB = "while-ls.v1.tab";

export interface Entry {
  key: string;
  time: number;
  program: Program;
}

export class Library {
  /** Where the open program is kept, with what this tab last saw there. */
  private open?: { key: string; stored: string | null };

  /** The user's own programs, the newest first. */
  entries(): Entry[] {
    const keys = attempt(() => Object.keys(localStorage)) ?? [];
    const entries = keys
      .filter((key) => key.startsWith(PREFIX))
      .flatMap((key) => attempt(() => parse(localStorage.getItem(key), key)) ?? []);
    return entries.sort((a, b) => b.time - a.time);
  }

  /** What this tab showed before a reload, or else the newest program. */
  restore(): Program | undefined {
    const entry = attempt(() => parse(sessionStorage.getItem(TAB))) ?? this.entries()[0];
    return entry && this.select(entry.program, entry.key);
  }

  /** Notes that the tab shows `program`. Without a `key`, it is kept only once it changes. */
  select(program: Program, key?: string): Program {
    const kept = this.entries().find((entry) => entry.key === key);
    const isKept = key && kept?.program.text === program.text;
    this.open = isKept ? { key, stored: localStorage.getItem(key) } : undefined;
    attempt(() => this.remember(program));
    return program;
  }

  /** Fails if the browser has no room, or forbids storage. */
  save(program: Program, hasNewText: boolean): void {
    if (this.open || hasNewText) {
      const { key, stored } = this.open ?? {};
      const isOurs = key !== undefined && localStorage.getItem(key) === stored;
      const target = isOurs ? key : `${PREFIX}${Date.now()}.${Math.random().toString(36).slice(2)}`;
      const json = JSON.stringify({ time: Date.now(), program });
      localStorage.setItem(target, json);
      this.open = { key: target, stored: json };
    }
    this.remember(program);
  }

  private remember(program: Program): void {
    sessionStorage.setItem(TAB, JSON.stringify({ key: this.open?.key, program }));
  }
}

function parse(json: string | null, place?: string): Entry {
  const { key = place ?? "", time, program } = JSON.parse(json ?? "") as Partial<Entry>;
  return { key, time: Number(time), program: toProgram(program) };
}

/** A browser may forbid storage, and what it holds may be damaged. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
