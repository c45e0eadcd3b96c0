// A table as its file has it: delimited text, perhaps gzipped, and the columns that are computed from it.
import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { constants, createGunzip, gunzipSync } from 'node:zlib';
import { sha256Of } from '../../bytes/digest.js';
import { bytesSource, chunksOf, openFileSource, type Source } from '../../bytes/source.js';
import { openText, readText } from '../../bytes/text.js';
import { messageOf, OptionsError } from '../../model/errors.js';
import { Warnings } from '../../model/warnings.js';
import { type ConfigurationFiles, doubtsOf } from '../configuration-files.js';
import { recordsOf, separatorIn } from '../delimited.js';
import { OutOfTime, withinTime } from '../time-limit.js';
import { compileComputed, withProperties } from './computed.js';
import { type Computed, plainColumn, type TableEntry } from './schema.js';

export interface TableSource {
  columns: Computed[];
  /** Stands for the file's content and all that is done to it. */
  digest: string;
  /** In batches, with a value for each column. Throws OptionsError. `scratch` is an empty folder. */
  rows(scratch: string): AsyncIterable<string[][]>;
  /** About its encoding, once the rows have been read. */
  doubts: string[];
}

const HEAD_BYTES = 1 << 16;
const MILLISECONDS_FOR_A_BATCH = 30_000;
const GZIP_MAGIC = 0x1f8b;

/** Checks the table's definition against the start of its file. Each OptionsError starts with `owner`. */
export async function openTableSource(
  table: TableEntry,
  path: string,
  properties: Record<string, string>,
  owner: string,
  files: ConfigurationFiles,
): Promise<TableSource> {
  const hasHeaderRow = table.use_header_row ?? !table.headers;
  const { isPacked, sha256, firstRow, separator } = await files.use(path, (source) => survey(source, table.separator));
  const headers = hasHeaderRow ? firstRow.map((header) => header.trim()) : table.headers;
  if (!headers) throw new OptionsError(`${owner} needs headers, since use_header_row is false.`);
  if (firstRow.length === 1 && headers.length > 1)
    throw new OptionsError(
      `${owner} has ${headers.length} headers, but its separator is not in the first row of ${path}.`,
    );
  const columns = table.names ?? headers.filter(Boolean).map(plainColumn);
  const known = { names: headers, kind: 'header of the table' };
  const expressions = columns.map((column) => compileComputed(column, known, owner));
  const unknown = table.indexes.flat().find((indexed) => !columns.some(({ name }) => name === indexed));
  if (unknown)
    throw new OptionsError(
      `${owner} has an index on "${unknown}", which is not among its names: ${columns.map(({ name }) => JSON.stringify(name)).join(', ')}.`,
    );

  const places = new Map(headers.map((header, index) => [header, index] as const).reverse());
  let record: string[] = [];
  let count = 0;
  const scope = withProperties(properties, (name) => record[places.get(name) ?? -1]);
  const computed = (records: string[][]) =>
    records.flatMap((next) => {
      record = next;
      return ++count === 1 && hasHeaderRow ? [] : [expressions.map((expression) => expression(scope))];
    });

  const doubts: string[] = [];
  async function* rows(scratch: string): AsyncGenerator<string[][]> {
    const plain = isPacked ? join(scratch, 'unpacked') : path;
    let source: ReturnType<typeof openFileSource> | undefined;
    count = 0;
    try {
      if (isPacked) await pipeline(createReadStream(path), createGunzip(), createWriteStream(plain));
      source = openFileSource({ path: plain });
      const warnings = new Warnings();
      const { encoding, chunks } = await openText(source, {}, warnings);
      for await (const records of recordsOf(chunks, separator))
        yield withinTime(MILLISECONDS_FOR_A_BATCH, () => computed(records));
      doubts.push(...doubtsOf(basename(path), encoding, warnings));
    } catch (error) {
      const reason = error instanceof OutOfTime ? 'a pattern in its names takes too long' : messageOf(error);
      throw new OptionsError(`${owner} could not be read from ${path}${count ? `, at row ${count}` : ''}: ${reason}.`);
    } finally {
      source?.close();
    }
  }
  const used = JSON.stringify(columns).includes('property:') ? properties : {};
  const recipe = JSON.stringify([sha256, separator, hasHeaderRow, headers, columns, used]);
  return { columns, digest: createHash('sha256').update(recipe).digest('hex'), rows, doubts };
}

/** A file is gzipped if it looks so, whatever its name. */
async function survey(source: Source, given: string | undefined) {
  const head = await source.read(0, HEAD_BYTES);
  const isPacked = head.length > 1 && head.readUInt16BE() === GZIP_MAGIC;
  const start = isPacked ? gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH }).subarray(0, HEAD_BYTES) : head;
  const { text } = await readText(bytesSource(start), {}, new Warnings());
  const separator = given ?? separatorIn(text);
  for await (const [firstRow] of recordsOf([text], separator))
    if (firstRow) return { isPacked, firstRow, separator, sha256: await sha256Of(chunksOf(source)) };
  throw new OptionsError('The table has no rows.');
}
