// A signed file that holds what it signs, such as invoice.pdf.p7m.
import { signedContent } from '../bytes/signed-data.js';
import { readAll, type Source } from '../bytes/source.js';
import { damaged } from '../model/errors.js';
import type { ArchiveEntry } from '../model/member.js';
import type { Unpacking } from './unpackers.js';

export async function* unpack(source: Source, { warnings }: Unpacking): AsyncGenerator<ArchiveEntry> {
  const signed = signedContent(await readAll(source));
  if (!signed) throw damaged('The signed file holds no content.');
  if (!signed.isWhole) warnings.add('damaged-part', 'The signed file is cut short.');
  const name = source.name.replace(/^.*\//s, '').replace(/\.p7[ms]$/i, '') || 'content';
  yield { kind: 'file', name, size: signed.content.length, content: () => [signed.content] };
}
