import { configure, type Entry, Reader, ZipReader } from '@zip.js/zip.js';
import { asBuffer, type Source, withBlockCache } from '../../bytes/source.js';
import { asDamage } from '../../model/errors.js';
import type { ArchiveEntry } from '../../model/member.js';
import { isoDate } from '../../model/metadata.js';
import { MemberNames } from '../member-names.js';
import type { Unpacking } from '../unpackers.js';
import { contentOf, isReadable } from './content.js';
import { type LocalHeader, localHeaders } from './local-headers.js';
import { withNewDirectory } from './new-directory.js';

configure({ useWebWorkers: false });

/** An entry takes kilobytes of memory, so they are not all held. This many are enough to guess a code page from. */
const ENTRIES_IN_A_BATCH = 1000;

export async function* unpack(file: Source, unpacking: Unpacking): AsyncGenerator<ArchiveEntry> {
  const source = withBlockCache(file);
  let hasBegun = false;
  try {
    for await (const entry of byDirectory(source, unpacking)) {
      hasBegun = true;
      yield entry;
    }
  } catch (error) {
    const fault = asDamage(error, 'zip archive');
    try {
      if (!hasBegun) yield* byLocalHeaders(source, unpacking);
    } catch (another) {
      asDamage(another, 'zip archive');
    }
    throw fault;
  }
}

async function* byDirectory(source: Source, { settings, warnings, metadata }: Unpacking): AsyncGenerator<ArchiveEntry> {
  const names = new MemberNames(settings.encoding, warnings);
  // Names are data here and never paths, so none needs to be refused.
  const zip = new ZipReader(new ZipSource(source), { filenameValidation: 'tolerant' });
  for await (const entries of inBatches(zip.getEntriesGenerator())) {
    const legacy = entries.filter((entry) => !entry.filenameUTF8).map((entry) => asBuffer(entry.rawFilename));
    // Windows writes names in its DOS code page.
    const decodeName = await names.decoderFor(legacy, 'cp850');
    if (zip.comment?.length) metadata.description ??= await names.comment(asBuffer(zip.comment));
    for (const entry of entries) {
      const name = entry.filenameUTF8 ? entry.filename : decodeName(asBuffer(entry.rawFilename));
      const hasZone = entry.extraFieldExtendedTimestamp ?? entry.extraFieldNTFS;
      const modified = hasZone ? isoDate(entry.lastModDate) : dosTime(entry.rawLastModDate);
      if (entry.directory && entry.uncompressedSize === 0) yield { kind: 'folder', name, modified };
      else
        yield {
          kind: 'file',
          name,
          modified,
          size: entry.uncompressedSize,
          encrypted: entry.encrypted,
          unsupportedCompression: !isReadable(entry),
          content: contentOf(source, entry, settings.passwords),
        };
    }
  }
}

async function* inBatches(entries: AsyncIterable<Entry>): AsyncGenerator<Entry[]> {
  const batch: Entry[] = [];
  for await (const entry of entries) if (batch.push(entry) === ENTRIES_IN_A_BATCH) yield batch.splice(0);
  yield batch;
}

/** A download that was cut short has lost its directory, and still has a header before each member. */
async function* byLocalHeaders(source: Source, unpacking: Unpacking): AsyncGenerator<ArchiveEntry> {
  const members: LocalHeader[] = [];
  for await (const header of localHeaders(source)) {
    // A copy, or each would keep a block of the file in memory.
    const extraFields = new Map([...header.extraFields].map(([tag, data]) => [tag, Buffer.from(data)]));
    const own = {
      ...header,
      description: Buffer.from(header.description),
      name: Buffer.from(header.name),
      extraFields,
    };
    if (members.push(own) > unpacking.settings.limits.members) break;
  }
  if (members.length > 0) yield* byDirectory(withNewDirectory(source, 0, source.size, members), unpacking);
}

/** MS-DOS times have no zone, and zip.js would read them in this machine's. */
function dosTime(packed: number | bigint): string | undefined {
  const field = (shift: number, bits: number) => (Number(packed) >>> shift) & (2 ** bits - 1);
  if (field(16, 5) === 0) return undefined;
  const time = Date.UTC(
    1980 + field(25, 7),
    field(21, 4) - 1,
    field(16, 5),
    field(11, 5),
    field(5, 6),
    field(0, 5) * 2,
  );
  return new Date(time).toISOString().slice(0, 19);
}

class ZipSource extends Reader<Source> {
  constructor(private readonly source: Source) {
    super(source);
    this.size = source.size;
  }

  /** A copy, since zip.js decrypts in place. */
  override async readUint8Array(offset: number, length: number): Promise<Uint8Array> {
    return new Uint8Array(await this.source.read(offset, length));
  }
}
