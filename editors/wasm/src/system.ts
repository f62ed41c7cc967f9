/** What the WebAssembly borrows from its surroundings. `server/src/wasm/system.rs` is the other side. */
export interface System {
  /** In milliseconds, from any start. */
  now(): number;
  /** At least 0, and below 1. */
  random(): number;
  /** A trap follows. */
  panicked(message: string): void;

  /** Follows links. These methods throw an error whose message is fit to show. */
  state(path: string): FileState;
  read(path: string, limit: number): Uint8Array;
  list(folder: string): Entry[];
  /** With `/` between its parts, on every system. */
  canonical(path: string): string;
  create(path: string, bytes: Uint8Array): void;
  replace(path: string, bytes: Uint8Array): void;

  readInput(buffer: Uint8Array): number;
  write(descriptor: number, bytes: Uint8Array): void;
  isTerminal(descriptor: number): boolean;
  hasColors(descriptor: number): boolean;
}

export type FileKind = "regular" | "folder" | "link" | "special";

export interface Entry {
  name: string;
  kind: FileKind;
}

export interface FileState {
  kind: FileKind;
  length: number;
  /** In seconds since 1970. */
  modified: number;
  isReadOnly: boolean;
}

let lastPanic: string | undefined;

function absent(): never {
  throw Object.assign(new Error("there are no files here"), { code: "ENOENT" });
}

/** A system with no files and no streams. */
export const bareSystem: System = {
  now: () => performance.now(),
  random: () => Math.random(),
  panicked: (message) => (lastPanic = message),
  state: absent,
  read: absent,
  list: absent,
  canonical: absent,
  create: absent,
  replace: absent,
  readInput: absent,
  write: absent,
  isTerminal: () => false,
  hasColors: () => false,
};

/** Why a call into the WebAssembly threw. */
export function describeTrap(error: unknown): string {
  return `internal error in while-ls: ${lastPanic ?? String(error)}`;
}
