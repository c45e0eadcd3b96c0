import { createGunzip } from 'node:zlib';
import { chunksOf, type Source } from '../../bytes/source.js';
import { isoDate } from '../../model/metadata.js';
import { through } from '../zlib-stream.js';

// RFC 1952, section 2.3.
const HEADER = { size: 10, flags: 3, modified: 4 };
const HAS_EXTRA_FIELD = 0x04;
const HAS_NAME = 0x08;

export async function gzipHeader(source: Source): Promise<{ name?: Buffer; modified?: string }> {
  const head = await source.read(0, 1 << 17);
  const seconds = head.length >= HEADER.size ? head.readUInt32LE(HEADER.modified) : 0;
  return { name: storedName(head), modified: seconds > 0 ? isoDate(new Date(seconds * 1000)) : undefined };
}

function storedName(head: Buffer): Buffer | undefined {
  const flags = head[HEADER.flags] ?? 0;
  if (!(flags & HAS_NAME) || head.length < HEADER.size + 2) return undefined;
  const start = HEADER.size + (flags & HAS_EXTRA_FIELD ? 2 + head.readUInt16LE(HEADER.size) : 0);
  return head.subarray(start, Math.max(start, head.indexOf(0, start)));
}

export function gunzip(source: Source): AsyncGenerator<Uint8Array> {
  return through(createGunzip, chunksOf(source), 'gzip file');
}
