// Only a program that runs PostScript could find its text. Its header comments and its XMP say what it is.
import { isUtf8 } from 'node:buffer';
import { decode } from '../../bytes/encodings.js';
import type { Source } from '../../bytes/source.js';
import type { Document } from '../../model/document.js';
import { withoutBlanks } from '../../model/metadata.js';
import { describedOnly, xmpIn } from '../described.js';

const HEAD_BYTES = 1 << 20;

export async function read(source: Source): Promise<Document> {
  const start = await source.read(0, 8);
  // With a preview in front, a table says where the PostScript is.
  const head = await source.read(start.toString('hex', 0, 4) === 'c5d0d3c6' ? start.readUInt32LE(4) : 0, HEAD_BYTES);
  const comments = head.toString('latin1', 0, 1 << 14).replace(/%%EndComments.*/s, '');
  const comment = (name: string) => {
    const written =
      new RegExp(`^%%${name}:[ \\t]*(.*)`, 'm')
        .exec(comments)?.[1]
        ?.trim()
        .replace(/^\((.*)\)$/, '$1') ?? '';
    const bytes = Buffer.from(
      written.replace(/\\([0-7]{3})/g, (_, code) => String.fromCharCode(Number.parseInt(code, 8))),
      'latin1',
    );
    return decode(bytes, isUtf8(bytes) ? 'utf-8' : 'windows-1252');
  };
  const metadata = withoutBlanks({
    title: comment('Title'),
    author: comment('For'),
    application: comment('Creator'),
    pageCount: Number.parseInt(comment('Pages'), 10),
    custom: {},
  });
  return describedOnly({ ...metadata, ...(await xmpIn(head)) }, 'PostScript');
}
