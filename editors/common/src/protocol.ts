// The server's own requests, as docs/protocol.md defines them.

export const ANALYSES = {
  live: "Live variables",
  needed: "Needed variables",
  available: "Available expressions",
  busy: "Very busy expressions",
  reaching: "Reaching definitions",
  constants: "Constants",
  copies: "Copies",
  intervals: "Intervals",
} as const;

export const STRATEGIES = {
  worklist: "Worklist",
  "round-robin": "Round robin",
  kleene: "Kleene",
  chaotic: "Chaotic",
} as const;

export const GRAPH_KINDS = { cfg: "Flow graph", dag: "DAG" } as const;

export type Analysis = keyof typeof ANALYSES;
export type Strategy = keyof typeof STRATEGIES;
export type GraphKind = keyof typeof GRAPH_KINDS;

export const PASSES = {
  all: "Every pass that helps",
  dce: "Dead code elimination",
  cse: "Common subexpression elimination",
  cf: "Constant folding",
  cp: "Copy propagation",
  dag: "DAG optimization",
  copt: "The classical passes combined",
  pde: "Partial dead code elimination",
  pfe: "Partial faint code elimination",
  pre: "Partial redundancy elimination",
  gvn: "Global value numbering",
  simplify: "Algebraic simplification",
  branches: "Branch elimination",
  loops: "Loop-invariant code motion",
  ssa: "Static single assignment (straight-line code)",
  rc: "Reverse copy propagation (straight-line code)",
  xopt: "The extended passes combined (straight-line code)",
} as const;

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export const SIDES = ["entry", "exit"] as const;
export type Side = (typeof SIDES)[number];

/** `null` is a ⊥ that has no elements to list. */
export type FactSet = string[] | null;

export interface BlockFacts {
  label: number;
  entry: FactSet;
  exit: FactSet;
}

export interface Block extends BlockFacts {
  text: string;
  procedure?: string;
  kill?: string[];
  gen?: string[];
}

export interface Step {
  /** `null` for a Kleene round, which visits every block. */
  label: number | null;
  worklist: number[];
  changes: BlockFacts[];
}

export interface Table {
  blocks: Block[];
  initial?: BlockFacts[];
  steps?: Step[];
}

export interface RunStep {
  label: number;
  depth: number;
  changes: Record<string, string>;
  locals?: string[];
  printed?: string;
  outcome?: boolean;
}

export interface LiveAtEnd {
  variables: string[];
  source: "out" | "all" | "none";
}

/** Fields that a result may lack are those that the first release of the server did not send. */
export interface Requests {
  analyze: {
    params: {
      analysis: Analysis;
      strategy?: Strategy;
      trace?: boolean;
      format?: string;
      aroundErrors?: boolean;
    };
    result: {
      /** Text if a `format` was asked for. */
      content: Table | string;
      blocks: { label: number; range: Range }[];
      liveAtEnd?: LiveAtEnd;
      firstError?: Range;
    };
  };
  graph: {
    params: { kind: GraphKind; analysis?: Analysis; format?: string; aroundErrors?: boolean };
    result: { content: string; nodes: { id: string; range: Range }[] };
  };
  why: {
    params: { analysis: Analysis; label: number; side: Side; element: string };
    result: { calculation: string; reason: string; path: number[] };
  };
  optimize: {
    params: { passes?: string[] };
    result: { text: string; explanation: string; proved?: boolean; unproved?: string[] };
  };
  inputs: {
    params: object;
    result: { inputs: string[]; unset?: string[]; arrays?: string[]; reads: boolean };
  };
  run: {
    params: { inputs: Record<string, string>; reads: string[]; trace?: boolean; maxSteps?: number };
    result: {
      outputs: Record<string, string>;
      variables?: Record<string, string>;
      printed: string[];
      assignments: number;
      operations: number;
      error: string | null;
      steps?: RunStep[];
      cut?: boolean;
    };
  };
}

export type Result<Name extends keyof Requests> = Requests[Name]["result"] & { version: number };

export type RunParameters = Requests["run"]["params"];

/** The kind of the code actions that insert blanks. Each adds a dot and its analysis. */
export const EXERCISE_KIND = "refactor.exercise";

/** Sends one of these requests about a program. It fails with a message fit to show. */
export type Ask = <Name extends keyof Requests>(
  name: Name,
  params: Requests[Name]["params"],
) => Promise<Result<Name>>;

/** The `id` of a block's node in the flow graph. */
export function blockId(label: number): string {
  return `b${label}`;
}
