import { readFileSync } from "node:fs";
import { join } from "node:path";

/** The text of a file in tests/editors/programs. */
export function program(name: string): string {
  return readFileSync(join(import.meta.dirname, "programs", name), "utf8");
}

/** The text of a file in examples. */
export function example(name: string): string {
  return readFileSync(join(import.meta.dirname, "../../examples", name), "utf8");
}
