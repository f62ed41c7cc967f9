/** Room for the largest file with every byte escaped. */
const MAX_MESSAGE_BYTES = 256 << 20;

export function frame(json: string): string {
  return `Content-Length: ${Buffer.byteLength(json)}\r\n\r\n${json}`;
}

/** Splits a stream into message bodies. Headers without a length give `undefined`. */
export class FrameReader {
  private chunks: Buffer[] = [];
  private size = 0;
  /** Of the body that is awaited. */
  private length: number | undefined;

  /** Throws where no later message can be found. */
  *push(chunk: Buffer): Generator<string | undefined> {
    this.chunks.push(chunk);
    this.size += chunk.length;
    if (this.size < (this.length ?? 0)) return;
    let rest = Buffer.concat(this.chunks);
    for (;;) {
      if (this.length === undefined) {
        const end = endOfHeaders(rest);
        if (end === undefined) break;
        const digits = /content-length:\s*(\d+)\s*$/im.exec(rest.toString("latin1", 0, end))?.[1];
        rest = rest.subarray(end);
        if (digits === undefined) yield undefined;
        else this.length = Number(digits);
      } else if (rest.length >= this.length) {
        yield rest.toString("utf8", 0, this.length);
        [rest, this.length] = [rest.subarray(this.length), undefined];
      } else {
        break;
      }
    }
    if ((this.length ?? rest.length) > MAX_MESSAGE_BYTES) {
      throw new Error(`a message is longer than the limit of ${MAX_MESSAGE_BYTES >> 20} MiB`);
    }
    [this.chunks, this.size] = [[rest], rest.length];
  }
}

/** After the first empty line. */
function endOfHeaders(bytes: Buffer): number | undefined {
  for (let at = bytes.indexOf("\n"); at !== -1; at = bytes.indexOf("\n", at + 1)) {
    const blank = /^\r?\n/.exec(bytes.toString("latin1", at + 1, at + 3));
    if (blank) return at + 1 + blank[0].length;
  }
  return undefined;
}
