// What the panel's page and the editor's side of it say to each other. All of it is plain data.
import type {
  Analysis,
  GraphKind,
  LiveAtEnd,
  Range,
  Requests,
  Result,
  RunParameters,
  Strategy,
  Table,
} from "../protocol";
import type { Export } from "./exports";

/** What the user chose to see. The page owns this, and its host may keep it across reloads. */
export interface View {
  analysis: Analysis;
  kind: GraphKind;
  strategy: Strategy;
  /** Traces can be large, so they are fetched only once the user steps. */
  trace: boolean;
  /** The run to step through instead, and the program that its inputs were meant for. */
  run?: { uri: string; parameters: RunParameters };
}

export type Question = Requests["why"]["params"];
export type Reason = Requests["why"]["result"];

export interface Run extends Result<"run"> {
  inputs: Record<string, string>;
}

/** A graph to draw, with the ids of its clickable nodes, or the reason why there is none. */
export type Graph = { dot: string; ids: string[] } | { reason: string };

export interface Model {
  uri: string;
  view: View;
  graph: Graph;
  table: Table;
  liveAtEnd?: LiveAtEnd;
  firstError?: Range;
  run?: Run;
}

export type ToPage =
  | { type: "model"; model: Model }
  | { type: "problem"; uri?: string; message: string }
  | { type: "cursor"; ids: string[] }
  | { type: "inputs"; run: View["run"] }
  | { type: "reason"; question: Question; reason: Reason };

export type FromPage =
  | { type: "view"; view: View }
  | { type: "askForInputs" }
  | { type: "why"; question: Question }
  | { type: "reveal"; id: string }
  | { type: "export"; what: Export };
