// Replays the solver's trace: which sets hold after a given number of steps.
import type { BlockFacts, FactSet, Side, Step, Table } from "../protocol";
import { formatSet } from "./sets";

const MAX_WORKLIST_LABELS = 8;

export interface Frame {
  facts: Map<number, BlockFacts>;
  /** The sets one step earlier. */
  previous: Map<number, BlockFacts>;
  /** The label that the last step visited. */
  visited?: number;
  /** What the last step did. */
  description?: string;
}

/** The state after `position` steps, or the solution if the table has no trace. */
export function frameAt({ blocks, initial, steps }: Table, position: number): Frame {
  if (!initial || !steps) {
    const facts = byLabel(blocks);
    return { facts, previous: facts };
  }

  const after = (count: number): Map<number, BlockFacts> =>
    byLabel([...initial, ...steps.slice(0, count).flatMap((step) => step.changes)]);
  const last = steps[position - 1];
  const happened = last ? describe(last) : "the initial sets.";
  const ending = position === steps.length ? " This is the fixpoint." : "";
  return {
    facts: after(position),
    previous: after(Math.max(position - 1, 0)),
    visited: last?.label ?? undefined,
    description: `Step ${position} of ${steps.length}: ${happened}${ending}`,
  };
}

export function setAt(frame: Frame, label: number, side: Side): FactSet {
  return frame.facts.get(label)?.[side] ?? null;
}

export function hasChanged(frame: Frame, label: number, side: Side): boolean {
  const before = frame.previous.get(label)?.[side] ?? null;
  return formatSet(before) !== formatSet(setAt(frame, label, side));
}

function describe({ label, changes, worklist }: Step): string {
  const visited = label === null ? "all blocks" : `block ${label}`;
  const changed = changes.length > 0 ? "sets changed" : "no change";
  const next = worklist.slice(0, MAX_WORKLIST_LABELS).join(", ");
  const more = worklist.length > MAX_WORKLIST_LABELS ? ", …" : "";
  const waiting = next ? ` Worklist: [${next}${more}].` : "";
  return `visited ${visited}, ${changed}.${waiting}`;
}

function byLabel(facts: BlockFacts[]): Map<number, BlockFacts> {
  return new Map(facts.map((block) => [block.label, block]));
}
