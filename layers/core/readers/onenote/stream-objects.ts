// The syntax of SharePoint's and OneDrive's file synchronisation ([MS-FSSHTTPB] 2.2.1).
import { Cursor } from '../../bytes/cursor.js';
import { idOf } from './objects.js';

export interface StreamObject {
  type: number;
  data: Buffer;
  children: StreamObject[];
}

/** Its lowest set bit says how many bytes it takes. */
export function compactNumber(cursor: Cursor): number {
  const first = cursor.u8();
  if (first === 0) return 0;
  if (first === 0x80) return cursor.bytes(8).readUIntLE(0, 6);
  const bytes = Math.log2(first & -first) + 1;
  return Math.floor(
    cursor
      .skip(-1)
      .bytes(bytes)
      .reduceRight((value, byte) => value * 256 + byte, 0) /
      2 ** bytes,
  );
}

export function compactGuid(cursor: Cursor): string {
  const first = cursor.u8();
  if (first === 0) return '';
  const [bytes, flagBits] =
    (first & 7) === 4 ? [1, 3] : (first & 0x3f) === 0x20 ? [2, 6] : (first & 0x7f) === 0x40 ? [3, 7] : [5, 8];
  const number = Math.floor(cursor.skip(-1).bytes(bytes).readUIntLE(0, bytes) / 2 ** flagBits);
  return idOf(cursor.bytes(16), number);
}

const IS_COMPOUND = 0x04;
const LONG_LENGTH = 0x7fff;

/** The first object at `offset`, with all that it holds. `isWhole` is false if the file ends inside it. */
export function parseStreamObjects(file: Buffer, offset: number): { root: StreamObject | undefined; isWhole: boolean } {
  const top: StreamObject[] = [];
  const open: StreamObject[] = [];
  const cursor = new Cursor(file, offset);
  do {
    const first = file[cursor.offset];
    if (first === undefined || (cursor.left < 4 && first % 2 === 0)) return { root: top[0], isWhole: false };
    // An odd header ends a compound object. Either kind comes in two sizes.
    if (first & 1) {
      cursor.skip(first & 2 ? 2 : 1);
      open.pop();
      continue;
    }
    const header = first & 2 ? cursor.u32() : cursor.u16();
    const [type, length] = first & 2 ? [(header >>> 3) & 0x3fff, header >>> 17] : [(header >>> 3) & 0x3f, header >>> 9];
    const size = length === LONG_LENGTH ? compactNumber(cursor) : length;
    const object = { type, data: cursor.bytes(Math.min(size, cursor.left)), children: [] };
    (open.at(-1)?.children ?? top).push(object);
    if (first & IS_COMPOUND) open.push(object);
  } while (open.length > 0);
  return { root: top[0], isWhole: true };
}
