// 1-2-3 before release 3 and Symphony, and the same records in Works and in Quattro Pro before version 9.
import { packedNumber } from '../cells.js';
import { ALIGNMENTS, lotusFormat, NUMBER_KINDS, numberFormat, recordsOf, untilZero } from './records.js';
import { lockedSheet, type Place, type Workbook } from './workbook.js';

// biome-ignore format: a table
const RECORD = {
  end: 0x01, integer: 0x0d, number: 0x0e, label: 0x0f, formula: 0x10, formulaText: 0x33, password: 0x4b, sheetName: 0xcc,
  sheetBegins: 0xca, style: 0xce, packed: 0x545b,
};

export interface Dialect {
  /** A cell begins with its format's byte. Otherwise a style's number follows its address. */
  hasFormatByte: boolean;
  /** The second byte of the column is a sheet. */
  hasSheets?: boolean;
  /** A label has a character in front that aligns it. */
  hasPrefix: boolean;
  /** A text has its length in front, and no zero behind. */
  hasLengths?: boolean;
  isQuattroForWindows?: boolean;
}

/** Quattro Pro's formats that have no decimals. */
// biome-ignore format: a table
export const QUATTRO_DATES: Record<number, string> = {
  5: 'dd-mmm-yy', 6: 'dd-mmm', 7: 'mmm-yy', 8: 'mm/dd/yy', 9: 'mm/dd/yy', 10: 'hh:mm:ss AM/PM', 11: 'hh:mm AM/PM', 12: 'hh:mm:ss', 13: 'hh:mm',
};

export function readCells(file: Buffer, dialect: Dialect, workbook: Workbook): void {
  const styles: (string | undefined)[] = [];
  let sheetCount = 0;
  for (const { type, data } of recordsOf(file, RECORD.end)) {
    if (type === RECORD.password) throw lockedSheet();
    if (dialect.isQuattroForWindows) {
      const [byte = 0] = data;
      if (type === RECORD.sheetBegins) sheetCount = byte;
      if (type === RECORD.sheetName) workbook.sheet(sheetCount).name = untilZero(data);
      if (type === RECORD.style)
        styles.push(byte < 16 ? QUATTRO_DATES[byte] : numberFormat(NUMBER_KINDS[(byte >> 4) - 1], byte & 15));
    }
    const isCell =
      (type >= RECORD.integer && type <= RECORD.formula) || type === RECORD.formulaText || type === RECORD.packed;
    if (!isCell) continue;
    const hasFormatByte = dialect.hasFormatByte && type !== RECORD.packed;
    const address = data.subarray(Number(hasFormatByte));
    const place: Place = {
      column: address.readUInt8(),
      sheet: dialect.hasSheets ? address.readUInt8(1) : 0,
      row: address.readUInt16LE(2),
    };
    const format = hasFormatByte ? lotusFormat(data.readUInt8()) : styles[(data.readUInt16LE(4) >> 3) - 1];
    const value = data.subarray(hasFormatByte ? 5 : 6);
    if (type === RECORD.integer) workbook.set(place, { value: value.readInt16LE(), format });
    else if (type === RECORD.packed) workbook.set(place, { value: packedNumber(value.readInt32LE()) });
    else if (type === RECORD.number || type === RECORD.formula)
      workbook.set(place, { value: value.readDoubleLE(), format });
    else {
      const mayAlign = dialect.hasPrefix && (type === RECORD.label || dialect.isQuattroForWindows);
      const align = mayAlign ? ALIGNMENTS[value.toString('latin1', 0, 1)] : undefined;
      // Quattro Pro has the byte even where it says nothing.
      const text = value.subarray(
        Number(align !== undefined || Boolean(mayAlign && (dialect.hasLengths || dialect.isQuattroForWindows))),
      );
      workbook.set(place, {
        value: dialect.hasLengths ? text.subarray(1, 1 + (text[0] ?? 0)) : untilZero(text),
        align,
      });
    }
  }
}
