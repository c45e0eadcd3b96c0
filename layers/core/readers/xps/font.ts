// The little that XPS leaves to its fonts: how wide a glyph is, and which character it stands for.
import { posix } from 'node:path';

export interface XpsFont {
  name: string;
  glyphOf(character: string): number | undefined;
  characterOf(glyph: number): string | undefined;
  /** As a share of the font's size. */
  advanceOf(glyph: number | undefined): number | undefined;
}

export const NO_FONT: XpsFont = {
  name: '',
  glyphOf: () => undefined,
  characterOf: () => undefined,
  advanceOf: () => undefined,
};

const POSTSCRIPT_NAME = 6;

/** The first 32 bytes of an embedded font are mixed with the GUID that is its name, read backwards. */
function unscrambled(path: string, bytes: Buffer): Buffer {
  const key = Buffer.from(
    posix
      .basename(path)
      .replace(/\.\w+$/, '')
      .replace(/[-{}]/g, ''),
    'hex',
  ).reverse();
  if (key.length !== 16 || /^(\0\x01\0\0|OTTO|ttcf|true)/.test(bytes.toString('latin1', 0, 4))) return bytes;
  return Buffer.concat([
    bytes.subarray(0, 32).map((byte, index) => byte ^ (key[index % 16] as number)),
    bytes.subarray(32),
  ]);
}

export function parseFont(path: string, stored: Buffer): XpsFont {
  const font = unscrambled(path, stored);
  const start = font.toString('latin1', 0, 4) === 'ttcf' ? font.readUInt32BE(12) : 0;
  const tables = new Map<string, Buffer>();
  for (let index = 0, at = start + 12; index < font.readUInt16BE(start + 4); index++, at += 16) {
    const offset = font.readUInt32BE(at + 8);
    tables.set(font.toString('latin1', at, at + 4), font.subarray(offset, offset + font.readUInt32BE(at + 12)));
  }
  const unitsInAnEm = tables.get('head')?.readUInt16BE(18) || 1000;
  const widths = tables.get('hmtx') ?? Buffer.alloc(0);
  const widthCount = Math.min(tables.get('hhea')?.readUInt16BE(34) ?? 0, widths.length >> 2);
  const glyphs = characterMap(tables.get('cmap'));
  const characters = new Map([...glyphs].reverse().map(([code, glyph]) => [glyph, String.fromCharCode(code)]));
  return {
    name: nameOf(tables.get('name')),
    glyphOf: (character) => glyphs.get(character.charCodeAt(0)),
    characterOf: (glyph) => characters.get(glyph),
    advanceOf: (glyph) =>
      glyph === undefined || !(glyph >= 0) || widthCount === 0
        ? undefined
        : widths.readUInt16BE(4 * Math.min(glyph, widthCount - 1)) / unitsInAnEm,
  };
}

/** From the first subtable of format 4, which every Windows font has. */
function characterMap(table: Buffer | undefined): Map<number, number> {
  const glyphs = new Map<number, number>();
  const starts = Array.from(
    { length: table?.readUInt16BE(2) ?? 0 },
    (_, index) => table?.readUInt32BE(8 + 8 * index) ?? 0,
  );
  const map = starts.map((start) => table?.subarray(start)).find((subtable) => subtable?.readUInt16BE() === 4);
  const stride = map?.readUInt16BE(6) ?? 0;
  for (let at = 14, next = 0; map && at < 14 + stride; at += 2) {
    const [first, delta, rangeAt] = [
      map.readUInt16BE(at + 2 + stride),
      map.readUInt16BE(at + 2 + 2 * stride),
      at + 2 + 3 * stride,
    ];
    const range = map.readUInt16BE(rangeAt);
    for (next = Math.max(next, first); next <= Math.min(map.readUInt16BE(at), 0xfffe); next++) {
      const listed = range === 0 ? next : map.readUInt16BE(rangeAt + range + 2 * (next - first));
      if (listed !== 0) glyphs.set(next, (listed + delta) & 0xffff);
    }
  }
  return glyphs;
}

function nameOf(table: Buffer | undefined): string {
  for (let index = 0, at = 6; table && index < table.readUInt16BE(2); index++, at += 12) {
    if (table.readUInt16BE(at + 6) !== POSTSCRIPT_NAME) continue;
    const start = table.readUInt16BE(4) + table.readUInt16BE(at + 10);
    const name = table.toString('latin1', start, start + table.readUInt16BE(at + 8));
    // It is ASCII, in one byte or two.
    return name.replaceAll('\0', '');
  }
  return '';
}
