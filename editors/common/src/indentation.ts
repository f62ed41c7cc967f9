// Where a line belongs as it is typed. Indentation can decide where a body ends, so only the line
// under the cursor ever moves. VS Code reads the two patterns itself, which is why they stand there.
import { indentationRules } from "../../vscode/language-configuration.json";

/** The text of a line, counted from 0. */
export type Lines = (line: number) => string;

const toRegExp = (rule: { pattern: string; flags: string }): RegExp =>
  new RegExp(rule.pattern, rule.flags);
const OPENER = toRegExp(indentationRules.increaseIndentPattern);
const CLOSER = toRegExp(indentationRules.decreaseIndentPattern);
const BRACKETS: Record<string, string> = { "}": "{", ")": "(" };

export function opensBody(text: string): boolean {
  return OPENER.test(text);
}

export function closesBody(text: string): boolean {
  return CLOSER.test(text);
}

export function indentationOf(text: string): string {
  return text.slice(0, text.length - text.trimStart().length);
}

/** The indentation of the statement that `line` closes. Its typing began at `start`. */
export function ownerIndentation(lines: Lines, line: number, start: string): string {
  const word = /^\s*(\w+|.)/.exec(lines(line))?.[1]?.toLowerCase() ?? "";
  let deepest = start.length;
  let isNearest = true;
  for (let above = line - 1; above >= 0; above--) {
    const text = lines(above);
    const depth = indentationOf(text).length;
    if (text.trim() === "" || depth > deepest) continue;
    // An `else` may follow an `if` that has its whole branch on one line.
    const isOwner =
      word === "else"
        ? /^(?:[\s})]|else)*if\b(?!.*\b(?:else|fi|endif)\b)/i.test(text)
        : opensBody(text) && (isNearest || depth < start.length) && mayClose(word, text);
    if (isOwner) return indentationOf(text);
    deepest = /^[\s})]*(?:else|fi|endif)\b/i.test(text) ? depth - 1 : depth;
    isNearest = false;
  }
  return start;
}

/** Whether `line` is a bracket typed above the one that the editor had put there by itself. */
export function repeatsBracket(line: string, next: string, program: string): boolean {
  const closer = line.trim();
  const opener = BRACKETS[closer];
  if (!opener || next.trim() !== closer) return false;
  return program.split(closer).length > program.split(opener).length;
}

/** A bracket passes over the bare bodies that end with it. */
function mayClose(closer: string, text: string): boolean {
  const opener = BRACKETS[closer];
  return opener === undefined || text.includes(opener);
}
