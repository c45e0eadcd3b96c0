import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { decompress } from 'fzstd';
import {
  type AsyncBuffer,
  type ColumnMetaData,
  type Compressors,
  parquetMetadataAsync,
  parquetReadObjects,
  parquetSchema,
} from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import type { Source } from '../../bytes/source.js';
import type { Document } from '../../model/document.js';
import { asDamage } from '../../model/errors.js';
import { withoutBlanks } from '../../model/metadata.js';
import { Warnings } from '../../model/warnings.js';
import { recordSections } from './record-table.js';
import { StoredValues } from './stored-values.js';

/** It has Snappy of its own. */
const compressors: Compressors = {
  GZIP: (packed, maxOutputLength) => gunzipSync(packed, { maxOutputLength }),
  BROTLI: (packed, maxOutputLength) => brotliDecompressSync(packed, { maxOutputLength }),
  ZSTD: (packed) => decompress(packed),
};

export async function read(source: Source): Promise<Document> {
  const file = {
    byteLength: source.size,
    slice: async (start: number, end = source.size) => new Uint8Array(await source.read(start, end - start)).buffer,
  };
  const metadata = await parquetMetadataAsync(file).catch((error: unknown) => {
    throw asDamage(error, 'Parquet file');
  });
  const columns = parquetSchema(metadata).children.map(({ element }) => element.name);
  const warnings = new Warnings();
  const values = new StoredValues(warnings);
  async function* rows(): AsyncGenerator<string[]> {
    let rowStart = 0;
    for (const group of metadata.row_groups) {
      for (const { meta_data } of group.columns) if (meta_data) await checkPages(file, meta_data);
      const rowEnd = rowStart + Number(group.num_rows);
      for (const row of await parquetReadObjects({ file, metadata, compressors, rowStart, rowEnd, utf8: false })) {
        yield columns.map((column) => values.shown(row[column], column));
      }
      rowStart = rowEnd;
    }
  }
  return {
    metadata: withoutBlanks({ producer: metadata.created_by, custom: {} }),
    warnings,
    sections: recordSections({ columns, rows: rows() }, warnings),
    members: values.members,
  };
}

/** The library never returns from a page whose header lacks one of its lengths. */
async function checkPages(file: AsyncBuffer, column: ColumnMetaData): Promise<void> {
  const start = Number(column.dictionary_page_offset || column.data_page_offset);
  const view = new DataView(await file.slice(start, start + Number(column.total_compressed_size)));
  for (const reader = { view, offset: 0 }; reader.offset < view.byteLength - 1; ) {
    const { compressed_page_size: size, data_page_header_v2: page } = parquetHeader(reader);
    const levels = page ? [page.definition_levels_byte_length, page.repetition_levels_byte_length] : [];
    if (![size, ...levels].every((length) => Number.isInteger(length) && length >= 0))
      throw new Error(`A page of the column "${column.path_in_schema.join('.')}" does not state its length.`);
    reader.offset += size;
  }
}
