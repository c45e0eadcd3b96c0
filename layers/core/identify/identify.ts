import { isCompoundFile, openCompoundFile } from '../bytes/compound-file.js';
import type { Source } from '../bytes/source.js';
import { encodingByMark, NOT_IN_TEXT } from '../bytes/wide-encodings.js';
import type { Signs } from './format.js';
import { extensionOf, findFormat, knownFormat } from './formats.js';
import { mailFormat } from './mail-probe.js';
import { oleFormat } from './ole-probe.js';
import type { FormatId } from './table.js';
import { isTarHeader } from './tar-probe.js';
import { textFormat, textOfHead } from './text-probe.js';

const HEAD_BYTES = 65_536;
const TAIL_BYTES = 512;
const ZIP_MAGIC = /^PK(\x03\x04|\x05\x06|\x07\x08PK|00PK)/;

/** The last volume of a split zip has only this to show, and so has a zip behind a stub of no known kind. */
const ZIP_END = /PK\x05\x06.{16}\0\0$/s;

/** Acrobat accepts a header anywhere in the first kilobyte, and web servers and mail gateways put junk before it. */
const LATE_PDF_HEADER = /^.{0,1024}%PDF-\d\.\d.{0,1024}?\d\s+\d+\s+obj/s;

/** Names the format from the two ends of the file, and the directory of a package. The name only tells texts apart. */
export async function identifyFormat(source: Source): Promise<FormatId> {
  if (source.size === 0) return 'empty';
  const head = await source.read(0, HEAD_BYTES);
  const bytes = head.toString('latin1');
  if (isTarHeader(head)) return 'tar';
  if (ZIP_MAGIC.test(bytes)) return (await import('./zip-probe.js')).zipFormat(source, bytes);
  if (isCompoundFile(head)) return oleFormat(await openCompoundFile(source));

  // A short header with many zeros can pass for UTF-16.
  const isUnmarkedWide = !encodingByMark(head) && bytes.slice(0, 16).search(NOT_IN_TEXT) >= 0;
  const text = isUnmarkedWide && formatByMagic(head) ? undefined : textOfHead(head);
  // A mail may carry an attachment as raw bytes, and is a mail still.
  const asMail = () =>
    mailFormat(text ?? bytes, { extension: extensionOf(source.name), isWhole: head.length === source.size });
  const hasPdfHeader = LATE_PDF_HEADER.test(bytes);
  if (text !== undefined) {
    const isPdf = hasPdfHeader && /%%EOF\s*$/.test(await tailOf(source, head));
    return asMail() ?? (isPdf ? 'pdf' : textFormat(text, source.name));
  }

  const tail = await tailOf(source, head);
  const matches = (signs: Signs) => signs.magic?.test(bytes) || signs.header?.test(bytes) || signs.tail?.test(tail);
  const found =
    findFormat((signs) => !signs.weak && matches(signs)) ??
    asMail() ??
    (hasPdfHeader ? 'pdf' : ZIP_END.test(tail) ? 'zip' : undefined) ??
    findFormat((signs) => (signs.weak && matches(signs)) || signs.probe?.(head, source.size));
  if (found === 'mp3') return (await audioBehindTag(source, head)) ?? found;
  return found ?? (await (await import('./libmagic.js')).formatByLibmagic(head)) ?? 'unknown';
}

/** For bytes inside a document, where a wrong guess costs more than none. */
export function formatByMagic(head: Buffer): FormatId | undefined {
  const bytes = head.toString('latin1', 0, HEAD_BYTES);
  return findFormat(({ magic, header, weak }) => !weak && (magic?.test(bytes) || header?.test(bytes)));
}

async function tailOf(source: Source, head: Buffer): Promise<string> {
  const tail = head.length === source.size ? head : await source.read(source.size - TAIL_BYTES, TAIL_BYTES);
  return tail.subarray(-TAIL_BYTES).toString('latin1');
}

const ID3_HEADER_BYTES = 10;

/** Taggers put ID3 in front of AAC and FLAC as well. Its size has seven bits in each of four bytes. */
async function audioBehindTag(source: Source, head: Buffer): Promise<FormatId | undefined> {
  if (head.toString('latin1', 0, 3) !== 'ID3') return undefined;
  const size = head.subarray(6, ID3_HEADER_BYTES).reduce((sum, byte) => sum * 128 + (byte & 0x7f), 0);
  const found = formatByMagic(await source.read(ID3_HEADER_BYTES + size, 64));
  return found && knownFormat(found).family === 'audio' ? found : undefined;
}
