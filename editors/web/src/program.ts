// A program with its settings: what a link holds, and what the browser keeps. Both must open in
// every later release, so a field may be added, with a default, but never changed or removed.
import { ANALYSES, GRAPH_KINDS } from "@while-ls/common/protocol";

/** The values of each choice, with their names. The first is the default. */
export const CHOICES = {
  language: { while: "WHILE", slc: "Straight-line code" },
  liveAtExit: { all: "All variables", none: "None" },
  interpretation: { integer: "Integers", boolean: "Truth values", free: "Free" },
  forBound: { unset: "Not set", inclusive: "Included", exclusive: "Excluded" },
  analysis: ANALYSES,
  kind: GRAPH_KINDS,
} as const;

export const HINTS = {
  labels: "Block labels",
  live: ANALYSES.live,
  available: ANALYSES.available,
  constants: ANALYSES.constants,
} as const;

export type Choices = { -readonly [Key in keyof typeof CHOICES]: keyof (typeof CHOICES)[Key] };

export interface Program extends Choices {
  text: string;
  hints: string[];
}

/** Reads a program that came from outside. Unknown fields are passed over; a wrong one fails. */
export function toProgram(data: unknown): Program {
  const fields = (data ?? {}) as Record<string, unknown>;
  const { text, hints = ["labels"] } = fields;
  if (typeof text !== "string") throw new Error("it holds no program");
  if (!Array.isArray(hints)) throw new Error("its hints are no list");

  const choices = Object.entries(CHOICES).map(([key, names]) => {
    const value = fields[key] ?? Object.keys(names)[0];
    if (typeof value === "string" && Object.hasOwn(names, value)) return [key, value];
    throw new Error(`its setting “${key}” has an unknown value`);
  });
  return {
    ...(Object.fromEntries(choices) as Choices),
    text,
    hints: Object.keys(HINTS).filter((hint) => hints.includes(hint)),
  };
}

/** The settings as the server takes them. */
export function serverSettings({ liveAtExit, interpretation, forBound, hints }: Program): object {
  const inlayHints = Object.keys(HINTS).map((hint) => [hint, hints.includes(hint)] as const);
  return {
    liveAtExit,
    interpretation,
    forBound: forBound === "unset" ? undefined : forBound,
    inlayHints: Object.fromEntries(inlayHints),
  };
}
