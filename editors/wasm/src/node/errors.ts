import { getSystemErrorMap } from "node:util";

/** Runs `action`, and leaves only the system's words in the message of its error. */
export function plainly<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    const failure = error as NodeJS.ErrnoException;
    const words = getSystemErrorMap().get(failure.errno ?? 0)?.[1];
    if (words) failure.message = words.charAt(0).toUpperCase() + words.slice(1);
    throw failure;
  }
}
