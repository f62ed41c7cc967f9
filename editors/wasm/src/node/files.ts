import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join, sep } from "node:path";
import type { FileKind, System } from "../system";
import { plainly } from "./errors";

const CHUNK_BYTES = 1 << 16;

export const files: Pick<System, "state" | "read" | "list" | "canonical" | "create" | "replace"> = {
  state(path) {
    const state = plainly(() => fs.statSync(path));
    const isReadOnly = (state.mode & 0o222) === 0;
    return { kind: kindOf(state), length: state.size, modified: state.mtimeMs / 1000, isReadOnly };
  },
  read: (path, limit) => plainly(() => withFile(path, "r", (file) => read(file, limit))),
  list(folder) {
    const entries = plainly(() => fs.readdirSync(folder, { withFileTypes: true }));
    return entries.map((entry) => ({ name: entry.name, kind: kindOf(entry) }));
  },
  canonical: (path) => plainly(() => fs.realpathSync.native(path).replaceAll(sep, "/")),
  create: (path, bytes) => plainly(() => fs.writeFileSync(path, bytes)),
  replace: (path, bytes) =>
    plainly(() => withFile(path, "r+", (file) => replace(path, file, bytes))),
};

function kindOf(entry: fs.Stats | fs.Dirent): FileKind {
  if (entry.isFile()) return "regular";
  if (entry.isDirectory()) return "folder";
  return entry.isSymbolicLink() ? "link" : "special";
}

function withFile<T>(path: string, flags: string, use: (file: number) => T): T {
  const file = fs.openSync(path, flags, 0o600);
  try {
    return use(file);
  } finally {
    fs.closeSync(file);
  }
}

function read(file: number, limit: number): Buffer {
  const chunks: Buffer[] = [];
  for (let left = limit; left > 0;) {
    const chunk = Buffer.allocUnsafe(Math.min(left, CHUNK_BYTES));
    const count = fs.readSync(file, chunk);
    if (count === 0) break;
    chunks.push(chunk.subarray(0, count));
    left -= count;
  }
  return Buffer.concat(chunks);
}

/**
 * Node can't copy an ACL or extended attributes to a new file, so this writes in place. Meanwhile a
 * copy holds the old content.
 */
function replace(path: string, file: number, bytes: Uint8Array): void {
  const old = fs.readFileSync(file);
  const copy = join(dirname(fs.realpathSync(path)), `.while-ls${randomUUID().slice(0, 8)}`);
  try {
    withFile(copy, "wx", (backup) => overwrite(backup, old));
  } catch (error) {
    fs.rmSync(copy, { force: true });
    throw error;
  }
  try {
    overwrite(file, bytes);
  } catch (error) {
    try {
      overwrite(file, old);
    } catch {
      throw new Error(`${(error as Error).message}; its old content is in ${copy}`);
    }
    fs.rmSync(copy);
    throw error;
  }
  fs.rmSync(copy);
}

function overwrite(file: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) {
    done += fs.writeSync(file, bytes, done, bytes.length - done, done);
  }
  fs.ftruncateSync(file, bytes.length);
  fs.fsyncSync(file);
}
