import { crc32 } from 'node:zlib';
import {
  configure,
  type EntryGetDataOptions,
  ERR_INVALID_PASSWORD,
  ERR_UNSUPPORTED_COMPRESSION,
  ERR_UNSUPPORTED_ENCRYPTION,
  type FileEntry,
  Reader,
  ZipReader,
} from '@zip.js/zip.js';
import { asBuffer, concatenate, type Source, withBlockCache } from '../bytes/source.js';
import { asDamage, DocumentError, isSystemFault, locked, messageOf } from '../model/errors.js';
import type { ArchiveEntry } from '../model/member.js';
import { isoDate } from '../model/metadata.js';
import type { Settings } from '../model/options.js';
import type { Warnings } from '../model/warnings.js';
import { MemberNames } from './member-names.js';

configure({ useWebWorkers: false });

const IMPLODED = 6;

export async function* unpack(source: Source, settings: Settings, warnings: Warnings): AsyncGenerator<ArchiveEntry> {
  const names = new MemberNames(settings.encoding, warnings);
  // Names are data here and never paths, so none needs to be refused.
  const zip = new ZipReader(new SourceReader(withBlockCache(source)), { filenameValidation: 'tolerant' });
  const entries = await zip.getEntries().catch((error: unknown) => {
    throw asDamage(error, 'zip archive');
  });
  const legacy = entries.filter((entry) => !entry.filenameUTF8);
  const decodeName = await names.decoderFor(
    legacy.map((entry) => asBuffer(entry.rawFilename)),
    // Windows writes names in its DOS code page.
    'cp850',
  );
  for (const entry of entries) {
    const name = entry.filenameUTF8 ? entry.filename : decodeName(asBuffer(entry.rawFilename));
    const modified = entry.extraFieldExtendedTimestamp ? isoDate(entry.lastModDate) : dosTime(entry.rawLastModDate);
    if (entry.directory) yield { kind: 'folder', name, modified };
    else
      yield {
        kind: 'file',
        name,
        modified,
        size: entry.uncompressedSize,
        content: () => content(entry, settings.passwords),
      };
  }
}

async function* content(entry: FileEntry, passwords: string[]): AsyncGenerator<Uint8Array> {
  try {
    const password = entry.encrypted ? await findPassword(entry, passwords) : undefined;
    if (entry.compressionMethod === IMPLODED) yield await exploded(entry);
    else yield* unpacked(entry, { password, checkSignature: true });
  } catch (error) {
    if (![ERR_UNSUPPORTED_COMPRESSION, ERR_UNSUPPORTED_ENCRYPTION].includes(messageOf(error)))
      throw asDamage(error, 'zip member');
    throw new DocumentError(
      'unsupported-format',
      `The zip member is compressed (method ${entry.compressionMethod}) or encrypted in a way that Docmill does not read. Pack it again with Deflate.`,
    );
  }
}

async function exploded(entry: FileEntry): Promise<Uint8Array> {
  const { explode } = await import('./explode.js');
  const bytes = explode(
    await concatenate(unpacked(entry, { passThrough: true })),
    entry.uncompressedSize,
    entry.rawBitFlag ?? 0,
  );
  if (crc32(bytes) !== entry.signature) throw new Error('its checksum is wrong');
  return bytes;
}

async function* unpacked(entry: FileEntry, options: EntryGetDataOptions): AsyncGenerator<Uint8Array> {
  let controller: TransformStreamDefaultController | undefined;
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({
    start: (started) => {
      controller = started;
    },
  });
  // A fault found before the first byte leaves the stream open, and its reader would wait for ever.
  const written = entry.getData(writable, options).then(
    () => undefined,
    (error: unknown) => {
      controller?.error(error);
      return { error };
    },
  );
  yield* readable;
  const fault = await written;
  if (fault) throw fault.error;
}

async function findPassword(entry: FileEntry, passwords: string[]): Promise<string> {
  for (const password of passwords.filter(Boolean)) {
    // ZipCrypto's own check is one byte, which a wrong password passes once in 256 times: only the checksum tells.
    const check = entry.zipCrypto ? { checkSignature: true } : { checkPasswordOnly: true };
    try {
      await entry.getData(new WritableStream(), { password, ...check });
      return password;
    } catch (error) {
      const isWrongPassword = entry.zipCrypto
        ? messageOf(error) !== ERR_UNSUPPORTED_COMPRESSION
        : messageOf(error) === ERR_INVALID_PASSWORD;
      if (!isWrongPassword || isSystemFault(error)) throw error;
    }
  }
  throw locked('zip member', passwords);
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

class SourceReader extends Reader<Source> {
  constructor(private readonly source: Source) {
    super(source);
    this.size = source.size;
  }

  /** A copy, since zip.js decrypts in place. */
  override async readUint8Array(offset: number, length: number): Promise<Uint8Array> {
    return new Uint8Array(await this.source.read(offset, length));
  }
}
