// The bytes of a zip's member, by whichever decoder has its method.
import { crc32, createInflateRaw, inflateRawSync } from 'node:zlib';
import { type Entry, type EntryGetDataOptions, ERR_INVALID_PASSWORD, type FileEntry } from '@zip.js/zip.js';
import { concatenate, type Source } from '../../bytes/source.js';
import { stretchOf } from '../../bytes/source-reader.js';
import { asDamage, damaged, isSystemFault, locked, messageOf, unsupported } from '../../model/errors.js';
import { through } from '../zlib-stream.js';
import { type LocalHeader, localHeaderAt } from './local-headers.js';
import { withNewDirectory } from './new-directory.js';

// biome-ignore format: a table
const METHOD = { stored: 0, shrunk: 1, imploded: 6, deflated: 8, deflate64: 9, bzip2: 12, lzma: 14, zstd: 93, xz: 95, ppmd: 98 };
const KNOWN = new Set(Object.values(METHOD));
const BY_ZIP_JS = new Set([METHOD.stored, METHOD.deflated, METHOD.deflate64]);
/** PKWARE's own, which only its products write. */
const STRONG_ENCRYPTION_FLAG = 0x40;
/** Up to this size a member is decoded in one piece, which costs less than a stream does. */
const SMALL_BYTES = 1 << 20;
const LONGEST_DESCRIPTOR_BYTES = 24;

type Stored = Pick<
  Entry,
  | 'offset'
  | 'compressionMethod'
  | 'compressedSize'
  | 'uncompressedSize'
  | 'signature'
  | 'rawBitFlag'
  | 'encrypted'
  | 'zipCrypto'
> & { whole: Entry | undefined };

/** zip.js's entry takes 10 kB, so it is held on to only where zip.js is to decode it. */
export function contentOf(source: Source, entry: Entry, passwords: string[]): () => AsyncGenerator<Uint8Array> {
  const { offset, compressionMethod, compressedSize, uncompressedSize, signature, rawBitFlag, encrypted, zipCrypto } =
    entry;
  const whole = encrypted || compressionMethod === METHOD.deflate64 ? entry : undefined;
  const stored = {
    offset,
    compressionMethod,
    compressedSize,
    uncompressedSize,
    signature,
    rawBitFlag,
    encrypted,
    zipCrypto,
    whole,
  };
  return () => memberContent(source, stored, passwords);
}

export function isReadable({ compressionMethod, rawBitFlag = 0, encrypted }: Omit<Stored, 'whole'>): boolean {
  return KNOWN.has(compressionMethod) && !(encrypted && rawBitFlag & STRONG_ENCRYPTION_FLAG);
}

async function* memberContent(source: Source, entry: Stored, passwords: string[]): AsyncGenerator<Uint8Array> {
  if (!isReadable(entry)) {
    throw unsupported(
      `The zip member is compressed (method ${entry.compressionMethod}) or encrypted in a way that Docmill does not read. Pack it again with Deflate.`,
    );
  }
  try {
    const password = entry.encrypted ? await findPassword(source, entry, passwords) : undefined;
    yield* decoded(source, entry, password);
  } catch (error) {
    throw asDamage(error, 'zip member');
  }
}

async function* decoded(source: Source, entry: Stored, password: string | undefined): AsyncGenerator<Uint8Array> {
  const { compressionMethod: method, encrypted, uncompressedSize } = entry;
  // Old archives have hundreds of small imploded members, and starting 7-Zip costs more than each of them.
  const isSmallImploded = method === METHOD.imploded && uncompressedSize <= SMALL_BYTES;
  if (!encrypted && (method === METHOD.stored || method === METHOD.deflated || isSmallImploded))
    yield* checked(withoutLibrary(source, entry), entry);
  else if (BY_ZIP_JS.has(method)) yield* byZipJs(entry.whole as FileEntry, { password, checkSignature: true });
  else yield* (await import('../seven-zip/only-member.js')).onlyMember(await zipOfOne(source, entry), 'zip', password);
}

async function headerOf(source: Source, { offset }: Stored): Promise<LocalHeader> {
  const header = await localHeaderAt(source, offset);
  if (header) return header;
  throw damaged('The header of the zip member is missing. It may be in another volume of the archive.');
}

/** For 7-Zip, which cannot be asked for a member by its place. */
async function zipOfOne(source: Source, entry: Stored): Promise<Source> {
  const { signature: checksum = 0, compressedSize: packedSize, uncompressedSize: unpackedSize } = entry;
  const header = { ...(await headerOf(source, entry)), checksum, packedSize, unpackedSize };
  const end = Math.min(source.size, header.dataOffset + packedSize + LONGEST_DESCRIPTOR_BYTES);
  return withNewDirectory(source, header.offset, end, [header]);
}

/** Nearly every member is plain Deflate, and zip.js spends milliseconds on the streams for each. */
async function* withoutLibrary(source: Source, entry: Stored): AsyncGenerator<Uint8Array> {
  const { compressionMethod, compressedSize, uncompressedSize, rawBitFlag = 0 } = entry;
  const packed = stretchOf(source, (await headerOf(source, entry)).dataOffset, compressedSize, 'zip member');
  if (compressionMethod === METHOD.stored || compressedSize === 0) return yield* packed;
  if (compressionMethod === METHOD.imploded)
    return yield (await import('./explode.js')).explode(await concatenate(packed), uncompressedSize, rawBitFlag);
  const isSmall = Math.max(compressedSize, uncompressedSize) <= SMALL_BYTES;
  const bytes = isSmall ? await concatenate(packed) : undefined;
  const whole = bytes && inflatedAtOnce(bytes);
  if (whole) yield whole;
  else yield* through(createInflateRaw, bytes ? [bytes] : packed, 'zip member');
}

/** Nothing if it is damaged or larger than it says. A stream then gives what there is. */
function inflatedAtOnce(packed: Buffer): Buffer | undefined {
  try {
    return inflateRawSync(packed, { maxOutputLength: SMALL_BYTES });
  } catch {
    return undefined;
  }
}

async function* checked(chunks: AsyncIterable<Uint8Array>, { signature }: Stored): AsyncGenerator<Uint8Array> {
  let checksum = 0;
  for await (const chunk of chunks) {
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (checksum !== signature) throw new Error('its checksum is wrong');
}

async function* byZipJs(entry: FileEntry, options: EntryGetDataOptions): AsyncGenerator<Uint8Array> {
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

async function findPassword(source: Source, entry: Stored, passwords: string[]): Promise<string> {
  // ZipCrypto's own check is one byte, which a wrong password passes once in 256 times: only the checksum tells.
  const hasOwnCheck = !entry.zipCrypto && BY_ZIP_JS.has(entry.compressionMethod);
  for (const password of passwords.filter(Boolean)) {
    try {
      if (hasOwnCheck)
        await (entry.whole as FileEntry).getData(new WritableStream(), { password, checkPasswordOnly: true });
      else for await (const _ of decoded(source, entry, password));
      return password;
    } catch (error) {
      if (isSystemFault(error) || (hasOwnCheck && messageOf(error) !== ERR_INVALID_PASSWORD)) throw error;
    }
  }
  throw locked('zip member', passwords);
}
