// The archives that 7-Zip reads for us: 7z, RAR, CAB, cpio, ARJ and LHA, and disc images without Rock Ridge.
import type { Source } from '../../bytes/source.js';
import { knownFormat } from '../../identify/formats.js';
import type { FormatId } from '../../identify/table.js';
import { damaged, locked } from '../../model/errors.js';
import type { ArchiveEntry } from '../../model/member.js';
import { MemberNames } from '../member-names.js';
import type { Unpacking } from '../unpackers.js';
import { type Directory, type Item, readDirectory } from './directory.js';
import { Members } from './members.js';

/** A 7z member's method is a chain of these. Forks of 7-Zip add others, such as Zstandard and Brotli. */
const READ_IN_7Z =
  /^(Copy|LZMA2?|PPMD|BZip2|Deflate(64)?|7zAES|BCJ2?|Delta|Swap[24]|PPC|IA64|ARM(T|64)?|SPARC|RISCV)(:|$)/;

/** `types` are 7-Zip's names for the format, to try in turn. Left to guess, it would also look inside the members. */
export async function* unpack(source: Source, unpacking: Unpacking, types?: string[]): AsyncGenerator<ArchiveEntry> {
  const { format, settings, warnings } = unpacking;
  const { type, password, directory } = await openDirectory(
    source,
    format,
    types ?? [await typeOf(source, format)],
    settings.passwords,
  );
  const { items, isSolid, complaints, comment } = directory;

  const itemsByPath = new Map<string, Item[]>();
  for (const item of items.filter(({ kind }) => kind !== 'folder')) {
    if (!itemsByPath.get(item.path)?.push(item)) itemsByPath.set(item.path, [item]);
  }
  const members = new Members({ source, type, itemsByPath, isSolid }, items, settings.passwords, password);
  unpacking.onClose(() => members.close());

  const bytesOf = (text: string) => Buffer.from(text, 'latin1');
  const names = new MemberNames(settings.encoding, warnings);
  const decode = await names.decoderFor(items.map(({ path }) => bytesOf(path)));
  if (comment) unpacking.metadata.description = await names.comment(bytesOf(comment));
  for (const listed of items) {
    const { modified, target = '' } = listed;
    const name = decode(bytesOf(listed.path));
    const item = (listed.isHardLink && itemsByPath.get(target)?.find(({ kind }) => kind === 'file')) || listed;
    const { kind, size, encrypted } = item;
    if (kind === 'folder') yield { kind, name: name.replace(/\/?$/, '/'), modified };
    else if (kind !== 'file') yield { kind, name, modified, target: decode(bytesOf(target)) };
    else {
      const methods = type === '7z' && item.method ? item.method.split(' ') : [];
      const unsupportedCompression = !methods.every((method) => READ_IN_7Z.test(method));
      yield { kind, name, size, modified, encrypted, unsupportedCompression, content: () => members.content(item) };
    }
  }
  if (complaints.length > 0) throw damagedArchive(format, directory);
}

async function openDirectory(source: Source, format: FormatId, types: string[], passwords: readonly string[]) {
  let last: Directory | undefined;
  for (const type of types) {
    for (const password of [undefined, ...passwords]) {
      last = await readDirectory(source, type, password);
      if (last.isOpen) return { type, password, directory: last };
      if (!last.isLocked) break;
    }
  }
  throw last?.isLocked ? locked('archive', passwords) : damagedArchive(format, last);
}

const RAR_VERSION_AT = 6;

async function typeOf(source: Source, format: FormatId): Promise<string> {
  if (format === 'rar') return (await source.read(RAR_VERSION_AT, 1))[0] === 0 ? 'rar' : 'rar5';
  return format === 'lha' ? 'lzh' : format;
}

function damagedArchive(format: FormatId, directory: Directory | undefined) {
  const reason = directory?.complaints.findLast((complaint) => !complaint.startsWith('Cannot open the file'));
  return damaged(`The ${knownFormat(format).name} is damaged (${reason ?? 'its directory cannot be read'}).`);
}
