// What the panel says about its picture while nobody steps.
import type { LiveAtEnd } from "../protocol";
import type { Model } from "./messages";
import { formatSet } from "./sets";

const SOURCES: Record<LiveAtEnd["source"], string> = {
  out: "the “out” variables.",
  all: "as there is no “out” line. Add one, or set “live at exit” to none.",
  none: "as “live at exit” is none. An “out” line changes that.",
};

export function legendOf({ graph, view, liveAtEnd, firstError }: Model): string {
  if (firstError) {
    const line = firstError.start.line + 1;
    return `Line ${line} has an error. Until it is mended, it may read and assign anything.`;
  }
  if (view.kind === "dag" && "dot" in graph) {
    return "“= x” marks the final value of x. Edges number the operands. Dashed nodes are dead.";
  }
  const sets = "dot" in graph ? "Entry sets are above exit sets." : "The sets at the fixpoint.";
  if (!liveAtEnd) return `${sets} Step shows how they arise.`;
  const reason = SOURCES[liveAtEnd.source];
  return `${sets} Live at the end: ${formatSet(liveAtEnd.variables, 40)}, ${reason}`;
}
