import type { Result } from "./protocol";

/** What the validator made of an optimisation. The first release of the server has none. */
export function describeProof({ proved, unproved = [] }: Result<"optimize">): string {
  if (proved === undefined) return "";
  return proved ? "It is proved correct." : `No proof was found for ${unproved.join(", ")}.`;
}
