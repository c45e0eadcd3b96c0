import { bytesSource, readAll, type Source } from '../../bytes/source.js';
import { readText } from '../../bytes/text.js';
import { encodingByMark } from '../../bytes/wide-encodings.js';
import { findFormat, knownFormat } from '../../identify/formats.js';
import { MAILBOX_SEPARATOR } from '../../identify/mail-probe.js';
import { inPieces } from '../../model/building.js';
import type { Document } from '../../model/document.js';
import type { Member } from '../../model/member.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { readBody } from './body.js';
import { headerBlocks, mailMetadata } from './headers.js';
import { type MimeMessage, type MimePart, parseMime } from './mime-tree.js';

export async function read(source: Source, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  const bytes = await messageBytes(source, warnings);
  const message = await parseMime(bytes);
  if (isCutShort(message, bytes)) {
    warnings.add('damaged-part', 'The mail ends before its closing boundary, so its last part may be cut short.');
  }
  if (bytes.toString('latin1', 0, 5) === 'From ' && MAILBOX_SEPARATOR.test(bytes.toString('latin1'))) {
    warnings.add('skipped-content', 'The file is a mailbox of several messages, and only the first was read as one.');
  }
  const metadata = mailMetadata(message.headers);
  const date = message.headers.headers.find(({ key }) => key === 'date')?.value;
  const { blocks, attachments } = await readBody(message, settings, warnings);
  return {
    metadata,
    warnings,
    sections: inPieces('body', [...headerBlocks(metadata, date), ...blocks]),
    members: attachments.map(toMember),
  };
}

/** Undoes what a text editor adds to a saved message: a byte-order mark, UTF-16, blank lines at the top. */
async function messageBytes(source: Source, warnings: Warnings): Promise<Buffer> {
  let bytes = await readAll(source);
  const marked = encodingByMark(bytes);
  if (marked === 'utf-8') bytes = bytes.subarray(Buffer.byteLength('\ufeff'));
  else if (marked || bytes.subarray(0, 4).includes(0))
    bytes = Buffer.from((await readText(bytesSource(bytes), {}, warnings)).text);
  // The classic Mac OS ended lines with a carriage return alone.
  if (!bytes.includes('\n')) bytes = Buffer.from(bytes.toString('latin1').replaceAll('\r', '\n'), 'latin1');
  return bytes.subarray(Math.max(0, bytes.toString('latin1', 0, 1024).search(/\S/)));
}

function isCutShort({ root }: MimeMessage, bytes: Buffer): boolean {
  return root.parts.length > 0 && bytes.lastIndexOf(`--${root.parameters.boundary}--`) < 0;
}

function toMember({ name, mediaType, bytes }: MimePart, index: number): Member {
  const format = findFormat((_, known) => known.mediaType === mediaType);
  const extension = format && knownFormat(format).extensions[0];
  return {
    name: name ?? `attachment-${index + 1}${extension ? `.${extension}` : ''}`,
    size: bytes.length,
    content: () => [bytes],
  };
}
