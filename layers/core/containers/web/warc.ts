// WARC (ISO 28500). Each record that has a payload is a member, named by its address.

import { type Source, withBlockCache } from '../../bytes/source.js';
import { SourceReader } from '../../bytes/source-reader.js';
import type { ArchiveEntry } from '../../model/member.js';
import { isoDate } from '../../model/metadata.js';
import type { Unpacking } from '../unpackers.js';
import { readHeaders } from './http.js';
import { recordAt, warnOfLostRecord } from './records.js';

const CAPTURES = new Set(['response', 'resource']);

export async function* unpack(file: Source, { warnings }: Unpacking): AsyncGenerator<ArchiveEntry> {
  const source = withBlockCache(file);
  const reader = new SourceReader(source, 'WARC file');
  let isLost = false;
  while (reader.left > 0) {
    const line = String(await reader.line()).trim();
    if (line === '') continue;
    const headers = /^WARC\/\d/.test(line) ? await readHeaders(reader) : undefined;
    const length = headers?.get('content-length') ?? '';
    if (!headers || !/^\d+$/.test(length)) {
      if (!isLost) warnOfLostRecord(warnings);
      isLost = true;
      continue;
    }
    isLost = false;
    const type = headers.get('warc-type') ?? 'record';
    // WARC 1.0's grammar put the address in angle brackets, and wget follows it.
    const address = headers.get('warc-target-uri')?.replace(/^<(.*)>$/, '$1');
    const described = {
      name: address && CAPTURES.has(type) ? address : address ? `${address} (${type})` : type,
      modified: isoDate(headers.get('warc-date')),
    };
    yield* recordAt(source, reader, Number(length), described);
  }
}
