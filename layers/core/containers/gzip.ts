import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { chunksOf, type Source } from '../bytes/source.js';
import { asDamage } from '../model/errors.js';
import type { ArchiveEntry } from '../model/member.js';
import { isoDate } from '../model/metadata.js';
import type { Settings } from '../model/options.js';
import type { Warnings } from '../model/warnings.js';
import { MemberNames } from './member-names.js';

// RFC 1952, section 2.3.
const HEADER = { size: 10, flags: 3, modified: 4 };
const HAS_EXTRA_FIELD = 0x04;
const HAS_NAME = 0x08;

export async function* unpack(source: Source, settings: Settings, warnings: Warnings): AsyncGenerator<ArchiveEntry> {
  const names = new MemberNames(settings.encoding, warnings);
  const head = await source.read(0, 1 << 17);
  const stored = storedName(head);
  const seconds = head.length >= HEADER.size ? head.readUInt32LE(HEADER.modified) : 0;
  yield {
    kind: 'file',
    name: stored?.length ? await names.decode(stored) : nameWithoutSuffix(source.name),
    modified: seconds > 0 ? isoDate(new Date(seconds * 1000)) : undefined,
    content: () => gunzip(source),
  };
}

function storedName(head: Buffer): Buffer | undefined {
  const flags = head[HEADER.flags] ?? 0;
  if (!(flags & HAS_NAME) || head.length < HEADER.size + 2) return undefined;
  const start = HEADER.size + (flags & HAS_EXTRA_FIELD ? 2 + head.readUInt16LE(HEADER.size) : 0);
  return head.subarray(start, Math.max(start, head.indexOf(0, start)));
}

function nameWithoutSuffix(path: string): string {
  const name = path.slice(path.lastIndexOf('/') + 1);
  return (
    name
      .replace(/\.tgz$/i, '.tar')
      .replace(/\.svgz$/i, '.svg')
      .replace(/\.(gz|gzip)$/i, '') || 'content'
  );
}

async function* gunzip(source: Source): AsyncGenerator<Uint8Array> {
  try {
    // Errors reach the loop through the stream, so the callback has nothing to do.
    yield* pipeline(Readable.from(chunksOf(source)), createGunzip({ chunkSize: 1 << 16 }), () => {});
  } catch (error) {
    throw asDamage(error, 'gzip file');
  }
}
