// SQLite itself reads the file, as a copy in memory. Only stored rows are asked for: no view or trigger runs.
import initSqlJs, { type Database } from 'sql.js';
import { copyInto, type Source } from '../../bytes/source.js';
import type { Document, Section } from '../../model/document.js';
import { asDamage, limitExceeded } from '../../model/errors.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { recordSections } from './record-table.js';
import { StoredValues } from './stored-values.js';

const HEADER = { writeVersion: 18, readVersion: 19 };
const ROLLBACK_JOURNAL = 1;

/** The parts of a full-text or spatial index that hold no text. Its `_content` is a table like any other. */
const INDEX_PART = /_(data|idx|docsize|config|segments|segdir|stat|node|rowid|parent)$/;

export async function read(source: Source, { limits }: Settings): Promise<Document> {
  if (source.size > limits.memoryMegabytes * 2 ** 20 * 0.8) {
    throw limitExceeded('A database is read in memory, and this one is too large for it.', 'memoryMegabytes');
  }
  const bytes = await copyInto(source, Buffer.alloc(source.size));
  // In write-ahead mode SQLite would look for the log, which is a file of its own.
  bytes[HEADER.writeVersion] = bytes[HEADER.readVersion] = ROLLBACK_JOURNAL;
  const database = new (await initSqlJs()).Database(bytes);
  const warnings = new Warnings();
  const values = new StoredValues(warnings);
  return {
    metadata: { custom: {} },
    warnings,
    sections: tables(database, values, warnings),
    members: values.members,
    close: () => database.close(),
  };
}

function tableNames(database: Database): string[] {
  try {
    // A writable schema makes SQLite open a file that is cut short, or that names a feature which it lacks.
    database.run('PRAGMA trusted_schema = OFF; PRAGMA writable_schema = ON; PRAGMA query_only = ON');
    const [listed] = database.exec(
      "SELECT name, rootpage FROM sqlite_master WHERE type = 'table' AND name NOT GLOB 'sqlite_*'",
    );
    const all = (listed?.values ?? []).map(([name, rootPage]) => ({ name: String(name), isVirtual: !rootPage }));
    const virtual = new Set(all.filter(({ isVirtual }) => isVirtual).map(({ name }) => name));
    return all
      .map(({ name }) => name)
      .filter((name) => !virtual.has(name.replace(INDEX_PART, '')) && !virtual.has(name));
  } catch (error) {
    throw asDamage(error, 'database');
  }
}

async function* tables(database: Database, values: StoredValues, warnings: Warnings): AsyncGenerator<Section> {
  for (const name of tableNames(database)) {
    const statement = warnings.sparing(`The table "${name}"`, () =>
      database.prepare(`SELECT * FROM "${name.replaceAll('"', '""')}"`),
    );
    if (!statement) continue;
    const columns = statement.getColumnNames();
    // Its types lack the option that keeps large whole numbers exact.
    const get = statement.get.bind(statement) as (parameters: null, options: { useBigInt: true }) => unknown[];
    const rows = function* () {
      while (statement.step())
        yield get(null, { useBigInt: true }).map((value, column) => values.shown(value, `${name} ${columns[column]}`));
    };
    yield* recordSections({ name, columns, rows: rows() }, warnings);
    statement.free();
  }
}
