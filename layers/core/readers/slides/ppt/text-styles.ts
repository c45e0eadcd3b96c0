// The formatting of text, in which a mask says which fields follow ([MS-PPT] 2.9).
import { Cursor } from '../../../bytes/cursor.js';
import type { ArtRecord } from '../../office/art/records.js';

/** Only what is set has a key, so that layers can be spread over each other. */
export interface TextFormat {
  hasBullet?: boolean;
  bullet?: number;
  align?: number;
  direction?: number;
  bold?: boolean;
  italic?: boolean;
  underline?: boolean;
  font?: number;
  size?: number;
  color?: number;
  position?: number;
  /** Which of the text's numbering styles applies. The file has only the last four bits of it. */
  numbering?: number;
}

type Field = [
  mask: number,
  bytes: number,
  key?: 'bullet' | 'align' | 'direction' | 'font' | 'size' | 'color' | 'position',
];

function readFields(cursor: Cursor, mask: number, fields: Field[], format: TextFormat): TextFormat {
  for (const [bit, bytes, key] of fields) {
    const value = mask & bit ? cursor.bytes(bytes).readIntLE(0, bytes) : undefined;
    if (key && value !== undefined) format[key] = value;
  }
  return format;
}

// biome-ignore format: in the order of the file
const BEFORE_TABS: Field[] = [
  [0x80, 2, 'bullet'], [0x10, 2], [0x40, 2], [0x20, 4], [0x800, 2, 'align'], [0x1000, 2], [0x2000, 2], [0x4000, 2],
  [0x100, 2], [0x400, 2], [0x8000, 2],
];
const TABS = 0x100000;
// biome-ignore format: in the order of the file
const AFTER_TABS: Field[] = [[0x10000, 2], [0xe0000, 2], [0x200000, 2, 'direction']];
// biome-ignore format: in the order of the file
const CHARACTER_FIELDS: Field[] = [
  [0x10000, 2, 'font'], [0x200000, 2], [0x400000, 2], [0x800000, 2], [0x20000, 2, 'size'], [0x40000, 4, 'color'],
  [0x80000, 2, 'position'],
];

function paragraphFormat(cursor: Cursor): TextFormat {
  const mask = cursor.u32();
  const flags = mask & 0xf ? cursor.u16() : 0;
  const format = readFields(cursor, mask, BEFORE_TABS, mask & 1 ? { hasBullet: (flags & 1) !== 0 } : {});
  if (mask & TABS) cursor.skip(cursor.u16() * 4);
  return readFields(cursor, mask, AFTER_TABS, format);
}

function characterFormat(cursor: Cursor): TextFormat {
  const mask = cursor.u32();
  const flags = mask & 0xffff ? cursor.u16() : 0;
  const format: TextFormat = { numbering: (flags >> 10) & 0xf };
  for (const [bit, key] of (['bold', 'italic', 'underline'] as const).entries()) {
    if (mask & (1 << bit)) format[key] = (flags & (1 << bit)) !== 0;
  }
  return readFields(cursor, mask, CHARACTER_FIELDS, format);
}

export interface Stretch extends TextFormat {
  end: number;
  level?: number;
}

/** They cover the text and one more character. */
export function stretchesOf(record: ArtRecord | undefined, length: number): { paragraphs: Stretch[]; runs: Stretch[] } {
  const cursor = new Cursor(record?.body ?? Buffer.alloc(0));
  const covering = (read: () => Omit<Stretch, 'end'>) => {
    const stretches: Stretch[] = [];
    for (let end = 0; end <= length && cursor.left >= 8; ) {
      end += cursor.u32();
      stretches.push({ end, ...read() });
    }
    return stretches;
  };
  const paragraphs = covering(() => ({ level: cursor.u16(), ...paragraphFormat(cursor) }));
  const runs = covering(() => characterFormat(cursor));
  let numbering = 0;
  for (const run of runs) {
    numbering += ((run.numbering ?? 0) - numbering) & 0xf;
    run.numbering = numbering;
  }
  return { paragraphs, runs };
}

const FIRST_DERIVED_KIND = 5;

/** A master's format for each level of one kind of text. */
export function masterLevels({ body, instance }: ArtRecord): TextFormat[] {
  const cursor = new Cursor(body);
  return cursor.repeat(cursor.u16(), () => ({
    ...paragraphFormat(cursor.skip(instance >= FIRST_DERIVED_KIND ? 2 : 0)),
    ...characterFormat(cursor),
  }));
}

/** By their numbers in a PPT, with the names that PPTX has for them. */
const SCHEMES = `alphaLcPeriod alphaUcPeriod arabicParenR arabicPeriod romanLcParenBoth romanLcParenR romanLcPeriod
  romanUcPeriod alphaLcParenBoth alphaLcParenR alphaUcParenBoth alphaUcParenR arabicParenBoth arabicPlain
  romanUcParenBoth romanUcParenR ea1ChsPlain ea1ChsPeriod circleNumDbPlain circleNumWdWhitePlain circleNumWdBlackPlain
  ea1ChtPlain ea1ChtPeriod arabic1Minus arabic2Minus hebrew2Minus ea1JpnKorPlain ea1JpnKorPeriod arabicDbPlain
  arabicDbPeriod`.split(/\s+/);
const USUAL_SCHEME = 3;
const NUMBERING = { picture: 0x800000, scheme: 0x1000000, isNumbered: 0x2000000 };
// biome-ignore format: in the order of the file
const SPELLING_FIELDS: Field[] = [[0x1, 2], [0x2, 2], [0x4, 2], [0x40, 2], [0x20, 4]];
const SMART_TAGS = 0x200;

export function numberingsOf(record: ArtRecord | undefined): ({ scheme: string; start: number } | undefined)[] {
  const cursor = new Cursor(record?.body ?? Buffer.alloc(0));
  const numberings: ReturnType<typeof numberingsOf> = [];
  while (cursor.left >= 12) {
    const mask = cursor.u32();
    const isNumbered = cursor.skip(mask & NUMBERING.picture ? 2 : 0) && mask & NUMBERING.isNumbered && cursor.u16();
    const [scheme, start] = mask & NUMBERING.scheme ? [cursor.u16(), cursor.i16()] : [USUAL_SCHEME, 1];
    numberings.push(isNumbered ? { scheme: SCHEMES[scheme] ?? 'arabicPeriod', start } : undefined);
    readFields(cursor, cursor.u32(), [[0x100000, 4]], {});
    const spelling = cursor.u32();
    readFields(cursor, spelling, SPELLING_FIELDS, {});
    if (spelling & SMART_TAGS) cursor.skip(cursor.u32() * 4);
  }
  return numberings;
}
