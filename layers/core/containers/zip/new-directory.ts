import { littleEndian } from '../../bytes/little-endian.js';
import type { Source } from '../../bytes/source.js';
import { IN_ZIP64_FIELD, type LocalHeader, ZIP64_TAG } from './local-headers.js';

const ZIP64_VERSION = 45;
const SIGNATURE = { entry: 0x02014b50, zip64End: 0x06064b50, zip64Locator: 0x07064b50, end: 0x06054b50 };
const ZIP64_END_BYTES = 44;

/** The bytes of `source` from `start` to `end`, made a zip by a directory of `members` (APPNOTE 4.3.12 to 4.3.16). */
export function withNewDirectory(source: Source, start: number, end: number, members: LocalHeader[]): Source {
  const bodySize = end - start;
  const entries = Buffer.concat(members.map((member) => directoryEntry(member, member.offset - start)));
  const count = members.length;
  const directory = Buffer.concat([
    entries,
    littleEndian(4, SIGNATURE.zip64End),
    littleEndian(8, ZIP64_END_BYTES),
    littleEndian(2, ZIP64_VERSION, ZIP64_VERSION),
    littleEndian(8, 0, count, count, entries.length, bodySize),
    littleEndian(4, SIGNATURE.zip64Locator, 0),
    littleEndian(8, bodySize + entries.length),
    littleEndian(4, 1, SIGNATURE.end, 0, IN_ZIP64_FIELD, IN_ZIP64_FIELD, IN_ZIP64_FIELD),
    littleEndian(2, 0),
  ]);
  const read = async (offset: number, length: number) => {
    const ofBody =
      offset < bodySize ? await source.read(start + offset, Math.min(length, bodySize - offset)) : undefined;
    const ofDirectory = directory.subarray(Math.max(0, offset - bodySize), Math.max(0, offset + length - bodySize));
    return ofBody && ofDirectory.length > 0 ? Buffer.concat([ofBody, ofDirectory]) : (ofBody ?? ofDirectory);
  };
  return { name: source.name, size: bodySize + directory.length, read };
}

function directoryEntry(member: LocalHeader, offset: number): Buffer {
  const { description, checksum, name, unpackedSize, packedSize } = member;
  const fields = new Map(member.extraFields).set(ZIP64_TAG, littleEndian(8, unpackedSize, packedSize, offset));
  const extra = Buffer.concat([...fields].flatMap(([tag, data]) => [littleEndian(2, tag, data.length), data]));
  return Buffer.concat([
    littleEndian(4, SIGNATURE.entry),
    littleEndian(2, ZIP64_VERSION),
    description,
    littleEndian(4, checksum, IN_ZIP64_FIELD, IN_ZIP64_FIELD),
    // No comment, the first disk, and no attributes.
    littleEndian(2, name.length, extra.length, 0, 0, 0),
    littleEndian(4, 0, IN_ZIP64_FIELD),
    name,
    extra,
  ]);
}
