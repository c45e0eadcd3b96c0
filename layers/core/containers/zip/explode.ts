// PKZIP 1's "implode", method 6 (APPNOTE 5.3). Old archives are full of it, and zip.js does not read it.

const LARGE_WINDOW_FLAG = 0x02;
const LITERAL_TREE_FLAG = 0x04;
const LONGEST_CODE = 16;
const LENGTH_GOES_ON = 63;

/** Throws a plain Error if the data runs out or holds no valid code. */
export function explode(packed: Uint8Array, size: number, flags: number): Uint8Array {
  const bits = new BitReader(packed);
  const nextLiteral = flags & LITERAL_TREE_FLAG ? readTree(bits) : () => bits.read(8);
  const nextLength = readTree(bits);
  const nextDistance = readTree(bits);
  const lowDistanceBits = flags & LARGE_WINDOW_FLAG ? 7 : 6;
  const shortestMatch = flags & LITERAL_TREE_FLAG ? 3 : 2;

  const output = new Uint8Array(size);
  for (let position = 0; position < size; ) {
    if (bits.read(1)) {
      output[position++] = nextLiteral();
      continue;
    }
    const distance = (bits.read(lowDistanceBits) | (nextDistance() << lowDistanceBits)) + 1;
    const coded = nextLength();
    const length = coded + (coded === LENGTH_GOES_ON ? bits.read(8) : 0) + shortestMatch;
    // A match may reach back before the start, where there are zeros.
    for (const end = Math.min(size, position + length); position < end; position++)
      output[position] = output[position - distance] ?? 0;
  }
  return output;
}

/** Reads a tree's code lengths, and returns its decoder. The codes are canonical Huffman codes, inverted. */
function readTree(bits: BitReader): () => number {
  const symbolsByLength = Array.from({ length: LONGEST_CODE }, (): number[] => []);
  let symbol = 0;
  for (let runs = bits.read(8) + 1; runs > 0; runs--) {
    const symbols = symbolsByLength[bits.read(4)];
    for (let count = bits.read(4) + 1; count > 0; count--) symbols?.push(symbol++);
  }
  return () => {
    let index = 0;
    for (const symbols of symbolsByLength) {
      index = 2 * index + (bits.read(1) ^ 1);
      if (index < symbols.length) return symbols[index] as number;
      index -= symbols.length;
    }
    throw new Error('its data holds an invalid code');
  };
}

/** Least significant bit first. */
class BitReader {
  #position = 0;

  constructor(private readonly bytes: Uint8Array) {}

  read(count: number): number {
    let value = 0;
    for (let bit = 0; bit < count; bit++, this.#position++) {
      const byte = this.bytes[Math.floor(this.#position / 8)];
      if (byte === undefined) throw new Error('its data ends early');
      value |= ((byte >> (this.#position % 8)) & 1) << bit;
    }
    return value;
  }
}
