import MdbReader, { type Table } from 'mdb-reader';
import { WESTERN } from '../../bytes/code-pages.js';
import { isCompoundFile } from '../../bytes/compound-file.js';
import { readAll, type Source } from '../../bytes/source.js';
import type { Document, Section } from '../../model/document.js';
import { asDamage, locked, messageOf } from '../../model/errors.js';
import type { Member } from '../../model/member.js';
import { isoDate, withoutBlanks } from '../../model/metadata.js';
import type { Settings } from '../../model/options.js';
import { runsIn, textOf } from '../../model/tree.js';
import { Warnings } from '../../model/warnings.js';
import { htmlBlocks } from '../html/html.js';
import { dataOfOle1, type EmbeddedObject, embeddedMembers, nativeFile } from '../office/embedded.js';
import { recordSections } from './record-table.js';
import { StoredValues } from './stored-values.js';

const ROWS_AT_A_TIME = 20_000;
/** The mark of Access's own header, which then gives its length. */
const OLE_FIELD = 0x1c15;

export async function read(source: Source, { passwords }: Settings): Promise<Document> {
  const database = opened(await readAll(source), passwords);
  const warnings = new Warnings();
  const values = new StoredValues(warnings);
  const linked = database.getTableNames({ normalTables: false, systemTables: false, linkedTables: true });
  for (const name of linked) warnings.add('structure-simplified', `The table "${name}" is a link to another file.`);
  const objects: EmbeddedObject[] = [];
  async function* sections(): AsyncGenerator<Section> {
    for (const name of database.getTableNames()) {
      const table = warnings.sparing(`The table "${name}"`, () => database.getTable(name));
      const columns = table && warnings.sparing(`The table "${name}"`, () => table.getColumnNames());
      if (columns)
        yield* recordSections({ name, columns, rows: rowsOf(table, columns, { values, objects }, warnings) }, warnings);
    }
  }
  async function* members(): AsyncGenerator<Member> {
    yield* values.members;
    yield* embeddedMembers(objects, warnings);
  }
  const created = isoDate(database.getCreationDate())?.replace('Z', '');
  return { metadata: withoutBlanks({ created, custom: {} }), warnings, sections: sections(), members: members() };
}

function opened(bytes: Buffer, passwords: readonly string[]): MdbReader {
  for (const password of [undefined, ...passwords]) {
    try {
      // It decrypts the header in place.
      const database = new MdbReader(Buffer.from(bytes), { password });
      database.getTableNames();
      return database;
    } catch (error) {
      if (!/password/i.test(messageOf(error))) throw asDamage(error, 'database');
    }
  }
  throw locked('database', passwords);
}

function objectIn(field: Buffer) {
  const data = dataOfOle1(field.subarray(field.readUInt16LE(2)));
  return !data || isCompoundFile(data) ? data : nativeFile(data, WESTERN);
}

function* rowsOf(
  table: Table,
  columns: string[],
  { values, objects }: { values: StoredValues; objects: EmbeddedObject[] },
  warnings: Warnings,
): Generator<string[]> {
  const shown = (value: unknown, column: string): string => {
    // A column of rich text holds HTML.
    if (typeof value === 'string' && /^<div[ >].*<\/div>\s*$/s.test(value)) {
      return htmlBlocks(value, warnings)
        .map((block) => textOf(runsIn([block])))
        .join('\n');
    }
    if (Buffer.isBuffer(value) && value.length > 4 && value.readUInt16LE() === OLE_FIELD) {
      objects.push({ name: `object${objects.length + 1}`, load: async () => objectIn(value) });
      return `[object${objects.length}]`;
    }
    if (!Array.isArray(value)) return values.shown(value, `${table.name} ${column}`);
    return value
      .map((one) =>
        Buffer.isBuffer(one?.data) ? values.addFile(String(one.name), one.data) : values.shown(one, column),
      )
      .join(', ');
  };
  for (let rowOffset = 0, count = ROWS_AT_A_TIME; count === ROWS_AT_A_TIME; rowOffset += count) {
    const rows = table.getData({ rowOffset, rowLimit: ROWS_AT_A_TIME });
    for (const row of rows) yield columns.map((column) => shown(row[column], column));
    count = rows.length;
  }
}
