// What a run needs from the user, and how its outcome reads.
import type { Result, RunParameters } from "./protocol";

export interface Question {
  /** The variable, or none for the values that `read` takes. */
  name?: string;
  prompt: string;
  valid: RegExp;
  advice: string;
}

const INTEGER = { valid: /^\s*-?\d+\s*$/, advice: "Enter an integer." };
const ARRAY = { valid: /^\s*\[[-\d\s,[\]]*\]\s*$/, advice: "Enter an array, such as [3, 1, 2]." };
const READS = {
  prompt: "The values to read, in order",
  valid: /^[\s,]*(-?\d+([\s,]+|$))*$/,
  advice: "Enter integers, such as 3 -1 4.",
};

/** One for each input and each variable that is read before it is set, and one for `read`. */
export function questionsFor({ inputs, unset = [], arrays, reads }: Result<"inputs">): Question[] {
  const variables = [...inputs, ...unset].map((name) => ({
    name,
    prompt: `The value of ${name}`,
    ...(arrays?.includes(name) ? ARRAY : INTEGER),
  }));
  return reads ? [...variables, READS] : variables;
}

export function runParameters(answers: [Question, string][]): RunParameters {
  const inputs = answers.flatMap(([{ name }, answer]): [string, string][] =>
    name === undefined ? [] : [[name, answer.replace(/\s/g, "")]],
  );
  const reads = answers.find(([{ name }]) => name === undefined)?.[1].match(/-?\d+/g) ?? [];
  return { inputs: Object.fromEntries(inputs), reads };
}

/** A program without outputs shows all its variables. */
export function describeOutcome(result: Result<"run">): string[] {
  const hasOutputs = Object.keys(result.outputs).length > 0;
  const values = hasOutputs ? result.outputs : (result.variables ?? {});
  return [
    ...result.printed,
    ...Object.entries(values).map(([name, value]) => `${name} = ${value}`),
    result.error === null
      ? `Finished. Assignments: ${result.assignments}, operations: ${result.operations}.`
      : `Stopped: ${result.error}`,
  ];
}
