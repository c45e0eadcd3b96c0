/** The bytes between "begin" and "end". Each line opens with its count of bytes, and a character holds six bits. */
export function uudecode(encoded: Buffer): Buffer {
  const lines = encoded.toString('latin1').split(/\r?\n/);
  const end = lines.indexOf('end');
  const data = lines.slice(lines.findIndex((line) => /^begin [0-7]+ /.test(line)) + 1, end < 0 ? undefined : end);
  return Buffer.concat(data.map(decodeLine));
}

function decodeLine(line: string): Buffer {
  // Mail servers strip the spaces that end a line, which stand for zeros.
  const sixBits = (index: number) => ((line.charCodeAt(index) || 0x20) - 0x20) & 0x3f;
  const bytes = Buffer.alloc(sixBits(0));
  for (let at = 0; at < bytes.length; at++) {
    const [first, shift] = [1 + Math.floor(at / 3) * 4 + (at % 3), 2 * ((at % 3) + 1)];
    bytes[at] = (sixBits(first) << shift) | (sixBits(first + 1) >> (6 - shift));
  }
  return bytes;
}
