// The archives of Unix libraries and Debian packages, with GNU's and BSD's long names.
import { type Source, withBlockCache } from '../bytes/source.js';
import { cutShort, SourceReader, stretchOf } from '../bytes/source-reader.js';
import { damaged } from '../model/errors.js';
import type { ArchiveEntry } from '../model/member.js';
import { isoDate } from '../model/metadata.js';
import { MemberNames } from './member-names.js';
import type { Unpacking } from './unpackers.js';

const MAGIC_BYTES = 8;
const HEADER_BYTES = 60;
/** The name, the time, the owners and mode, and the size. */
const HEADER = /^(.{16})(.{12}).{20}([ \d]{10})`\n$/s;
const GNU_NAMES = '//';
const SYMBOL_TABLE = /^(\/|\/SYM64\/|__\.SYMDEF.*)$/;

export async function* unpack(file: Source, { settings, warnings }: Unpacking): AsyncGenerator<ArchiveEntry> {
  const source = withBlockCache(file);
  const names = new MemberNames(settings.encoding, warnings);
  const reader = new SourceReader(source, 'ar archive', MAGIC_BYTES);
  const text = async (length: number) => (await reader.bytes(length)).toString('latin1');
  let longNames = '';
  while (reader.left > 1) {
    const [, field = '', seconds, size] = HEADER.exec(await text(HEADER_BYTES)) ?? [];
    const end = reader.offset + Number(size);
    if (Number.isNaN(end)) throw damaged('A header of the ar archive is damaged.');
    const [, inTable, beforeData] = /^(?:\/(\d+)|#1\/(\d{1,5})) *$/.exec(field) ?? [];
    let stored = field.trimEnd();
    if (inTable) stored = /^[^\n\0]*/.exec(longNames.slice(Number(inTable)))?.[0] ?? '';
    if (beforeData) stored = (await text(Math.min(Number(beforeData), Number(size)))).replace(/\0+$/, '');

    const start = reader.offset;
    if (stored === GNU_NAMES) longNames = await text(end - start);
    else if (SYMBOL_TABLE.test(stored)) yield { kind: 'record', name: 'symbol table' };
    else
      yield {
        kind: 'file',
        name: await names.decode(Buffer.from(stored.replace(/\/$/, ''), 'latin1')),
        size: end - start,
        modified: Number(seconds) > 0 ? isoDate(new Date(1000 * Number(seconds))) : undefined,
        content: () => stretchOf(source, start, end - start, 'ar member'),
      };
    if (end > source.size) throw cutShort('ar archive');
    reader.offset = end + (end % 2);
  }
}
