import { readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";

/** The shells of Windows leave `*.while` to the program. A word that matches nothing stays. */
export function expandWildcards(word: string): string[] {
  const found = word.startsWith("-") ? [] : matches(word);
  return found.length > 0 ? found : [word];
}

function matches(path: string): string[] {
  if (!/[*?]/.test(path)) return [path];
  const literal = basename(path).replace(/[^\w*?]/g, "\\$&");
  const pattern = new RegExp(`^${literal.replaceAll("*", ".*").replaceAll("?", ".")}$`, "i");
  const folders = dirname(path) === path ? [] : matches(dirname(path));
  return folders.flatMap((folder) => {
    const names = list(folder).filter((name) => pattern.test(name));
    return names.sort().map((name) => join(folder, name));
  });
}

function list(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
