// The text of a set.
import type { FactSet, Table } from "../protocol";

/** A long program is scrolled however it is drawn, so its sets are cut shorter. */
export function isLong({ blocks }: Table): boolean {
  return blocks.length > 30;
}

/** Past `maxLength` characters, the remaining elements are only counted. */
export function formatSet(set: FactSet, maxLength = Infinity): string {
  return setPieces(set, maxLength).join(" ");
}

/** The text of a set, in nodes that name their element for a click. */
export function setNodes(
  set: FactSet,
  maxLength: number,
  create: (attributes: Record<string, string>, text: string) => Node,
): (Node | string)[] {
  return setPieces(set, maxLength).flatMap((piece, index) => {
    const name = piece.includes("…") ? undefined : set?.[index];
    return [...(index > 0 ? [" "] : []), create(name ? { "data-element": name } : {}, piece)];
  });
}

/** The text of a set, cut where a line may break. */
function setPieces(set: FactSet, maxLength: number): string[] {
  if (set === null) return ["⊥"];
  if (set.length === 0) return ["∅"];
  let length = 0;
  const shown = set.filter((element) => (length += element.length + 2) <= maxLength);
  const rest = set.slice(shown.length);
  const count = `… ${rest.length} more`;
  shown.push(...(rest.join(", ").length > count.length ? [count] : rest));
  return shown.map(
    (text, i) => `${i === 0 ? "{" : ""}${text}${i === shown.length - 1 ? "}" : ","}`,
  );
}
