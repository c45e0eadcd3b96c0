// What a web archive keeps of an exchange: the message as it came over the wire.
import { createBrotliDecompress, createInflateRaw, createUnzip } from 'node:zlib';
import type { Source } from '../../bytes/source.js';
import { cutShort, SourceReader, stretchOf } from '../../bytes/source-reader.js';
import type { Member } from '../../model/member.js';
import { through } from '../zlib-stream.js';

const WHAT = 'record of the web archive';
const CHUNK_SIZE = /^([\da-f]{1,12})[ \t]*(;.*)?$/i;
const [GZIP_MAGIC, ZLIB_METHOD] = [0x1f8b, 8];

/** Up to a blank line, or to `end`. Names are in lower case. */
export async function readHeaders(reader: SourceReader, end = Number.POSITIVE_INFINITY): Promise<Map<string, string>> {
  const headers = new Map<string, string>();
  while (reader.offset < end && reader.left > 0) {
    const line = String(await reader.line());
    if (line === '') break;
    const [, name, value = ''] = /^([^:\s]+)\s*:(.*)/s.exec(line) ?? [];
    if (name) headers.set(name.toLowerCase(), value.trim());
  }
  return headers;
}

/** What a record holds: the body, if it is an HTTP message, and otherwise all of it. Nothing if that is empty. */
export async function payloadOf(
  source: Source,
  start: number,
  end: number,
): Promise<Pick<Member, 'size' | 'content'> | undefined> {
  const reader = new SourceReader(source, WHAT, start);
  const isHttp = end > start && /^HTTP\/\d|^[A-Z]+ \S+ HTTP\/\d/.test(String(await reader.line()));
  const headers = isHttp ? await readHeaders(reader, end) : new Map<string, string>();
  const body = isHttp ? reader.offset : start;
  if (body >= end) return undefined;

  // Many crawlers decode a body and leave its headers as they were, so the bytes must agree.
  const isChunked =
    /chunked/i.test(headers.get('transfer-encoding') ?? '') && CHUNK_SIZE.test(`${await reader.line()}`);
  const transferred = () => (isChunked ? dechunked(source, body, end) : stretchOf(source, body, end - body, WHAT));
  const opening = await source.read(isChunked ? reader.offset : body, 4);
  const encoding = headers.get('content-encoding')?.toLowerCase();
  const decoder = decoderOf(encoding, opening);
  if (decoder) return { content: () => through(decoder, transferred(), WHAT) };
  return { size: isChunked ? undefined : end - body, content: transferred };
}

/** Any other encoding is left on the bytes, which are then unpacked as a file of that format. */
function decoderOf(encoding: string | undefined, opening: Buffer) {
  const word = opening.length >= 2 ? opening.readUInt16BE() : 0;
  if (encoding === 'gzip' || encoding === 'x-gzip') return word === GZIP_MAGIC ? createUnzip : undefined;
  if (/^\s*[<{[]/.test(opening.toString('latin1')) && /^[\s -~]+$/.test(opening.toString('latin1'))) return undefined;
  // Servers disagree on whether "deflate" has zlib's header.
  if (encoding === 'deflate')
    return ((word >> 8) & 0xf) === ZLIB_METHOD && word % 31 === 0 ? createUnzip : createInflateRaw;
  return encoding === 'br' ? createBrotliDecompress : undefined;
}

async function* dechunked(source: Source, start: number, end: number): AsyncGenerator<Buffer> {
  const reader = new SourceReader(source, WHAT, start);
  for (;;) {
    const size = Number.parseInt(CHUNK_SIZE.exec(String(await reader.line()))?.[1] ?? '', 16);
    if (size === 0) return;
    if (Number.isNaN(size) || reader.offset >= end) throw cutShort(WHAT);
    yield* stretchOf(source, reader.offset, Math.min(size, end - reader.offset), WHAT);
    reader.offset += size;
    await reader.line();
  }
}
