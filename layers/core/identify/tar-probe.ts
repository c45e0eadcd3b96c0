const BLOCK_BYTES = 512;
const CHECKSUM = { start: 148, end: 156 };
const SPACE = 0x20;

/** By its checksum, since tars from before POSIX have no magic. */
export function isTarHeader(head: Buffer): boolean {
  const field = head.toString('latin1', CHECKSUM.start, CHECKSUM.end);
  if (head.length < BLOCK_BYTES || !/^ *[0-7]+[\0 ]+$/.test(field)) return false;
  let [unsigned, signed] = [0, 0];
  for (let at = 0; at < BLOCK_BYTES; at++) {
    const byte = at >= CHECKSUM.start && at < CHECKSUM.end ? SPACE : (head[at] as number);
    unsigned += byte;
    // Sun's and HP's tars added the bytes with their signs.
    signed += byte > 127 ? byte - 256 : byte;
  }
  return [unsigned, signed].includes(Number.parseInt(field, 8));
}
