import type { Row } from '../../../model/document.js';
import { type CellLook, type CellValue, errorText, packedNumber, valueCell } from '../cells.js';
import { sheetRow } from '../sheet.js';
import type { Book } from './book.js';
import { type BiffRecord, Fields, RECORD } from './records.js';

export interface StoredCell {
  row: number;
  column: number;
  look: CellLook;
  value: CellValue;
}

const CELL_RECORDS = new Set(
  [
    RECORD.integer,
    RECORD.number,
    RECORD.label,
    RECORD.richLabel,
    RECORD.sharedLabel,
    RECORD.truthOrError,
    RECORD.formula,
    RECORD.packedNumber,
  ].flat(),
);
/** Cell records below it are Excel 2's, and every later version gave it a new form. */
const FIRST_FORMULA_RECORD = 0x06;
const HIDDEN_ROW = { offset: 12, bit: 0x20 };
const RESULT = { notANumber: 0xffff, truth: 1, error: 2 };

/** Gathers the cells of a sheet or of a chart's data, which may come in any order. */
export class CellRecords {
  readonly cells: StoredCell[] = [];
  readonly #hiddenRows = new Set<number>();

  constructor(private readonly book: Book) {}

  /** Returns whether the record was about cells. */
  read({ type, segments }: BiffRecord): boolean {
    const { book, cells } = this;
    const fields = new Fields(segments, book);
    if (CELL_RECORDS.has(type)) {
      const [row, column] = [fields.u16(), fields.u16()];
      const look =
        type < FIRST_FORMULA_RECORD || (type === FIRST_FORMULA_RECORD && book.version === 2)
          ? oldestLook(fields, book)
          : book.look(fields.u16());
      cells.push({ row, column, look, value: this.#value(type, fields) });
    } else if (type === RECORD.packedNumbers) {
      const [row, first] = [fields.u16(), fields.u16()];
      for (let column = first; fields.left >= 6; column++)
        cells.push({ row, column, look: book.look(fields.u16()), value: packedNumber(fields.i32()) });
    } else if (RECORD.formulaText.includes(type)) {
      const formula = cells.at(-1);
      if (formula) formula.value = fields.text(type > 0xff ? fields.u16() : fields.u8());
    } else if (type === RECORD.row) {
      if ((fields.buffer[HIDDEN_ROW.offset] ?? 0) & HIDDEN_ROW.bit) this.#hiddenRows.add(fields.u16());
    } else {
      return false;
    }
    return true;
  }

  *rows(): Generator<Row> {
    const cells = this.cells.sort((a, b) => a.row - b.row);
    for (let start = 0, end = 0; start < cells.length; start = end) {
      const { row } = cells[start] as StoredCell;
      while (cells[end]?.row === row) end++;
      const made = cells
        .slice(start, end)
        .map(({ column, value, look }) => valueCell(row, column, value, look, this.book.uses1904));
      yield sheetRow(made, this.#hiddenRows.has(row));
    }
  }

  #value(type: number, fields: Fields): CellValue {
    const { book } = this;
    if (type === RECORD.sharedLabel) return book.strings.at(fields.u32());
    if (type === RECORD.packedNumber) return packedNumber(fields.i32());
    if (type === RECORD.integer) return fields.u16();
    if (RECORD.number.includes(type)) return fields.f64();
    if (RECORD.formula.includes(type)) return formulaResult(fields.bytes(8));
    if (!RECORD.truthOrError.includes(type))
      return book.styledText(fields, type === RECORD.label[0] ? fields.u8() : fields.u16());
    const value = fields.u8();
    return fields.u8() ? errorText(value) : value !== 0;
  }
}

/** In Excel 2 a cell has its look in three bytes of its own. */
function oldestLook(fields: Fields, book: Book): CellLook {
  // Microsoft Graph has the same records, with only a number format.
  if (book.version === 8) return book.lookOf({ font: -1, format: fields.skip(1).u16(), align: 0 });
  const [fontAndFormat, align] = [fields.skip(1).u8(), fields.u8()];
  return book.lookOf({ font: fontAndFormat >> 6, format: fontAndFormat & 0x3f, align });
}

/** A text follows in a record of its own. */
function formulaResult(result: Buffer): CellValue {
  if (result.readUInt16LE(6) !== RESULT.notANumber) return result.readDoubleLE();
  if (result[0] === RESULT.truth) return result[2] !== 0;
  return result[0] === RESULT.error ? errorText(result.readUInt8(2)) : '';
}
