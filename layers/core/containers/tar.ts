import { Readable } from 'node:stream';
import tar from 'tar-stream';
import { chunksOf, type Source } from '../bytes/source.js';
import { asDamage } from '../model/errors.js';
import type { ArchiveEntry } from '../model/member.js';
import { isoDate } from '../model/metadata.js';
import type { Settings } from '../model/options.js';
import type { Warnings } from '../model/warnings.js';
import { MemberNames } from './member-names.js';

export async function* unpack(source: Source, settings: Settings, warnings: Warnings): AsyncGenerator<ArchiveEntry> {
  const names = new MemberNames(settings.encoding, warnings);
  // Latin-1 keeps each byte of a name, to be decoded here. Unknown formats are the tars from before POSIX.
  const extract = tar.extract({ filenameEncoding: 'latin1', allowUnknownFormat: true } as Parameters<
    typeof tar.extract
  >[0]);
  const input = Readable.from(chunksOf(source), { objectMode: false });
  input.on('error', (error) => extract.destroy(error)).pipe(extract as unknown as NodeJS.WritableStream);
  // Names in PAX records are UTF-8 by definition, and come decoded.
  const text = (field: string, decoded: boolean) => (decoded ? field : names.decode(Buffer.from(field, 'latin1')));
  try {
    for await (const entry of extract) {
      const { type, size, mtime, linkname } = entry.header;
      const { pax } = entry.header as { pax?: { path?: string; linkpath?: string } | null };
      const described = { name: await text(entry.header.name, Boolean(pax?.path)), modified: isoDate(mtime) };
      if (type === 'directory') yield { kind: 'folder', ...described };
      else if (type === 'symlink' || type === 'link')
        yield { kind: 'link', ...described, target: await text(linkname ?? '', Boolean(pax?.linkpath)) };
      else if (type === 'fifo' || type === 'block-device' || type === 'character-device')
        yield { kind: 'device', ...described };
      else yield { kind: 'file', ...described, size, content: () => content(entry) };
      entry.resume();
    }
  } catch (error) {
    throw asDamage(error, 'tar archive');
  } finally {
    input.destroy();
  }
}

async function* content(entry: AsyncIterable<unknown>): AsyncGenerator<Uint8Array> {
  try {
    yield* entry as AsyncIterable<Uint8Array>;
  } catch (error) {
    throw asDamage(error, 'tar member');
  }
}
