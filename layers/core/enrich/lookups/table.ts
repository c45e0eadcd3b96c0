// A compiled table: an LMDB file from the values of some columns to the first row that has them. It is mapped into
// memory, not read, so opening it costs the same whatever its size.
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import type { RootDatabase } from 'lmdb';

// Its CommonJS build is one file, and loads in half the time.
const { open } = createRequire(import.meta.url)('lmdb') as typeof import('lmdb');

/** Part of each file's name, so that a change of the layout below cannot meet an older file. */
export const LAYOUT_VERSION = 1;

const LONGEST_KEY_BYTES = 400;

/** Holds the doubts about the file's encoding, which only compiling it can have. No row's key starts like this. */
export const DOUBTS_KEY = Buffer.from('#doubts');

export type Database = RootDatabase<Buffer, Buffer>;

export function openDatabase(path: string, readOnly: boolean): Database {
  // One page size, so that a table compiled on a laptop opens on Lambda. Each worker is a reader.
  const options = { path, readOnly, noSubdir: true, noSync: true, pageSize: 4096, maxReaders: 2048 };
  return open({ ...options, encoding: 'binary', keyEncoding: 'binary' });
}

export function keyOf(values: string[]): Buffer {
  const key = Buffer.from(JSON.stringify(values).slice(1, -1));
  return key.length > LONGEST_KEY_BYTES ? Buffer.from(createHash('sha256').update(key).digest('hex')) : key;
}

const opened = new Map<string, Table>();

export class Table {
  readonly doubts: string[];

  private constructor(private readonly database: Database) {
    this.doubts = JSON.parse(`${database.getBinary(DOUBTS_KEY) ?? '[]'}`);
  }

  /** It stays open. Its name stands for its content, so it is never stale. */
  static at(path: string): Table {
    if (!opened.has(path)) opened.set(path, new Table(openDatabase(path, true)));
    return opened.get(path) as Table;
  }

  /** The other columns of the row. */
  get(key: string[]): string[] | undefined {
    const row = this.database.getBinaryFast(keyOf(key));
    return row && JSON.parse(row.toString('utf8', 0, row.length));
  }
}
