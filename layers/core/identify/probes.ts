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

/** In WordPerfect 4 a function begins and ends with the same code, and all else is ASCII or a code of one byte. */
export function isWordPerfect4(head: Buffer): boolean {
  let [functions, letters, at] = [0, 0, 0];
  for (const end = Math.min(head.length, 4096); at < end; at++) {
    const byte = head[at] as number;
    if (byte < 0x09 || byte === 0xff) return false;
    if (byte >= 0x20 && byte < 0x7f) letters++;
    if (byte < 0xc0) continue;
    const length = head.subarray(at + 1, at + 1024).indexOf(byte) + 1;
    if (length === 0) return false;
    if (head.subarray(at + 1, at + length).some((inner) => inner < 0x09)) functions++;
    else if (length > 48) return false;
    at += length;
  }
  return functions > 0 && letters > at / 4;
}
