// 1-2-3 from release 3 to the Millennium Edition.
import { decodeCodePage } from '../../../bytes/code-pages.js';
import { Cursor } from '../../../bytes/cursor.js';
import { ALIGNMENTS, lotusFormat, recordsOf, untilZero } from './records.js';
import { lockedSheet, type Place, type Workbook } from './workbook.js';

// biome-ignore format: a table
const RECORD = {
  end: 0x01, password: 0x02, formats: 0x13, error: 0x14, notAvailable: 0x15, label: 0x16, extended: 0x17, small: 0x18, formula: 0x19,
  formulaText: 0x1a, extension: 0x1b, sheetName: 0x23, packed: 0x25, note: 0x26, double: 0x27, doubleFormula: 0x28,
};
const SHEET_NAME = 0x36b0;
const SMALL_FACTORS = [5000, 500, 0.05, 0.005, 0.0005, 0.00005, 0.0625, 0.015625];

const NUMBERS: Record<number, (data: Buffer) => number> = {
  [RECORD.extended]: extendedNumber,
  [RECORD.formula]: extendedNumber,
  [RECORD.double]: (data) => data.readDoubleLE(),
  [RECORD.doubleFormula]: (data) => data.readDoubleLE(),
  [RECORD.small](data) {
    const bits = data.readInt16LE();
    return bits & 1 ? (bits >> 4) * (SMALL_FACTORS[(bits >> 1) & 7] as number) : bits >> 1;
  },
  [RECORD.packed](data) {
    const bits = data.readUInt32LE();
    const digits = (bits >>> 6) * (bits & 0x20 ? -1 : 1);
    return bits & 0x10 ? digits / 10 ** (bits & 15) : digits * 10 ** (bits & 15);
  },
};

/** The 80 bits of the x87. */
function extendedNumber(data: Buffer): number {
  const exponent = data.readUInt16LE(8);
  if ((exponent & 0x7fff) === 0x7fff) return Number.NaN;
  return (
    (exponent & 0x8000 ? -1 : 1) * (Number(data.readBigUInt64LE()) / 2 ** 63) * 2 ** ((exponent & 0x7fff) - 16_383)
  );
}

/** Returns how to find a cell's format. */
export function readLotus3(file: Buffer, workbook: Workbook): (place: Place) => string | undefined {
  const rowFormats = new Map<string, number[]>();
  for (const { type, data } of recordsOf(file, RECORD.end)) {
    if (type === RECORD.password) throw lockedSheet();
    if (data.length < 4) continue;
    const place = { row: data.readUInt16LE(), sheet: data.readUInt8(2), column: data.readUInt8(3) };
    const value = data.subarray(4);
    const number = NUMBERS[type];
    if (number) workbook.set(place, { value: number(value) });
    else if (type === RECORD.label)
      workbook.set(place, { value: textOf(value.subarray(1)), align: ALIGNMENTS[value.toString('latin1', 0, 1)] });
    else if (type === RECORD.formulaText) workbook.set(place, { value: textOf(value) });
    else if (type === RECORD.error || type === RECORD.notAvailable)
      workbook.set(place, { value: type === RECORD.error ? 'ERR' : 'NA' });
    else if (type === RECORD.note) workbook.addNote(place, textOf(value.subarray(1)));
    else if (type === RECORD.formats) addRowFormats(data, rowFormats);
    else if ((type === RECORD.sheetName || type === RECORD.extension) && place.row === SHEET_NAME)
      workbook.sheet(place.sheet).name = textOf(value);
  }
  return ({ sheet, row, column }) => {
    const byte = rowFormats.get(`${sheet} ${row}`)?.[column];
    return byte === undefined ? undefined : lotusFormat(byte);
  };
}

const ROW = { own: 0, copied: 2, isRepeated: 0x80000000 };

function addRowFormats(data: Buffer, rowFormats: Map<string, number[]>): void {
  const cursor = new Cursor(data);
  const [sheet, kind, row] = [cursor.u8(), cursor.u8(), cursor.u16()];
  if (kind === ROW.copied && cursor.left >= 4)
    rowFormats.set(`${sheet} ${row}`, rowFormats.get(`${cursor.u16()} ${cursor.u16()}`) ?? []);
  if (kind !== ROW.own) return;
  const formats: number[] = [];
  while (cursor.left >= 4 && formats.length < 256) {
    const bits = cursor.u32();
    formats.push(
      ...new Array<number>(bits >= ROW.isRepeated && cursor.left > 0 ? cursor.u8() + 1 : 1).fill(bits & 0xff),
    );
  }
  rowFormats.set(`${sheet} ${row}`, formats);
}

/** In Lotus's multi-byte character set, a control code names the code page of the next character. */
// biome-ignore format: a table
const GROUPS: Record<number, number> = {
  1: 850, 2: 869, 3: 1255, 4: 1256, 5: 1251, 6: 852, 8: 1254, 11: 874, 16: 932, 17: 949, 18: 950, 19: 936, 20: 1201,
};
const GROUPED = /([\x01-\x06\x08\x0b])(.)|([\x10-\x14])(..)|[^\x01-\x06\x08\x0b\x10-\x14]+/gs;

function textOf(bytes: Buffer): string {
  return untilZero(bytes)
    .toString('latin1')
    .replace(GROUPED, (plain, narrow?: string, one?: string, wide?: string, two?: string) =>
      decodeCodePage(
        Buffer.from(one ?? two ?? plain, 'latin1'),
        GROUPS[(narrow ?? wide ?? '\x01').charCodeAt(0)] ?? 850,
      ),
    );
}
