// The server's own requests, as docs/protocol.md defines them. The panel's page imports this too,
// so nothing here may depend on VS Code.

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

export interface Range {
  start: { line: number; character: number };
  end: { line: number; character: number };
}

/** `null` is a ⊥ that has no elements to list. */
export type FactSet = string[] | null;

export interface BlockFacts {
  label: number;
  entry: FactSet;
  exit: FactSet;
}

export interface Block extends BlockFacts {
  text: string;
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

export interface Requests {
  analyze: {
    params: { analysis: Analysis; strategy: Strategy; trace: boolean };
    result: { content: Table; blocks: { label: number; range: Range }[] };
  };
  graph: {
    params: { kind: GraphKind };
    result: { content: string; nodes: { id: string; range: Range }[] };
  };
  optimize: {
    params: { passes?: string[] };
    result: { text: string; explanation: string };
  };
  inputs: {
    params: object;
    result: { inputs: string[]; reads: boolean };
  };
  run: {
    params: { inputs: Record<string, string>; reads: string[] };
    result: {
      outputs: Record<string, string>;
      printed: string[];
      assignments: number;
      operations: number;
      error: string | null;
    };
  };
}

export type Result<Name extends keyof Requests> = Requests[Name]["result"] & { version: number };

/** The `id` of a block's node in the flow graph. */
export function blockId(label: number): string {
  return `b${label}`;
}
