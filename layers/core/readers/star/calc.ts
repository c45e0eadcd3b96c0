// StarCalc 3 to 5: nested records of an id and a length. One whose entries vary in size is followed by a list of their sizes.

import { openCompoundFile } from '../../bytes/compound-file.js';
import { Cursor } from '../../bytes/cursor.js';
import type { Source } from '../../bytes/source.js';
import type { Document } from '../../model/document.js';
import { damaged } from '../../model/errors.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { storedObjects } from '../office/embedded.js';
import { oleProperties } from '../office/ole-properties.js';
import { lockedSheet, type Place, Workbook } from '../sheet/legacy/workbook.js';

const RECORD = { sizes: 0x4200, table: 0x4222, columns: 0x4240, tableOptions: 0x4242, cells: 0x4250 };
const RECORD_GROUP = 0x42;
const CELL = { number: 1, text: 2, formula: 3, note: 4, richText: 5 };
const RESULT = { isNumber: 0x08, isText: 0x10 };

interface StarRecord {
  id: number;
  data: Buffer;
  sizes: Cursor;
}

function recordsIn(bytes: Buffer): StarRecord[] {
  const records: StarRecord[] = [];
  for (const cursor = new Cursor(bytes); cursor.left >= 6; ) {
    const [id, data] = [cursor.u16(), cursor.bytes(Math.min(cursor.u32(), cursor.left))];
    const last = records.at(-1);
    if (id === RECORD.sizes && last) last.sizes = new Cursor(data);
    else records.push({ id, data, sizes: new Cursor(Buffer.alloc(0)) });
  }
  return records;
}

const named = (records: StarRecord[], wanted: number) => records.filter(({ id }) => id === wanted);
const stringAt = (cursor: Cursor) => cursor.bytes(cursor.u16());

export async function read(source: Source, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  const root = await openCompoundFile(source, warnings);
  const stream = await root.requiredStream('StarCalcDocument');
  if (stream[1] !== RECORD_GROUP) throw lockedSheet();
  const workbook = new Workbook();
  for (const [sheet, table] of named(recordsIn(stream.subarray(6)), RECORD.table).entries()) {
    warnings.sparing('The rest of a sheet', () => {
      const parts = recordsIn(table.data);
      for (const { data } of named(parts, RECORD.tableOptions)) workbook.sheet(sheet).name = stringAt(new Cursor(data));
      for (const { data, sizes } of named(parts, RECORD.columns)) {
        for (const cursor = new Cursor(data); cursor.left > 0; ) {
          const column = cursor.u8();
          for (const cells of named(recordsIn(cursor.bytes(sizes.u32())), RECORD.cells))
            readCells(cells, { sheet, column }, workbook, warnings);
        }
      }
    });
  }
  warnings.add('structure-simplified', "StarCalc's number formats are not read, so a date shows as a count of days.");
  const sections = workbook.sections({ chosen: settings.encoding, usual: 'windows-1252' }, warnings);
  return { metadata: await oleProperties(root, warnings), warnings, sections, members: storedObjects(root, warnings) };
}

function readCells(
  { data, sizes }: StarRecord,
  column: Omit<Place, 'row'>,
  workbook: Workbook,
  warnings: Warnings,
): void {
  const cursor = new Cursor(data);
  for (let left = cursor.u16(); left > 0; left--) {
    const [place, type] = [{ ...column, row: cursor.u16() }, cursor.u8()];
    const cell = type === CELL.formula ? new Cursor(cursor.bytes(sizes.u32())) : cursor;
    cell.bytes(cell.u8() & 15);
    if (type === CELL.number) workbook.set(place, { value: cell.f64() });
    else if (type === CELL.text) workbook.set(place, { value: stringAt(cell) });
    else if (type === CELL.formula) {
      const flags = cell.bytes(3).readUInt8();
      if (flags & RESULT.isNumber) workbook.set(place, { value: cell.f64() });
      if (flags & RESULT.isText) workbook.set(place, { value: stringAt(cell) });
    } else if (type === CELL.richText) {
      cell.bytes(cell.skip(2).u32());
      warnings.add(
        'skipped-content',
        'A cell of StarCalc with several lines or fonts is not read. LibreOffice can save the file as ODS.',
      );
    } else if (type !== CELL.note) throw damaged('A cell is of no known kind.');
  }
}
