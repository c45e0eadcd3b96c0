// Quattro Pro 9 and later, which stores its cells by column, and its texts in one list.
import { Cursor } from '../../../bytes/cursor.js';
import { damaged } from '../../../model/errors.js';
import { packedNumber } from '../cells.js';
import { type NumberKind, numberFormat, recordsOf, untilZero } from './records.js';
import { QUATTRO_DATES } from './single-sheet.js';
import { lockedSheet, type Workbook } from './workbook.js';

const RECORD = {
  end: 0x02,
  password: 0x04,
  styles: 0x0a,
  texts: 0x407,
  sheet: 0x601,
  column: 0xa01,
  cells: 0xc01,
  formulaText: 0xc02,
};
const CELL = { hasStyle: 0x80, isList: 0x40, isSeries: 0x60, kind: 0x1f, blank: 1, text: 7 };
const SHEET_NAME_AT = 18;
const IS_FORMATTED = 0x02;
const KINDS: Record<number, NumberKind> = { 1: 'fixed', 3: 'thousands', 5: 'currency', 7: 'scientific', 9: 'percent' };

const VALUES: Record<number, (cursor: Cursor) => number> = {
  [CELL.blank]: () => 0,
  2: (cursor) => cursor.u16(),
  3: (cursor) => cursor.i16(),
  4: (cursor) => packedNumber(cursor.i32()),
  5: (cursor) => cursor.f64(),
  [CELL.text]: (cursor) => cursor.u32(),
  // A formula's result, its flags and its number.
  8: (cursor) => cursor.bytes(14).readDoubleLE(),
};

function textAt(cursor: Cursor): Buffer {
  const [length, flags] = [cursor.u16(), cursor.u8()];
  const text = untilZero(cursor.bytes(length));
  if (flags & IS_FORMATTED && cursor.left >= 2) cursor.skip(cursor.u16() - 2);
  return text;
}

export function readQuattro9(file: Buffer, workbook: Workbook): void {
  const texts: Buffer[] = [];
  const formats: (string | undefined)[] = [];
  let [sheet, column] = [0, 0];
  for (const { type, data } of recordsOf(file, RECORD.end, true)) {
    const cursor = new Cursor(data);
    if (type === RECORD.password) throw lockedSheet();
    if (type === RECORD.texts) for (cursor.skip(12); cursor.left >= 3; ) texts.push(textAt(cursor));
    else if (type === RECORD.styles) {
      const count = cursor.u32();
      const size = Math.floor(cursor.left / count);
      for (const code of cursor.repeat(count, () => cursor.bytes(size).readUInt16LE(2))) {
        formats.push(QUATTRO_DATES[code] ?? numberFormat(KINDS[code >> 5], code & 15));
      }
    } else if (type === RECORD.sheet) {
      sheet = cursor.u16();
      if (data.length > SHEET_NAME_AT + 4) workbook.sheet(sheet).name = textAt(new Cursor(data, SHEET_NAME_AT));
    } else if (type === RECORD.column) column = cursor.u16();
    else if (type === RECORD.formulaText)
      workbook.set({ sheet, column: cursor.u16(), row: cursor.u32() }, { value: textAt(cursor) });
    else if (type === RECORD.cells) {
      for (const { row, kind, number, style } of cellsOf(cursor)) {
        workbook.set(
          { sheet, row, column },
          { value: kind === CELL.text ? (texts[number - 1] ?? '') : number, format: formats[style - 1] },
        );
      }
    }
  }
}

/** Neighbours of one kind share a header. A series gives only its first value and its step. */
function* cellsOf(cursor: Cursor) {
  let row = cursor.u32();
  for (cursor.skip(4); cursor.left > 0; ) {
    const flags = cursor.u8();
    const style = flags & CELL.hasStyle ? cursor.u16() : 0;
    const count = flags & CELL.isList ? cursor.u16() : 1;
    const kind = flags & CELL.kind;
    const readValue = VALUES[kind];
    if (!readValue) throw damaged('A cell is of no known kind.');
    const series = (flags & CELL.isSeries) === CELL.isSeries && { first: readValue(cursor), step: readValue(cursor) };
    for (let index = 0; index < count && kind !== CELL.blank; index++) {
      yield { row: row + index, kind, style, number: series ? series.first + index * series.step : readValue(cursor) };
    }
    row += count;
  }
}
