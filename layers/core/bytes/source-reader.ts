import { damaged } from '../model/errors.js';
import { chunksOf, type Source, withBlockCache } from './source.js';

const LINE_FEED = 0x0a;
const LONGEST_LINE_BYTES = 1 << 16;

/** Reads a source from front to back in small steps, and passes over what it does not need. */
export class SourceReader {
  readonly #source: Source;

  /** `what` names the file in errors. */
  constructor(
    source: Source,
    private readonly what: string,
    public offset = 0,
  ) {
    this.#source = withBlockCache(source);
  }

  get left(): number {
    return this.#source.size - this.offset;
  }

  peek(length: number): Promise<Buffer> {
    return this.#source.read(this.offset, length);
  }

  /** Throws DocumentError if there are fewer. */
  async bytes(length: number): Promise<Buffer> {
    if (length > this.left) throw cutShort(this.what);
    this.offset += length;
    return this.#source.read(this.offset - length, length);
  }

  async u32(): Promise<number> {
    return (await this.bytes(4)).readUInt32LE();
  }

  /** Without its line end. A line that is too long comes in pieces. */
  async line(): Promise<Buffer> {
    let ahead = await this.peek(256);
    if (!ahead.includes(LINE_FEED)) ahead = await this.peek(LONGEST_LINE_BYTES);
    const end = ahead.indexOf(LINE_FEED);
    this.offset += end < 0 ? ahead.length : end + 1;
    return end < 0 ? ahead : ahead.subarray(0, ahead[end - 1] === 0x0d ? end - 1 : end);
  }
}

export function cutShort(what: string) {
  return damaged(`The ${what} is cut short.`);
}

/** A stretch of a source, as far as it is there. If that is not all of it, an error follows. */
export async function* stretchOf(source: Source, start: number, length: number, what: string): AsyncGenerator<Buffer> {
  yield* chunksOf(source, start, start + length);
  if (start + length > source.size) throw cutShort(what);
}
