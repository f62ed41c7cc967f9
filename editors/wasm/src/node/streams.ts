// The standard streams, for a thread that may block.
import { readSync, writeSync } from "node:fs";
import { isatty } from "node:tty";
import type { System } from "../system";
import { plainly } from "./errors";

type Streams = Pick<System, "readInput" | "write" | "isTerminal" | "hasColors">;

/** `show` writes to a terminal: on Windows, only the main thread's streams get Unicode right. */
export function createStreams(show: Streams["write"]): Streams {
  const terminals = [0, 1, 2].map((descriptor) => isatty(descriptor));
  const colors = terminals.map(wantsColors);
  return {
    readInput: (buffer) => whenReady(() => read(buffer)),
    write(descriptor, bytes) {
      if (terminals[descriptor]) return show(descriptor, bytes);
      for (let done = 0; done < bytes.length;) {
        done += whenReady(() => writeSync(descriptor, bytes, done));
      }
    },
    isTerminal: (descriptor) => terminals[descriptor] === true,
    hasColors: (descriptor) => colors[descriptor] === true,
  };
}

function read(buffer: Uint8Array): number {
  try {
    return readSync(0, buffer);
  } catch (error) {
    // Windows reports the end of a pipe as an error.
    if ((error as NodeJS.ErrnoException).code === "EOF") return 0;
    throw error;
  }
}

function wantsColors(isTerminal: boolean): boolean {
  const { NO_COLOR, CLICOLOR, CLICOLOR_FORCE, TERM } = process.env;
  if (NO_COLOR) return false;
  return Boolean(CLICOLOR_FORCE) || (isTerminal && CLICOLOR !== "0" && TERM !== "dumb");
}

/** Waits on a stream that another process has made non-blocking. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return plainly(transfer);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}
