// Shared links. Version 1 of the fragment is `v1.` and then the program as JSON, in UTF-8,
// compressed by zlib, in base64url. The checksum of zlib tells a damaged link from a whole one.
import { messageOf } from "@while-ls/common/errors";
import { toProgram, type Program } from "./program";

/** The server's limit for a file. A short link could unpack to far more. */
const MAX_BYTES = 32 << 20;

export async function toFragment(program: Program): Promise<string> {
  const stream = new Blob([JSON.stringify(program)]).stream();
  const packed = await new Response(
    stream.pipeThrough(new CompressionStream("deflate")),
  ).arrayBuffer();
  const binary = Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join("");
  return `v1.${btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Fails with a message fit to show. */
export async function fromFragment(fragment: string): Promise<Program> {
  const [, version, data = ""] = /^v(\d{1,6})\.(.*)$/s.exec(fragment) ?? [];
  if (Number(version) > 1) {
    throw new Error(`This link has version ${version}, and needs a newer playground.`);
  }
  try {
    const json = version === "1" ? await unpack(data).catch(() => undefined) : undefined;
    if (json === undefined) throw new Error("a part of it is missing or has changed");
    if (json === null) throw new Error("its program has more than 32 MiB");
    return toProgram(JSON.parse(json));
  } catch (error) {
    throw new Error(`This link is damaged: ${messageOf(error)}.`, { cause: error });
  }
}

/** Gives `null` past the limit. */
async function unpack(data: string): Promise<string | null> {
  const binary = atob(data.replaceAll("-", "+").replaceAll("_", "/"));
  const stream = new Blob([Uint8Array.from(binary, (byte) => byte.charCodeAt(0))]).stream();
  const reader = stream.pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder();
  let [text, size] = ["", 0];
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    size += chunk.value.length;
    if (size > MAX_BYTES) return reader.cancel().then(() => null);
    text += decoder.decode(chunk.value, { stream: true });
  }
  return text;
}
