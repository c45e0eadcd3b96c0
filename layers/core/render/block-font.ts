// A TrueType font of one plain block, for text that is never shown. Viewers cannot select text that has no outline.

export const BLOCK = { em: 1000, width: 500, ascent: 750, descent: -220, glyph: 1 };

function words(...values: number[]): Buffer {
  return Buffer.from(Int16Array.from(values).buffer).swap16();
}

export function blockFont(): Buffer {
  const { em, width, ascent, descent } = BLOCK;
  const bounds = [0, descent, width, ascent];
  const [version, onCurve, magic] = [[1, 0], 0x0101, [0x5f0f, 0x3cf5]];
  const zeros = (count: number) => Array<number>(count).fill(0);
  const corners = { lastIndex: 3, across: [0, 0, width, 0], up: [descent, ascent - descent, 0, descent - ascent] };
  const outline = words(1, ...bounds, corners.lastIndex, 0, onCurve, onCurve, ...corners.across, ...corners.up, 0);
  const tables = Object.entries({
    glyf: outline,
    head: words(...version, ...version, 0, 0, ...magic, 0, em, ...zeros(8), ...bounds, 0, 8, 2, 0, 0, 0),
    hhea: words(...version, ascent, descent, 0, width, 0, 0, width, 1, ...zeros(7), 2),
    hmtx: words(width, 0, width, 0),
    loca: words(0, 0, outline.length / 2, 0),
    maxp: words(...version, 2, 4, 1, 0, 0, 1, ...zeros(8)),
  });
  let offset = 12 + 16 * tables.length;
  const directory = tables.map(([tag, table]) => {
    let checksum = 0;
    for (let at = 0; at < table.length; at += 4) checksum = (checksum + table.readUInt32BE(at)) >>> 0;
    offset += table.length;
    return Buffer.concat([
      Buffer.from(tag),
      words(checksum >>> 16, checksum, 0, offset - table.length, 0, table.length),
    ]);
  });
  return Buffer.concat([
    words(...version, tables.length, 64, 2, 32),
    ...directory,
    ...tables.map(([, table]) => table),
  ]);
}
