import { createHash } from 'node:crypto';
import { mkdtempSync, renameSync, rmSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { isKept } from '../cache-folder.js';
import { type Database, DOUBTS_KEY, keyOf, LAYOUT_VERSION, openDatabase } from './table.js';
import type { TableSource } from './table-source.js';

/** What a transaction changes stays in memory until it ends. */
const ROWS_IN_A_TRANSACTION = 200_000;

/** The name of the database in `folder` that finds the rows of `source` by `keyColumns`. It is made unless it is there. */
export async function compiledTable(source: TableSource, keyColumns: string[], folder: string): Promise<string> {
  const recipe = JSON.stringify([LAYOUT_VERSION, source.digest, keyColumns]);
  const name = `${createHash('sha256').update(recipe).digest('hex').slice(0, 32)}.mdb`;
  if (isKept(join(folder, name))) return name;

  const scratch = mkdtempSync(join(folder, 'compiling-'));
  const [loose, packed] = ['loose', 'packed'].map((file) => openDatabase(join(scratch, file), false)) as [
    Database,
    Database,
  ];
  try {
    try {
      await load(source, keyColumns, loose, scratch);
      pack(loose, packed);
    } finally {
      await Promise.all([loose.close(), packed.close()]);
    }
    const file = await open(join(scratch, 'packed'), 'r+');
    await file.sync().finally(() => file.close());
    // Whole or not at all, even if another process is at the same work.
    renameSync(join(scratch, 'packed'), join(folder, name));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  return name;
}

async function load(source: TableSource, keyColumns: string[], database: Database, scratch: string): Promise<void> {
  const columns = source.columns.map(({ name }) => name);
  const keyPlaces = keyColumns.map((column) => columns.indexOf(column));
  const pending: string[][] = [];
  const store = () =>
    database.transactionSync(() => {
      for (const row of pending.splice(0)) {
        const rest = row.filter((_, place) => !keyColumns.includes(columns[place] as string));
        const key = keyOf(keyPlaces.map((place) => row[place] as string));
        database.putSync(key, Buffer.from(JSON.stringify(rest)), { noOverwrite: true });
      }
    });
  for await (const rows of source.rows(scratch)) {
    for (const row of rows) pending.push(row);
    if (pending.length >= ROWS_IN_A_TRANSACTION) store();
  }
  store();
  database.putSync(DOUBTS_KEY, Buffer.from(JSON.stringify(source.doubts)));
}

/** Rows that are added in the order of their keys fill each page, which halves the file. */
function pack(loose: Database, packed: Database): void {
  const entries = loose.getRange()[Symbol.iterator]();
  for (let isDone = false; !isDone; ) {
    packed.transactionSync(() => {
      for (let count = 0; count < ROWS_IN_A_TRANSACTION && !isDone; count++) {
        const { done = false, value: entry } = entries.next();
        if (!done) packed.putSync(entry.key, entry.value, { append: true });
        isDone = done;
      }
    });
  }
}
