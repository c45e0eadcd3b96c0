// Snappy's framing format, and the blocks in it. snappyjs can spin for seconds on a block with one wrong byte.
import { createCRC32 } from 'hash-wasm';
import type { Source } from '../../bytes/source.js';
import { SourceReader } from '../../bytes/source-reader.js';
import { asDamage } from '../../model/errors.js';

const CHUNK = { compressed: 0x00, stored: 0x01, firstSkippable: 0x80 };
const ELEMENT = { literal: 0, nearCopy: 1, copy: 2 };
const LONGEST_SHORT_LITERAL = 60;
const LONGEST_BLOCK_BYTES = 1 << 24;
const CASTAGNOLI = 0x82f63b78;
const CHECKSUM_MASK = 0xa282ead8;

export async function* decompressSnappy(source: Source): AsyncGenerator<Uint8Array> {
  const reader = new SourceReader(source, 'Snappy file');
  const crc = await createCRC32(CASTAGNOLI);
  try {
    while (reader.left > 0) {
      const header = await reader.u32();
      const [type, chunk] = [header & 0xff, await reader.bytes(header >>> 8)];
      if (type >= CHUNK.firstSkippable) continue;
      if (type !== CHUNK.compressed && type !== CHUNK.stored) throw new Error('a chunk is of no known type');
      const data = chunk.subarray(4);
      const block = type === CHUNK.stored ? data : expand(data);
      const sum = Number.parseInt(crc.init().update(block).digest(), 16);
      const masked = (((sum >>> 15) | (sum << 17)) + CHECKSUM_MASK) >>> 0;
      if (masked !== chunk.readUInt32LE()) throw new Error('a checksum is wrong');
      yield block;
    }
  } catch (error) {
    throw asDamage(error, 'Snappy file');
  }
}

function expand(packed: Buffer): Buffer {
  let [from, to, size] = [0, 0, 0];
  const number = (bytes: number) => {
    from += bytes;
    return packed.readUIntLE(from - bytes, bytes);
  };
  // Seven bits a byte, for as long as the eighth is set.
  for (let byte = 0x80; byte & 0x80; size += (byte & 0x7f) * 128 ** (from - 1)) byte = number(1);
  if (!(size <= LONGEST_BLOCK_BYTES)) throw new Error('a block is too long');
  const output = Buffer.alloc(size);
  while (from < packed.length) {
    const tag = number(1);
    const [kind, stated] = [tag & 3, (tag >> 2) + 1];
    if (kind === ELEMENT.literal) {
      const length = stated > LONGEST_SHORT_LITERAL ? number(stated - LONGEST_SHORT_LITERAL) + 1 : stated;
      to += packed.copy(output, to, from, from + length);
      from += length;
      continue;
    }
    const isNear = kind === ELEMENT.nearCopy;
    const distance = isNear ? ((tag >> 5) << 8) | number(1) : number(kind === ELEMENT.copy ? 2 : 4);
    const end = to + (isNear ? ((tag >> 2) & 7) + 4 : stated);
    if (distance === 0 || distance > to || end > size) throw new Error('a match leads outside');
    for (; to < end; to++) output[to] = output[to - distance] as number;
  }
  return output;
}
