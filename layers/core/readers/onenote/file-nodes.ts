// The lists of nodes that OneNote's own files are made of ([MS-ONESTORE] 2.4).
import { Cursor } from '../../bytes/cursor.js';
import { damaged } from '../../model/errors.js';

export interface FileNode {
  id: number;
  /** The stretch of the file that it refers to. */
  target: Buffer;
  /** At its own fields. */
  fields: Cursor;
}

const FRAGMENT = { magic: 'c4f4f7f5b17a56a4', headerBytes: 16, trailerBytes: 20 };
const END_OF_FRAGMENT = 0xff;
/** For each format of an offset and of a length: its bytes, and what it is multiplied by. */
// biome-ignore format: a table
const [OFFSETS, LENGTHS] = [[[8, 1], [4, 1], [2, 8], [4, 8]], [[4, 1], [8, 1], [1, 8], [2, 8]]] as const;

export function referenceAt(file: Buffer, cursor: Cursor, offsetFormat = 0, lengthFormat = 0): Buffer {
  const number = ([bytes, factor]: readonly [number, number] = [4, 1]) =>
    cursor.bytes(bytes).readUIntLE(0, Math.min(bytes, 6)) * factor;
  const offset = number(OFFSETS[offsetFormat]);
  return file.subarray(offset, offset + number(LENGTHS[lengthFormat]));
}

export function* nodesOf(file: Buffer, first: Buffer): Generator<FileNode> {
  const seen = new Set<number>();
  for (let fragment = first; seen.size === 0 || fragment.length > 0; ) {
    if (fragment.toString('hex', 0, 8) !== FRAGMENT.magic || seen.has(fragment.byteOffset))
      throw damaged('A list of nodes is not where it should be.');
    seen.add(fragment.byteOffset);
    const end = fragment.length - FRAGMENT.trailerBytes;
    for (let at = FRAGMENT.headerBytes; at + 4 <= end; ) {
      const header = fragment.readUInt32LE(at);
      const [id, size] = [header & 0x3ff, (header >>> 10) & 0x1fff];
      if (id === 0 || id === END_OF_FRAGMENT || size < 4) break;
      const fields = new Cursor(fragment.subarray(at + 4, at + size));
      const hasTarget = ((header >>> 27) & 0xf) !== 0;
      yield {
        id,
        fields,
        target: hasTarget ? referenceAt(file, fields, (header >>> 23) & 3, (header >>> 25) & 3) : Buffer.alloc(0),
      };
      at += size;
    }
    fragment = referenceAt(file, new Cursor(fragment, end));
  }
}
