// What WARC and ARC do alike once a record's header is read.
import type { Source } from '../../bytes/source.js';
import { cutShort, type SourceReader } from '../../bytes/source-reader.js';
import type { ArchiveEntry } from '../../model/member.js';
import type { Warnings } from '../../model/warnings.js';
import { payloadOf } from './http.js';

/** Yields the record whose `length` bytes are next, and moves `reader` past them. */
export async function* recordAt(
  source: Source,
  reader: SourceReader,
  length: number,
  described: Pick<ArchiveEntry, 'name' | 'modified'>,
): AsyncGenerator<ArchiveEntry> {
  const end = reader.offset + length;
  const payload = await payloadOf(source, reader.offset, end);
  yield payload ? { kind: 'file', ...described, ...payload } : { kind: 'record', ...described };
  if (end > source.size) throw cutShort('web archive');
  reader.offset = end;
}

export function warnOfLostRecord(warnings: Warnings): void {
  warnings.add('damaged-part', 'A record of the web archive has no header, and was left out.');
}
