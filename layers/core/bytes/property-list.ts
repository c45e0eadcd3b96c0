// Apple's binary property lists.
import { damaged } from '../model/errors.js';

export type PlistValue = string | number | boolean | null | Date | Buffer | PlistValue[] | Map<string, PlistValue>;

const TRAILER = { size: 32, offsetBytes: 6, referenceBytes: 7, top: 16, table: 24 };
const KIND = { simple: 0, integer: 1, real: 2, date: 3, data: 4, ascii: 5, utf16: 6, uid: 8, dictionary: 13 };
const DEEPEST_NESTING = 200;
export const APPLE_EPOCH_MILLISECONDS = Date.UTC(2001, 0, 1);

export function parsePropertyList(file: Buffer): PlistValue {
  const trailer = file.subarray(-TRAILER.size);
  const [offsetBytes, referenceBytes] = [
    trailer.readUInt8(TRAILER.offsetBytes),
    trailer.readUInt8(TRAILER.referenceBytes),
  ];
  const table = Number(trailer.readBigUInt64BE(TRAILER.table));
  const unsigned = (at: number, bytes: number) =>
    bytes > 6 ? Number(file.readBigInt64BE(at + bytes - 8)) : file.readUIntBE(at, bytes);
  // Objects may be shared, so a small file could stand for a vast tree.
  let budget = file.length * 4;

  const objectAt = (reference: number, depth: number): PlistValue => {
    if (depth > DEEPEST_NESTING || budget-- < 0) throw damaged('The property list holds itself.');
    let at = unsigned(table + reference * offsetBytes, offsetBytes);
    const marker = file.readUInt8(at++);
    const kind = marker >> 4;
    let size = marker & 15;
    if (kind === KIND.simple) return size === 0 ? null : size === 9;
    if (kind === KIND.integer) return unsigned(at, 2 ** size);
    if (kind === KIND.uid) return unsigned(at, size + 1);
    if (kind === KIND.real) return size === 2 ? file.readFloatBE(at) : file.readDoubleBE(at);
    if (kind === KIND.date) return new Date(APPLE_EPOCH_MILLISECONDS + 1000 * file.readDoubleBE(at));
    if (size === 15) {
      const bytes = 2 ** (file.readUInt8(at) & 15);
      size = unsigned(at + 1, bytes);
      at += 1 + bytes;
    }
    if (size < 0 || at + size * (kind === KIND.utf16 ? 2 : 1) > file.length)
      throw damaged('The property list is cut short.');
    if (kind === KIND.data) return file.subarray(at, at + size);
    if (kind === KIND.ascii) return file.toString('utf8', at, at + size);
    if (kind === KIND.utf16)
      return Buffer.from(file.subarray(at, at + 2 * size))
        .swap16()
        .toString('utf16le');
    const item = (index: number) => objectAt(unsigned(at + index * referenceBytes, referenceBytes), depth + 1);
    if (kind !== KIND.dictionary) return Array.from({ length: size }, (_, index) => item(index));
    return new Map(Array.from({ length: size }, (_, index) => [String(item(index)), item(size + index)]));
  };
  return objectAt(Number(trailer.readBigUInt64BE(TRAILER.top)), 0);
}
