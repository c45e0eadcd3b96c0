// Snappy's framing format.
import { createCRC32 } from 'hash-wasm';
import { expandSnappy } from '../../bytes/snappy-block.js';
import type { Source } from '../../bytes/source.js';
import { SourceReader } from '../../bytes/source-reader.js';
import { asDamage } from '../../model/errors.js';

const CHUNK = { compressed: 0x00, stored: 0x01, firstSkippable: 0x80 };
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
      const block = type === CHUNK.stored ? data : expandSnappy(data);
      const sum = Number.parseInt(crc.init().update(block).digest(), 16);
      const masked = (((sum >>> 15) | (sum << 17)) + CHECKSUM_MASK) >>> 0;
      if (masked !== chunk.readUInt32LE()) throw new Error('a checksum is wrong');
      yield block;
    }
  } catch (error) {
    throw asDamage(error, 'Snappy file');
  }
}
