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

/** About `lines` lines of loops and branches, with long sets. */
export function longProgram(lines: number): string {
  const part = (index: number): string => `t${index} := a * ${index + 2} + b;
i := 0;
while i < n do {
  if t${index} > i then {
    sum := sum + t${index} * i
  } else {
    b := b + 1
  };
  i := i + 1
};
`;
  const parts = Array.from({ length: Math.floor(lines / 10) }, (_, index) => part(index));
  return `in a, b, n;\nout sum;\nsum := 0;\n${parts.join("")}`;
}
