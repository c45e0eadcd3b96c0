// The two ways in which Mobipocket packs a record of text.
import { damaged } from '../../model/errors.js';

const LONGEST_RECORD = 1 << 20;

/** PalmDOC's LZ77. */
export function expandPalmDoc(packed: Buffer): Buffer {
  const output: number[] = [];
  for (let at = 0; at < packed.length; ) {
    const byte = packed[at++] as number;
    if (byte >= 0xc0) output.push(0x20, byte ^ 0x80);
    else if (byte >= 0x80) {
      const pair = ((byte << 8) | (packed[at++] ?? 0)) & 0x3fff;
      for (let left = (pair & 7) + 3; left > 0; left--) output.push(output[output.length - (pair >> 3)] ?? 0x20);
    } else if (byte >= 1 && byte <= 8) {
      output.push(...packed.subarray(at, at + byte));
      at += byte;
    } else output.push(byte);
  }
  return Buffer.from(output);
}

const IS_PLAIN_PHRASE = 0x8000;
const IS_WHOLE_CODE = 0x80;

/** Huffman codes that stand for phrases, which may be packed themselves. `codes` is the HUFF record. */
export function phraseExpander(codes: Buffer, dictionaries: Buffer[]): (packed: Buffer) => Buffer {
  const [byFirstByte, byLength] = [codes.readUInt32BE(8), codes.readUInt32BE(12)];
  const phrases: { bytes: Buffer; isPlain: boolean }[] = [];
  for (const dictionary of dictionaries) {
    const count = Math.min(2 ** dictionary.readUInt32BE(12), dictionary.readUInt32BE(8) - phrases.length);
    for (let index = 0; index < count; index++) {
      const start = 16 + dictionary.readUInt16BE(16 + 2 * index);
      const length = dictionary.readUInt16BE(start);
      phrases.push({
        bytes: dictionary.subarray(start + 2, start + 2 + (length & ~IS_PLAIN_PHRASE)),
        isPlain: length >= IS_PLAIN_PHRASE,
      });
    }
  }

  const expand = (packed: Buffer, depth: number): Buffer => {
    const padded = Buffer.concat([packed, Buffer.alloc(5)]);
    const parts: Buffer[] = [];
    for (let bit = 0, size = 0; bit < packed.length * 8; ) {
      const window = Math.floor(padded.readUIntBE(bit >> 3, 5) / 2 ** (8 - (bit & 7))) >>> 0;
      const entry = codes.readUInt32BE(byFirstByte + 4 * (window >>> 24));
      let [length, highest] = [entry & 0x1f, entry >>> 8];
      if (!(entry & IS_WHOLE_CODE)) {
        while (length < 32 && window >>> (32 - length) < codes.readUInt32BE(byLength + 8 * (length - 1))) length++;
        highest = codes.readUInt32BE(byLength + 8 * (length - 1) + 4);
      }
      bit += length;
      if (bit > packed.length * 8) break;
      const phrase = phrases[highest - (window >>> (32 - length))];
      if (!phrase || length === 0 || depth > 32 || size > LONGEST_RECORD)
        throw damaged("The book's text cannot be unpacked.");
      if (!phrase.isPlain) Object.assign(phrase, { bytes: expand(phrase.bytes, depth + 1), isPlain: true });
      parts.push(phrase.bytes);
      size += phrase.bytes.length;
    }
    return Buffer.concat(parts);
  };
  return (packed) => expand(packed, 0);
}
