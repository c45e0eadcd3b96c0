// The text that a Windows metafile draws: WMF ([MS-WMF]), EMF ([MS-EMF]), and EMF+ inside it ([MS-EMFPLUS]).
import { codePageOfCharset, decodeCodePage } from '../../bytes/code-pages.js';
import { beforeZero } from '../../bytes/cursor.js';
import { symbolCharacter } from '../flow/symbols.js';

export interface DrawnText {
  text: string;
  /** Where it starts and, if the record says, how far it runs. In the metafile's own units. */
  x: number;
  y: number;
  width?: number | undefined;
  size: number;
}

export interface Drawn {
  texts: DrawnText[];
  /** Some text is drawn by the numbers of its glyphs, which only the font could name. */
  hasBareGlyphs: boolean;
  isWhole: boolean;
}

interface Font {
  name: string;
  size: number;
  codePage: number | undefined;
}

const SYMBOL_CHARSET = 2;
const NO_FONT: Font = { name: '', size: 0, codePage: undefined };

function fontOf(size: number, charset: number | undefined, name: string): Font {
  return {
    name: charset === SYMBOL_CHARSET ? name : '',
    size: Math.abs(size),
    codePage: charset ? codePageOfCharset(charset) : undefined,
  };
}

function narrowText(bytes: Buffer, font: Font, codePage: number): string {
  return font.name
    ? [...bytes].map((code) => symbolCharacter(font.name, code)).join('')
    : decodeCodePage(bytes, font.codePage ?? codePage);
}

export function isEnhanced(picture: Buffer): boolean {
  return picture.toString('latin1', 40, 44) === ' EMF';
}

/** `codePage` is for fonts that name no character set. */
export function drawnText(picture: Buffer, codePage: number): Drawn {
  const drawn: Drawn = { texts: [], hasBareGlyphs: false, isWhole: false };
  try {
    (isEnhanced(picture) ? readEnhanced : readClassic)(picture, codePage, drawn);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return drawn;
}

// biome-ignore format: a table
const EMF = {
  end: 14, move: 27, select: 37, comment: 70, font: 82, narrowText: 83, wideText: 84, narrowTexts: 96, wideTexts: 97, smallText: 108,
  plusString: 0x401c,
};
const OPTION = { clipped: 0x06, glyphs: 0x10, noRectangle: 0x100, smallCharacters: 0x200, verticalSteps: 0x2000 };
const TEXT_BYTES = 40;

function readEnhanced(picture: Buffer, codePage: number, drawn: Drawn): void {
  const fonts = new Map<number, Font>();
  const plusTexts: DrawnText[] = [];
  let [font, pen] = [NO_FONT, { x: 0, y: 0 }];
  const addText = (record: Buffer, at: number, isWide: boolean) => {
    const [x = 0, y = 0, count = 0, start = 0, options = 0] = [0, 4, 8, 12, 16].map((offset) =>
      record.readInt32LE(at + offset),
    );
    drawn.hasBareGlyphs ||= Boolean(options & OPTION.glyphs);
    if (options & OPTION.glyphs || count <= 0) return;
    const bytes = record.subarray(start, start + count * (isWide ? 2 : 1));
    const steps = options & (OPTION.noRectangle | OPTION.verticalSteps) ? 0 : record.readUInt32LE(at + TEXT_BYTES - 4);
    const hasSteps = steps > 0 && steps + 4 * count <= record.length;
    const width = hasSteps
      ? Array.from({ length: count }, (_, index) => record.readInt32LE(steps + 4 * index)).reduce((a, b) => a + b)
      : undefined;
    const text = isWide ? bytes.toString('utf16le') : narrowText(bytes, font, codePage);
    drawn.texts.push({ text, ...(x === 0 && y === 0 ? pen : { x, y }), width, size: font.size });
  };
  for (let offset = 0; !drawn.isWhole; ) {
    const type = picture.readUInt32LE(offset);
    const record = picture.subarray(offset, offset + Math.max(8, picture.readUInt32LE(offset + 4)));
    offset += record.length;
    if (type === EMF.end) drawn.isWhole = true;
    else if (type === EMF.move) pen = { x: record.readInt32LE(8), y: record.readInt32LE(12) };
    else if (type === EMF.select) font = fonts.get(record.readUInt32LE(8)) ?? font;
    else if (type === EMF.font)
      fonts.set(
        record.readUInt32LE(8),
        fontOf(record.readInt32LE(12), record[35], beforeZero(record.toString('utf16le', 40, 104))),
      );
    else if (type === EMF.narrowText || type === EMF.wideText) addText(record, 36, type === EMF.wideText);
    else if (type === EMF.narrowTexts || type === EMF.wideTexts) {
      for (let index = 0; index < record.readUInt32LE(36); index++)
        addText(record, 40 + index * TEXT_BYTES, type === EMF.wideTexts);
    } else if (type === EMF.smallText) drawn.texts.push(smallText(record, font));
    else if (type === EMF.comment && record.toString('latin1', 12, 16) === 'EMF+')
      plusTexts.push(...plusStrings(record.subarray(16)));
  }
  // Most files draw everything twice, for viewers with and without EMF+.
  if (drawn.texts.length === 0 || (drawn.hasBareGlyphs && plusTexts.length > 0)) {
    Object.assign(drawn, { texts: plusTexts, hasBareGlyphs: drawn.hasBareGlyphs && plusTexts.length === 0 });
  }
}

function smallText(record: Buffer, { size }: Font): DrawnText {
  const [count, options] = [record.readUInt32LE(16), record.readUInt32LE(20)];
  const start = options & OPTION.noRectangle ? 36 : 52;
  const text =
    options & OPTION.smallCharacters
      ? record.toString('latin1', start, start + count)
      : record.toString('utf16le', start, start + 2 * count);
  return { text, x: record.readInt32LE(8), y: record.readInt32LE(12), size };
}

function plusStrings(records: Buffer): DrawnText[] {
  const texts: DrawnText[] = [];
  for (let at = 0; at + 12 <= records.length; at += Math.max(12, records.readUInt32LE(at + 4))) {
    if (records.readUInt16LE(at) !== EMF.plusString) continue;
    const text = records.toString('utf16le', at + 40, at + 40 + 2 * records.readUInt32LE(at + 20));
    texts.push({ text, x: records.readFloatLE(at + 24), y: records.readFloatLE(at + 28), size: 0 });
  }
  return texts;
}

export const PLACEABLE = { key: 0x9ac6cdd7, bytes: 22 };
const WMF = {
  headerBytes: 18,
  end: 0,
  select: 0x012d,
  remove: 0x01f0,
  move: 0x0214,
  font: 0x02fb,
  text: 0x0521,
  extendedText: 0x0a32,
};
/** Palettes, brushes, pens and regions take places in the same table as fonts. */
const CREATES_OBJECT = new Set([0x00f7, 0x0142, 0x01f9, 0x02fa, 0x02fc, 0x06ff, WMF.font]);
const MOST_OBJECTS = 1 << 12;

function readClassic(picture: Buffer, codePage: number, drawn: Drawn): void {
  const objects: (Font | 'other' | undefined)[] = [];
  let [font, pen] = [NO_FONT, { x: 0, y: 0 }];
  const pointAt = (record: Buffer, at: number) => ({ y: record.readInt16LE(at), x: record.readInt16LE(at + 2) });
  const add = (bytes: Buffer, point: typeof pen, width?: number) =>
    drawn.texts.push({
      text: narrowText(bytes, font, codePage),
      ...(point.x === 0 && point.y === 0 ? pen : point),
      width,
      size: font.size,
    });
  for (
    let offset = (picture.readUInt32LE() === PLACEABLE.key ? PLACEABLE.bytes : 0) + WMF.headerBytes;
    !drawn.isWhole;
  ) {
    const type = picture.readUInt16LE(offset + 4);
    const record = picture.subarray(offset + 6, offset + 2 * Math.max(3, picture.readUInt32LE(offset)));
    offset += 6 + record.length;
    if (type === WMF.end) drawn.isWhole = true;
    else if (type === WMF.move) pen = pointAt(record, 0);
    else if (type === WMF.remove && record.readUInt16LE() < objects.length) objects[record.readUInt16LE()] = undefined;
    else if (type === WMF.select) {
      const selected = objects[record.readUInt16LE()];
      if (typeof selected === 'object') font = selected;
    } else if (CREATES_OBJECT.has(type) && objects.length < MOST_OBJECTS) {
      const free = objects.indexOf(undefined);
      objects[free < 0 ? objects.length : free] =
        type === WMF.font
          ? fontOf(record.readInt16LE(), record[13], beforeZero(record.toString('latin1', 18, 50)))
          : 'other';
    } else if (type === WMF.text) {
      const count = record.readUInt16LE();
      add(record.subarray(2, 2 + count), pointAt(record, 2 + count + (count & 1)));
    } else if (type === WMF.extendedText) {
      const [count, start] = [record.readUInt16LE(4), record.readUInt16LE(6) & OPTION.clipped ? 16 : 8];
      const steps = record.subarray(start + count + (count & 1));
      const width =
        count > 0 && steps.length >= 2 * count
          ? Array.from({ length: count }, (_, index) => steps.readInt16LE(2 * index)).reduce((a, b) => a + b)
          : undefined;
      add(record.subarray(start, start + count), pointAt(record, 0), width);
    }
  }
}
