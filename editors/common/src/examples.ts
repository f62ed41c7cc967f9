/** The files of examples/, by name. The build fills this in. */
declare const EXAMPLES: Record<string, string>;

export const EXAMPLE_NAMES = Object.keys(EXAMPLES);

export function exampleOf(name: string): { text: string; language: string } {
  return { text: EXAMPLES[name] ?? "", language: name.endsWith(".slc") ? "slc" : "while" };
}

/** The start of a program, which is mostly its first comment, on one line. */
export function summaryOf({ text }: { text: string }): string {
  return text
    .slice(0, 200)
    .replace(/\/\/|\s+/g, " ")
    .trim();
}
