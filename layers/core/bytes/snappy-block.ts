// snappyjs can spin for seconds on a block with one wrong byte.
const ELEMENT = { literal: 0, nearCopy: 1, copy: 2 };
const LONGEST_SHORT_LITERAL = 60;
const LONGEST_BLOCK_BYTES = 1 << 24;

export function expandSnappy(packed: Buffer): Buffer {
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
