import { isCompoundFile, type OleStorage, openCompoundFile } from '../bytes/compound-file.js';
import type { Source } from '../bytes/source.js';
import { extensionOf, findFormat } from './formats.js';
import { mailFormat } from './mail-probe.js';
import type { FormatId } from './table.js';
import { isTarHeader } from './tar-probe.js';
import { textFormat, textOfHead } from './text-probe.js';

const HEAD_BYTES = 65_536;
const ZIP_MAGIC = /^PK(\x03\x04|\x05\x06|\x07\x08PK|00PK)/;

/** Acrobat accepts a header anywhere in the first kilobyte, and web servers and mail gateways put junk before it. */
const LATE_PDF_HEADER = /^.{0,1024}%PDF-\d\.\d.{0,1024}?\d\s+\d+\s+obj/s;

/** Names the format from the head of the file, and the directory of a package. The name only tells texts apart. */
export async function identifyFormat(source: Source): Promise<FormatId> {
  if (source.size === 0) return 'empty';
  const head = await source.read(0, HEAD_BYTES);
  const bytes = head.toString('latin1');
  if (isTarHeader(head)) return 'tar';
  if (ZIP_MAGIC.test(bytes)) return (await import('./zip-probe.js')).zipFormat(source, bytes);
  if (isCompoundFile(head)) return formatOfStorage(await openCompoundFile(source));

  const text = textOfHead(head);
  const byMagic = text === undefined ? formatByMagic(head) : undefined;
  // A mail may carry an attachment as raw bytes, and is a mail still.
  const found =
    byMagic ?? mailFormat(text ?? bytes, { extension: extensionOf(source.name), isWhole: head.length === source.size });
  if (found) return found;
  if (LATE_PDF_HEADER.test(bytes) && (text === undefined || (await endsLikePdf(source)))) return 'pdf';
  if (text !== undefined) return textFormat(text, source.name);
  return (await endsLikeZip(source)) ? 'zip' : 'unknown';
}

export function formatOfStorage({ names }: OleStorage): FormatId {
  return findFormat(({ oleName }) => oleName && names.some((name) => oleName.test(name))) ?? 'ole2';
}

export function formatByMagic(head: Buffer): FormatId | undefined {
  const bytes = head.toString('latin1', 0, HEAD_BYTES);
  return findFormat(({ magic }) => magic?.test(bytes));
}

async function endsLikePdf(source: Source): Promise<boolean> {
  const tail = await source.read(Math.max(0, source.size - 64), 64);
  return /%%EOF\s*$/.test(tail.toString('latin1'));
}

/** The last volume of a split zip has only this to show, and so has a zip behind a stub of no known kind. */
async function endsLikeZip(source: Source): Promise<boolean> {
  const tail = await source.read(Math.max(0, source.size - 22), 22);
  return /^PK\x05\x06.{16}\0\0$/s.test(tail.toString('latin1'));
}
