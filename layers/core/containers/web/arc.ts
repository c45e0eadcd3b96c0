// The Internet Archive's ARC, which WARC replaced. Its first record only names the fields of the others.

import { type Source, withBlockCache } from '../../bytes/source.js';
import { SourceReader } from '../../bytes/source-reader.js';
import { damaged } from '../../model/errors.js';
import type { ArchiveEntry } from '../../model/member.js';
import { isoDate } from '../../model/metadata.js';
import type { Unpacking } from '../unpackers.js';
import { recordAt, warnOfLostRecord } from './records.js';

/** The address, the server, the time, more fields, and the length. Some crawlers left spaces in addresses. */
const RECORD_LINE = /^([a-z]+:.{0,8000}?) \S+ (\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)?\d* (?:.* )?(\d+)$/i;

export async function* unpack(file: Source, { warnings }: Unpacking): AsyncGenerator<ArchiveEntry> {
  const source = withBlockCache(file);
  const reader = new SourceReader(source, 'ARC file');
  if (!(await reader.peek(16)).toString('latin1').startsWith('filedesc:'))
    throw damaged('The file does not begin as ARC does.');
  // Writers count the first record's length in different ways, so what is left over of it is no damage.
  let isLost = true;
  while (reader.left > 0) {
    const line = String(await reader.line()).trim();
    const [, name, year, month, day, hour, minute, second = '00', length] = RECORD_LINE.exec(line) ?? [];
    if (!name) {
      if (line && !isLost) warnOfLostRecord(warnings);
      isLost ||= line !== '';
      continue;
    }
    const described = { name, modified: isoDate(`${year}-${month}-${day}T${hour}:${minute}:${second}Z`) };
    isLost = name.startsWith('filedesc:');
    if (isLost) {
      yield { kind: 'record', ...described };
      continue;
    }
    yield* recordAt(source, reader, Number(length), described);
  }
}
