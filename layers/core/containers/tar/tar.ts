// Goes from header to header, so that one member can be had without reading the others.
import type { Source } from '../../bytes/source.js';
import { withBlockCache } from '../../bytes/source.js';
import { cutShort, SourceReader, stretchOf } from '../../bytes/source-reader.js';
import { isTarHeader } from '../../identify/tar-probe.js';
import { damaged } from '../../model/errors.js';
import type { ArchiveEntry, EmptyEntry } from '../../model/member.js';
import { isoDate } from '../../model/metadata.js';
import type { Warnings } from '../../model/warnings.js';
import { MemberNames } from '../member-names.js';
import type { Unpacking } from '../unpackers.js';
import { BLOCK_BYTES, inWholeBlocks, parseHeader, parsePaxRecords, textField } from './header.js';
import { sparseByHeader, sparseByRecords, sparseContent } from './sparse.js';

const KINDS: Record<string, EmptyEntry['kind'] | undefined> = {
  1: 'link',
  2: 'link',
  3: 'device',
  4: 'device',
  5: 'folder',
  6: 'device',
  // In GNU's incremental archives, with a list of what it held.
  D: 'folder',
};
const GNU_LONG_FIELDS: Record<string, string | undefined> = { L: 'path', K: 'linkpath' };
const EXTENDED_HEADER = /[xX]/;
/** A global header, and a volume's label. */
const ABOUT_THE_ARCHIVE = /[gV]/;
const LONGEST_EXTENSION_BYTES = 1 << 24;
const EMPTY_BLOCK = Buffer.alloc(BLOCK_BYTES);

export async function* unpack(file: Source, { settings, warnings }: Unpacking): AsyncGenerator<ArchiveEntry> {
  const source = withBlockCache(file);
  const names = new MemberNames(settings.encoding, warnings);
  const reader = new SourceReader(source, 'tar archive');
  let records: [string, Buffer][] = [];
  for (let block = await nextHeader(reader, warnings); block; block = await nextHeader(reader, warnings)) {
    const header = parseHeader(block);
    const { type } = header;
    const longField = GNU_LONG_FIELDS[type];
    if (longField || EXTENDED_HEADER.test(type) || ABOUT_THE_ARCHIVE.test(type)) {
      const data = await reader.bytes(checkedSize(header.size, LONGEST_EXTENSION_BYTES));
      if (longField) records.push([longField, textField(data)]);
      else if (EXTENDED_HEADER.test(type)) records = records.concat(parsePaxRecords(data));
      reader.offset = inWholeBlocks(reader.offset);
      continue;
    }

    const extended = new Map(records);
    const name = await names.decode(extended.get('GNU.sparse.name') ?? extended.get('path') ?? header.name);
    const modified = isoDate(new Date(1000 * Number(String(extended.get('mtime') ?? header.seconds))));
    const stored = checkedSize(Number(String(extended.get('size') ?? header.size)));
    // Before POSIX a folder was a file whose name ends in a slash.
    const kind = KINDS[type] ?? (name.endsWith('/') && stored === 0 ? 'folder' : 'file');
    let sparse = type === 'S' ? await sparseByHeader(block, reader) : undefined;
    // Some writers give a folder or a link a size, and store nothing for it.
    const end = reader.offset + (kind === 'file' || type === 'D' ? stored : 0);
    sparse ??= await sparseByRecords(records, reader);
    const start = reader.offset;
    if (kind === 'file') {
      const content = () =>
        sparse ? sparseContent(source, start, sparse) : stretchOf(source, start, stored, 'tar member');
      yield { kind, name, modified, size: sparse?.size ?? stored, content };
    } else {
      const target = kind === 'link' ? await names.decode(extended.get('linkpath') ?? header.target) : undefined;
      yield { kind, name, modified, target };
    }
    if (end > source.size) throw cutShort('tar archive');
    reader.offset = inWholeBlocks(end);
    records = [];
  }
}

/** Empty blocks end an archive, but others may be joined on. After damage it goes on from the next sound header. */
async function nextHeader(reader: SourceReader, warnings: Warnings): Promise<Buffer | undefined> {
  let [hasEnded, hasSkipped] = [false, false];
  let found: Buffer | undefined;
  while (!found && reader.left > 0) {
    const block = await reader.bytes(Math.min(BLOCK_BYTES, reader.left));
    if (block.equals(EMPTY_BLOCK.subarray(0, block.length))) hasEnded = true;
    else if (isTarHeader(block)) found = block;
    // What follows the end is whatever was left in the writer's buffer.
    else hasSkipped ||= !hasEnded;
  }
  if (hasSkipped) warnings.add('damaged-part', 'A header of the tar archive is damaged, and its member was left out.');
  return found;
}

function checkedSize(size: number, most = Number.MAX_SAFE_INTEGER): number {
  if (Number.isInteger(size) && size >= 0 && size <= most) return size;
  throw damaged('A header of the tar archive gives an impossible size.');
}
