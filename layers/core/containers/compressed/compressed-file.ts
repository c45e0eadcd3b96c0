// Formats that hold one file, and mostly not even its name.
import { createInflate } from 'node:zlib';
import { chunksOf, type Source } from '../../bytes/source.js';
import type { FormatId } from '../../identify/table.js';
import type { ArchiveEntry } from '../../model/member.js';
import { MemberNames } from '../member-names.js';
import { onlyMember } from '../seven-zip/only-member.js';
import type { Unpacking } from '../unpackers.js';
import { through } from '../zlib-stream.js';
import { gunzip, gzipHeader } from './gzip.js';

export async function* unpack(source: Source, { format, settings, warnings }: Unpacking): AsyncGenerator<ArchiveEntry> {
  const { name, modified } = format === 'gzip' ? await gzipHeader(source) : {};
  yield {
    kind: 'file',
    name: name?.length ? await new MemberNames(settings.encoding, warnings).decode(name) : innerName(source.name),
    modified,
    content: () => decompress(source, format),
  };
}

async function* decompress(source: Source, format: FormatId): AsyncGenerator<Uint8Array> {
  if (format === 'gzip') yield* gunzip(source);
  else if (format === 'zlib') yield* through(createInflate, chunksOf(source), 'zlib stream');
  else if (format === 'lz4') yield* (await import('./lz4.js')).decompressLz4(source);
  else if (format === 'snappy') yield* (await import('./snappy.js')).decompressSnappy(source);
  else yield* onlyMember(source, format === 'compress' ? 'Z' : format === 'szdd' ? 'mslz' : format);
}

function innerName(path: string): string {
  return (
    path
      .slice(path.lastIndexOf('/') + 1)
      .replace(/\.t(gz|bz2?|b2|xz|lz4?|zst|az|z)$/i, '.tar')
      .replace(/\.svgz$/i, '.svg')
      .replace(/\.([ew]m)z$/i, '.$1f')
      .replace(/\.(gz|gzip|bz2?|bzip2|xz|lzma|zstd?|lz4|z|zz|zlib|sz|snappy)$/i, '') || 'content'
  );
}
