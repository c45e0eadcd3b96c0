import type { Cursor } from '../../../bytes/cursor.js';
import type { Source } from '../../../bytes/source.js';
import { addressOf, cellLink } from '../../../model/cell-addresses.js';
import { rgb } from '../../../model/colors.js';
import type { Cell, Comment, Document, Row, Style } from '../../../model/document.js';
import type { Theme } from '../../office/drawing/theme.js';
import type { OfficePart } from '../../office/office-file.js';
import { fontStyle } from '../binary-font.js';
import {
  ALIGNMENTS,
  type CellValue,
  errorText,
  PLAIN,
  POINTS_IN_A_DIGIT,
  packedNumber,
  plainText,
  type RichText,
  valueCell,
  withFonts,
} from '../cells.js';
import { fillColor, themeColor, tinted, USUAL_PALETTE } from '../colors.js';
import { cellComment } from '../notes.js';
import { builtInFormat } from '../number-format.js';
import { SharedStrings } from '../shared-strings.js';
import { frozenAt, sheetRow } from '../sheet.js';
import { cellRange, forEachRecord, recordsOf, wideString } from './binary-records.js';
import { type Book, readWorkbook, type StoredFrame } from './workbook.js';

const RECORD = {
  row: 0,
  sharedString: 19,
  font: 43,
  format: 44,
  fill: 45,
  look: 47,
  column: 60,
  richCell: 62,
  pane: 151,
  workbookProperties: 153,
  sheet: 156,
  filter: 161,
  merge: 176,
  margins: 479,
  link: 494,
  cellLooks: 617,
  afterCellLooks: 618,
  noteAuthor: 632,
  note: 635,
  noteText: 637,
};

export function read(source: Source): Promise<Document> {
  const fonts: Style[] = [];
  return readWorkbook(source, {
    usualName: 'xl/workbook.bin',
    book: (main, theme) => readBook(main, theme, fonts),
    frame: readFrame,
    rows: (sheet, book) => readRows(sheet, book, fonts),
    notes: readNotes,
  });
}

async function readBook(main: OfficePart, theme: Theme, fonts: Style[]): Promise<Book> {
  const book: Book = { sheets: [], uses1904: false, looks: [], strings: new SharedStrings(main.file.warnings) };
  await forEachRecord(main, main.name, (type, fields) => {
    if (type === RECORD.workbookProperties) book.uses1904 = (fields.u32() & 1) !== 0;
    if (type !== RECORD.sheet) return;
    const hidden = fields.u32() !== 0;
    // The beta of Excel 2007 has one more field here.
    fields.skip(fields.buffer.readUInt32LE(12) < 0x10000 && fields.buffer.readUInt32LE(8) !== 0xffffffff ? 8 : 4);
    book.sheets.push({ hidden, relationshipId: wideString(fields), name: wideString(fields) });
  });
  const related = async (kind: string, visit: (type: number, fields: Cursor) => void) => {
    const [name] = main.relationships.parts(kind);
    if (name) await main.file.warnings.sparing(name, () => forEachRecord(main, name, visit));
  };

  const formats = new Map<number, string>();
  const fills: (string | undefined)[] = [];
  let inCellLooks = false;
  await related('styles', (type, fields) => {
    if (type === RECORD.format) formats.set(fields.u16(), wideString(fields));
    else if (type === RECORD.font) fonts.push(readFont(fields, theme));
    else if (type === RECORD.fill) fills.push(fields.u32() === SOLID ? fillColor(readColor(fields, theme)) : undefined);
    else if (type === RECORD.cellLooks || type === RECORD.afterCellLooks) inCellLooks = type === RECORD.cellLooks;
    else if (type === RECORD.look && inCellLooks) {
      const [format, font, fill, align] = [fields.skip(2).u16(), fields.u16(), fields.u16(), fields.skip(4).u8() & 7];
      book.looks.push({
        format: formats.get(format) ?? builtInFormat(format),
        style: fonts[font],
        background: fills[fill],
        align: ALIGNMENTS[align],
      });
    }
  });
  await related('sharedStrings', (type, fields) => {
    if (type === RECORD.sharedString) book.strings.add(richText(fields, fonts));
  });
  return book;
}

const SOLID = 1;
const COLOR_KIND = { indexed: 1, direct: 2, theme: 3 };

function readColor(fields: Cursor, theme: Theme): string | undefined {
  const [kind, index, tint, channels] = [
    fields.u8() >> 1,
    fields.u8(),
    fields.i16() / 0x7fff,
    fields.bytes(4).subarray(0, 3),
  ];
  if (kind === COLOR_KIND.indexed) return USUAL_PALETTE[index];
  if (kind === COLOR_KIND.theme) return tinted(themeColor(theme, index), tint);
  return kind === COLOR_KIND.direct ? rgb(...channels) : undefined;
}

function readFont(fields: Cursor, theme: Theme): Style {
  const look = {
    twips: fields.u16(),
    flags: fields.u16(),
    weight: fields.u16(),
    script: fields.u16(),
    underline: fields.u8(),
  };
  return fontStyle({ ...look, color: readColor(fields.skip(3), theme), name: wideString(fields.skip(1)) });
}

function richText(fields: Cursor, fonts: Style[]): string | RichText {
  const hasFonts = fields.u8() & 1;
  return withFonts(
    wideString(fields),
    fields.repeat(hasFonts ? fields.u32() : 0, () => [fields.u16(), fonts[fields.u16()]]),
  );
}

const PANE = { scrollBytes: 12, frozenBits: 0b11 };

function readFrame(sheet: OfficePart, frame: StoredFrame): Promise<void> {
  return forEachRecord(sheet, sheet.name, (type, fields) => {
    if (type === RECORD.merge) {
      frame.merges.push(cellRange(fields));
    } else if (type === RECORD.filter) {
      frame.headerRows.push(fields.u32());
    } else if (type === RECORD.pane) {
      const [columns, rows] = [fields.f64(), fields.f64()];
      if (fields.skip(PANE.scrollBytes).u8() & PANE.frozenBits) frame.frozen = frozenAt(rows, columns);
    } else if (type === RECORD.link) {
      frame.links.push({
        range: cellRange(fields),
        link: cellLink(sheet.address(wideString(fields)), wideString(fields)),
      });
    } else if (type === RECORD.column) {
      const [first, last, width] = [fields.u32(), fields.u32(), (fields.u32() / 256) * POINTS_IN_A_DIGIT];
      frame.columns.push({ first, last, width, hidden: (fields.skip(4).u16() & 1) !== 0 });
    } else if (type === RECORD.margins) {
      fields.skip(2).repeat(6, (index) => frame.margins[index % 2 ? 'footer' : 'header'].push(wideString(fields)));
    }
  });
}

/** Cells from 12 to 18 are those from 1 to 7 without a column: each follows the one before. */
const SHORT_CELL = { first: 12, last: 18, shift: 11 };
const HIDDEN_ROW = { offset: 11, bit: 0x10 };

async function* readRows(sheet: OfficePart, book: Book, fonts: Style[]): AsyncGenerator<Row> {
  const text = (fields: Cursor) => book.strings.at(fields.u32());
  const error = (fields: Cursor) => errorText(fields.u8());
  const truth = (fields: Cursor) => fields.u8() !== 0;
  const number = (fields: Cursor) => fields.f64();
  // By record: blank, then constants, then the results of formulas.
  const values = new Map<number, (fields: Cursor) => CellValue>([
    ...[
      () => '',
      (fields: Cursor) => packedNumber(fields.i32()),
      error,
      truth,
      number,
      wideString,
      text,
      wideString,
      number,
      truth,
      error,
    ].map((readValue, index) => [index + 1, readValue] as const),
    [RECORD.richCell, (fields) => richText(fields, fonts)],
  ]);
  let [row, column, hidden] = [0, -1, false];
  const cells: (Cell | undefined)[] = [];
  for await (const records of recordsOf(sheet, sheet.name)) {
    for (const { type, fields } of records) {
      if (type === RECORD.row) {
        if (cells.length > 0) yield sheetRow(cells.splice(0), hidden);
        [row, column, hidden] = [fields.u32(), -1, (fields.buffer.readUInt8(HIDDEN_ROW.offset) & HIDDEN_ROW.bit) !== 0];
      }
      const isShort = type >= SHORT_CELL.first && type <= SHORT_CELL.last;
      const readValue = values.get(isShort ? type - SHORT_CELL.shift : type);
      if (!readValue) continue;
      column = isShort ? column + 1 : fields.u32();
      const look = book.looks[fields.u32() & 0xffffff] ?? PLAIN;
      cells.push(valueCell(row, column, readValue(fields), look, book.uses1904));
    }
  }
  yield sheetRow(cells, hidden);
}

async function readNotes(sheet: OfficePart, name: string): Promise<Comment[]> {
  const authors: string[] = [];
  const notes: Comment[] = [];
  let author: string | undefined;
  let cell: string | undefined;
  await forEachRecord(sheet, name, (type, fields) => {
    if (type === RECORD.noteAuthor) authors.push(wideString(fields));
    else if (type === RECORD.note)
      [author, cell] = [authors[fields.u32()], addressOf(fields.u32(), fields.skip(4).u32())];
    else if (type === RECORD.noteText) notes.push(cellComment(cell, author, plainText(richText(fields, []))));
  });
  return notes;
}
