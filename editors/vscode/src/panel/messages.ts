// What the extension and the panel's page say to each other.
import type { Analysis, GraphKind, Strategy, Table } from "@while-ls/common/protocol";

/** What the user chose to see. The page owns this and keeps it across reloads. */
export interface View {
  analysis: Analysis;
  kind: GraphKind;
  strategy: Strategy;
  /** Traces can be large, so they are fetched only once the user steps. */
  trace: boolean;
}

/** A graph to draw, with the ids of its clickable nodes, or the reason why there is none. */
export type Graph = { dot: string; ids: string[] } | { reason: string };

export interface Model {
  uri: string;
  view: View;
  graph: Graph;
  table: Table;
}

export type ToPage =
  | { type: "model"; model: Model }
  | { type: "problem"; uri?: string; message: string }
  | { type: "cursor"; ids: string[] };

export type FromPage = { type: "view"; view: View } | { type: "reveal"; id: string };
