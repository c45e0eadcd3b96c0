// The two ways in which SAS packs a row.

/** COMPRESS=CHAR: the high half of a byte is a command, and the low half part of a count. */
export function expandRuns(packed: Buffer, length: number): Buffer {
  const row = Buffer.alloc(length);
  let [from, to] = [0, 0];
  const next = () => packed.readUInt8(from++);
  const copy = (count: number) => {
    to += packed.copy(row, to, from, from + count);
    from += count;
  };
  const fill = (count: number, byte: number) => {
    row.fill(byte, to, Math.min(length, to + count));
    to += count;
  };
  const FILLERS = [0x40, 0x20, 0x00];
  while (from < packed.length && to < length) {
    const byte = next();
    const [command, low] = [byte >> 4, byte & 15];
    if (command <= 1) copy(next() + 64 + low * 256 + command * 4096);
    else if (command === 2) copy(low + 96);
    else if (command === 4) fill(next() + 18 + low * 256, next());
    else if (command <= 7) fill(next() + 17 + low * 256, FILLERS[command - 5] ?? 0);
    else if (command <= 11) copy(low + 1 + 16 * (command - 8));
    else if (command === 12) fill(low + 3, next());
    else fill(low + 2, FILLERS[command - 13] ?? 0);
  }
  return row;
}

/** COMPRESS=BINARY, which is Ross's compression: sixteen flags say which of the next items are commands. */
export function expandPatterns(packed: Buffer, length: number): Buffer {
  const row = Buffer.alloc(length);
  let [from, to] = [0, 0];
  const next = () => packed.readUInt8(from++);
  while (from + 2 < packed.length && to < length) {
    const flags = (next() << 8) | next();
    for (let mask = 0x8000; mask > 0 && from < packed.length; mask >>= 1) {
      const byte = next();
      const [command, low] = [byte >> 4, byte & 15];
      if (!(flags & mask)) row[to++] = byte;
      else if (command <= 1) {
        const [count, filler] = [command === 0 ? low + 3 : low + (next() << 4) + 19, next()];
        for (const end = to + count; to < end; to++) row[to] = filler;
      } else {
        const distance = low + 3 + (next() << 4);
        for (const end = to + (command === 2 ? next() + 16 : command); to < end; to++)
          row[to] = row[to - distance] ?? 0;
      }
    }
  }
  return row;
}
