// LZ4's frame format, and the legacy frame of `lz4 -l`.
import { createXXHash32, xxhash32 } from 'hash-wasm';
import type { Source } from '../../bytes/source.js';
import { SourceReader } from '../../bytes/source-reader.js';
import { damaged, unsupported } from '../../model/errors.js';

const MAGIC = { frame: 0x184d2204, legacy: 0x184c2102, skippable: 0x184d2a50 };
const FLAG = { dictionary: 0x01, contentChecksum: 0x04, contentSize: 0x08, blockChecksum: 0x10 };
const STORED_BLOCK = 0x80000000;
const LEGACY_BLOCK_BYTES = 1 << 23;
const WINDOW_BYTES = 1 << 16;
const SHORTEST_MATCH = 4;
const LENGTH_GOES_ON = 15;

export async function* decompressLz4(source: Source): AsyncGenerator<Uint8Array> {
  const reader = new SourceReader(source, 'LZ4 file');
  do {
    const magic = await reader.u32();
    if (magic === MAGIC.frame) yield* frame(reader);
    else if (magic === MAGIC.legacy) yield* legacyFrame(reader);
    else if (magic >>> 4 === MAGIC.skippable >>> 4) reader.offset = (await reader.u32()) + reader.offset;
    else if (magic !== 0) throw broken('a frame has no header');
  } while (reader.left > 0);
}

async function* frame(reader: SourceReader): AsyncGenerator<Uint8Array> {
  const [flags = 0, blockCode = 0] = await reader.bytes(2);
  if (flags & FLAG.dictionary) throw unsupported('The LZ4 file needs a dictionary. Compress it again without one.');
  // The size, and the header's checksum.
  reader.offset += (flags & FLAG.contentSize ? 8 : 0) + 1;
  const decoder = new BlockDecoder(4 ** ((blockCode >> 4) & 7) * 256);
  const hash = flags & FLAG.contentChecksum ? await createXXHash32() : undefined;
  const check = async (digest: string) => {
    if (Number.parseInt(digest, 16) !== (await reader.u32())) throw broken('a checksum is wrong');
  };
  for (let header = await reader.u32(); header !== 0; header = await reader.u32()) {
    const packed = await reader.bytes(Math.min(header & ~STORED_BLOCK, 2 * LEGACY_BLOCK_BYTES));
    if (flags & FLAG.blockChecksum) await check(await xxhash32(packed));
    const block = decoder.decode(packed, header >= STORED_BLOCK);
    hash?.update(block);
    yield block;
  }
  if (hash) await check(hash.digest());
}

/** It has no end mark: a length that no block can have is the next frame's magic number. */
async function* legacyFrame(reader: SourceReader): AsyncGenerator<Uint8Array> {
  const decoder = new BlockDecoder(LEGACY_BLOCK_BYTES);
  while (reader.left >= 4 && (await reader.peek(4)).readUInt32LE() < 2 * LEGACY_BLOCK_BYTES)
    yield decoder.decode(await reader.bytes(await reader.u32()), false);
}

/** A block may refer to the end of those before it. */
class BlockDecoder {
  readonly #output: Buffer;
  #history = 0;

  constructor(blockBytes: number) {
    this.#output = Buffer.alloc(WINDOW_BYTES + blockBytes);
  }

  decode(packed: Buffer, isStored: boolean): Buffer {
    const output = this.#output;
    if (isStored && packed.length > output.length - this.#history) throw broken('a block is too long');
    const end = isStored ? this.#history + packed.copy(output, this.#history) : expand(packed, output, this.#history);
    const block = Buffer.from(output.subarray(this.#history, end));
    this.#history = Math.min(end, WINDOW_BYTES);
    output.copyWithin(0, end - this.#history, end);
    return block;
  }
}

/** Returns where the output ends. */
function expand(packed: Buffer, output: Buffer, start: number): number {
  let [from, to] = [0, start];
  const lengthFrom = (nibble: number) => {
    let length = nibble;
    for (let more = nibble === LENGTH_GOES_ON ? 255 : 0; more === 255; length += more) more = packed[from++] ?? 0;
    return length;
  };
  while (from < packed.length) {
    const token = packed[from++] as number;
    const literalsEnd = lengthFrom(token >> 4) + from;
    if (literalsEnd > packed.length || to + literalsEnd - from > output.length) throw broken('a block is too long');
    while (from < literalsEnd) output[to++] = packed[from++] as number;
    if (from === packed.length) break;
    const distance = (packed[from++] as number) | ((packed[from++] ?? 0) << 8);
    const matchEnd = to + lengthFrom(token & LENGTH_GOES_ON) + SHORTEST_MATCH;
    if (distance === 0 || distance > to || matchEnd > output.length) throw broken('a match leads outside');
    for (; to < matchEnd; to++) output[to] = output[to - distance] as number;
  }
  return to;
}

function broken(reason: string) {
  return damaged(`The LZ4 file is damaged (${reason}).`);
}
