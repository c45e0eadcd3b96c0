import { isUtf8 } from 'node:buffer';
import { bytesSource, readAll, type Source } from '../../bytes/source.js';
import { readText } from '../../bytes/text.js';
import { encodingByMark } from '../../bytes/wide-encodings.js';
import { MAILBOX_SEPARATOR } from '../../identify/mail-probe.js';
import type { Document } from '../../model/document.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { mimeContent } from './body.js';
import { envelopeOf } from './headers.js';
import { mailDocument } from './mail-document.js';
import { type MimeMessage, parseMime } from './mime-tree.js';

export async function read(source: Source, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  const bytes = withoutAppleWrapping(await messageBytes(source, warnings));
  const message = await parseMime(await withReadableHeaders(bytes, settings, warnings));
  if (isCutShort(message, bytes)) {
    warnings.add('damaged-part', 'The mail ends before its closing boundary, so its last part may be cut short.');
  }
  if (bytes.toString('latin1', 0, 5) === 'From ' && MAILBOX_SEPARATOR.test(bytes.toString('latin1'))) {
    warnings.add('skipped-content', 'The file is a mailbox of several messages, and only the first was read as one.');
  }
  return mailDocument(envelopeOf(message.headers), await mimeContent(message, settings, warnings), warnings);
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

/** EMLX has the message's length before it and a property list after it. The length is wrong once line ends have changed. */
function withoutAppleWrapping(bytes: Buffer): Buffer {
  const [lengthLine] = /^\d+ *\r?\n/.exec(bytes.toString('latin1', 0, 32)) ?? [];
  if (!lengthLine) return bytes;
  const list = bytes.lastIndexOf('<?xml');
  const isList = list >= 0 && /^[^>]*>\s*(<!DOCTYPE )?<?plist/.test(bytes.toString('latin1', list, list + 200));
  return bytes.subarray(lengthLine.length, isList ? list : undefined);
}

/** Headers should be ASCII or UTF-8. Older programs write them in the code page of the body, or of their system. */
async function withReadableHeaders(bytes: Buffer, settings: Settings, warnings: Warnings): Promise<Buffer> {
  const opening = bytes.toString('latin1', 0, 1 << 17);
  const headers = bytes.subarray(0, Math.max(0, opening.search(/\n\r?\n/)));
  if (isUtf8(headers)) return bytes;
  const declared = /charset\s*=\s*"?([\w.:-]+)/i.exec(opening)?.[1];
  const { text } = await readText(bytesSource(headers), { declared, chosen: settings.encoding }, warnings);
  return Buffer.concat([Buffer.from(text.trimEnd()), bytes.subarray(headers.length)]);
}

function isCutShort({ root }: MimeMessage, bytes: Buffer): boolean {
  return root.parts.length > 0 && bytes.lastIndexOf(`--${root.parameters.boundary}--`) < 0;
}
