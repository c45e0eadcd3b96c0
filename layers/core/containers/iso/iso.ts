// A disc image holds its tree up to four times. Only Rock Ridge's has links and whole names, and 7-Zip passes it over.
import { type Source, withBlockCache } from '../../bytes/source.js';
import { stretchOf } from '../../bytes/source-reader.js';
import { asDamage, unsupported } from '../../model/errors.js';
import type { ArchiveEntry } from '../../model/member.js';
import { isoDate } from '../../model/metadata.js';
import { MemberNames } from '../member-names.js';
import type { Unpacking } from '../unpackers.js';
import { type Extent, extentOf, recordsIn, SECTOR_BYTES } from './records.js';

const DESCRIPTORS = { start: 16 * SECTOR_BYTES, length: 16 * SECTOR_BYTES };
const PRIMARY = { signature: '\x01CD001', root: 156 };
const MODE = { mask: 0o170000, devices: [0o010000, 0o020000, 0o060000, 0o140000] };
const LINK_PART = { goesOn: 0x01, current: 0x02, parent: 0x04, root: 0x08 };

export async function* unpack(file: Source, unpacking: Unpacking): AsyncGenerator<ArchiveEntry> {
  const source = withBlockCache(file);
  const descriptors = await source.read(DESCRIPTORS.start, DESCRIPTORS.length);
  const hasUdf = descriptors.includes('NSR0');
  // Beside UDF, writers give a file of over 4 GB a wrong size in the other trees.
  const root = hasUdf && source.size > 2 ** 32 ? undefined : await rockRidgeRoot(source, descriptors);
  if (root) return yield* rockRidgeEntries(source, root, unpacking);
  // Beside UDF, the ISO 9660 tree may have only short names, or only a note that says to use UDF.
  yield* (await import('../seven-zip/archive.js')).unpack(file, unpacking, hasUdf ? ['udf', 'iso'] : ['iso']);
}

async function rockRidgeRoot(source: Source, descriptors: Buffer): Promise<Extent | undefined> {
  if (!descriptors.toString('latin1', 0, 8).startsWith(PRIMARY.signature)) return undefined;
  try {
    const root = extentOf(descriptors.subarray(PRIMARY.root));
    for await (const { fields } of recordsIn(source, root))
      return fields.has('SP') && fields.has('PX') ? root : undefined;
  } catch (error) {
    // Another of the trees may still be whole.
    asDamage(error, 'disc image');
  }
  return undefined;
}

async function* rockRidgeEntries(source: Source, root: Extent, unpacking: Unpacking): AsyncGenerator<ArchiveEntry> {
  const names = new MemberNames(unpacking.settings.encoding, unpacking.warnings);
  const open = [{ path: '', records: recordsIn(source, root) }];
  // In a damaged image a folder can hold itself.
  const entered = new Set([root.start]);
  const extents: Extent[] = [];
  for (let folder = open.at(-1); folder; folder = open.at(-1)) {
    const { done, value: record } = await folder.records.next();
    if (done) {
      open.pop();
      continue;
    }
    const { start, size, fields } = record;
    // A folder that lay too deep was moved: "RE" marks it, and "CL" points to it from its true place.
    if ((record.name.length === 1 && (record.name[0] as number) <= 1) || fields.has('RE')) continue;
    extents.push({ start, size });
    if (record.goesOn) continue;
    const parts = extents.splice(0);
    const stored = fields.get('NM')?.map((field) => field.subarray(1)) ?? [record.name];
    const name = folder.path + (await names.decode(Buffer.concat(stored)));
    const described = { name, modified: isoDate(record.time) };
    const [[moved] = [], link, [attributes] = []] = ['CL', 'SL', 'PX'].map((letters) => fields.get(letters));

    if (record.isFolder || moved) {
      const own = moved
        ? extentOf(await source.read(moved.readUInt32LE() * SECTOR_BYTES, SECTOR_BYTES))
        : { start, size };
      if (!entered.has(own.start)) open.push({ path: `${name}/`, records: recordsIn(source, own) });
      entered.add(own.start);
      yield { kind: 'folder', ...described, name: `${name}/` };
    } else if (link) yield { kind: 'link', ...described, target: await names.decode(linkTarget(link)) };
    else if (MODE.devices.includes((attributes?.readUInt32LE() ?? 0) & MODE.mask))
      yield { kind: 'device', ...described };
    else {
      const unsupportedCompression = fields.has('ZF');
      const content = () => contentOf(source, parts, unsupportedCompression);
      yield {
        kind: 'file',
        ...described,
        size: parts.reduce((sum, part) => sum + part.size, 0),
        unsupportedCompression,
        content,
      };
    }
  }
}

async function* contentOf(source: Source, extents: Extent[], isCompressed: boolean): AsyncGenerator<Buffer> {
  if (isCompressed) throw unsupported('The member is compressed with zisofs. Mount the image, and convert its files.');
  for (const { start, size } of extents)
    if (size > 0) yield* stretchOf(source, start, size, 'member of the disc image');
}

/** Each field has a byte of flags, and then parts of the path: flags, a length and a text. */
function linkTarget(fields: Buffer[]): Buffer {
  let [target, separator] = ['', ''];
  for (const field of fields) {
    for (let at = 1; at + 2 <= field.length; at += 2 + field.readUInt8(at + 1)) {
      const flags = field.readUInt8(at);
      const special =
        flags & LINK_PART.root ? '/' : flags & LINK_PART.parent ? '..' : flags & LINK_PART.current ? '.' : '';
      target += separator + (special || field.toString('latin1', at + 2, at + 2 + field.readUInt8(at + 1)));
      separator = flags & (LINK_PART.goesOn | LINK_PART.root) ? '' : '/';
    }
  }
  return Buffer.from(target, 'latin1');
}
