// For formats that have no fixed bytes.
import { constants, inflateSync } from 'node:zlib';

const STL = { count: 80, triangles: 84, triangleBytes: 50 };

export function isBinaryStl(head: Buffer, size: number): boolean {
  const count = head.length > STL.triangles ? head.readUInt32LE(STL.count) : 0;
  return count > 0 && size === STL.triangles + count * STL.triangleBytes;
}

/** The header alone would match one file in a few thousand, so its start must also inflate. */
export function isZlibStream(head: Buffer): boolean {
  if (head.length < 8 || head[0] !== 0x78 || head.readUInt16BE() % 31 !== 0) return false;
  try {
    return inflateSync(head.subarray(0, 4096), { finishFlush: constants.Z_SYNC_FLUSH }).length > 0;
  } catch {
    return false;
  }
}

/** A true-colour, grey or mapped picture, then a size that is not zero, and a depth that Targa allows. */
const TARGA_HEADER =
  /^.(\0[\x02\x03\x0a\x0b]\0{4}.|\x01[\x01\x09]\0\0..[\x0f\x10\x18\x20]).{4}(?!\0\0)..(?!\0\0)..[\x08\x0f\x10\x18\x20][\0-\x3f]/s;

export function isTarga(head: Buffer): boolean {
  return TARGA_HEADER.test(head.toString('latin1', 0, 18));
}

/** The lengths of WordPerfect 4's functions from 0xC0 on, with their code at both ends. 0 is for those that vary. */
// biome-ignore format: a table
export const WORDPERFECT_4_FUNCTIONS = [
  6, 4, 3, 5, 5, 6, 4, 6, 8, 42, 3, 6, 4, 3, 4, 3, 6, 0, 0, 4, 4, 4, 6, 0, 4, 4, 4, 4, 0, 24, 4, 0,
  4, 3, 0, 150, 6, 23, 11, 3, 3, 0, 0, 32, 4, 0, 44, 18, 6, 106, 0, 100, 4, 0, 5,
];

/** WordPerfect 4 has no header, but all that is not text is a code of one byte or a function that ends where it should. */
export function isWordPerfect4(head: Buffer): boolean {
  let [functions, letters, at] = [0, 0, 0];
  for (const end = Math.min(head.length, 8192); at < end; at++) {
    const byte = head[at] as number;
    if (byte < 0x09) return false;
    if (/[a-z ]/i.test(String.fromCharCode(byte))) letters++;
    if (byte < 0xc0) continue;
    const length = WORDPERFECT_4_FUNCTIONS[byte - 0xc0];
    const last = length === 0 ? head.indexOf(byte, at + 1) : at + (length ?? 0) - 1;
    if (last <= at || head[last] !== byte) return false;
    if (length) functions++;
    at = last;
  }
  return functions > 0 && letters > 8;
}
