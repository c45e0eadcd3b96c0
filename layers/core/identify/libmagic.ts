// The second opinion on a binary file that no row of the table matches.
import { WASMagic } from 'wasmagic';
import { findFormat, isFormatId } from './formats.js';
import type { FormatId } from './table.js';

/** Its verdicts on text, which the file is known not to be, and those that random bytes get. */
const NOT_BELIEVED = /^(text|inode|message)\/|octet-stream|^application\/(json|zlib|x-dosexec)$/;

let engine: Promise<WASMagic> | undefined;

export async function formatByLibmagic(head: Buffer): Promise<FormatId | undefined> {
  engine ??= WASMagic.create();
  const mediaType = (await engine).detect(head)?.toLowerCase() ?? '';
  const id = `libmagic:${mediaType}`;
  if (NOT_BELIEVED.test(mediaType) || !isFormatId(id)) return undefined;
  return findFormat((_, format) => format.mediaType === mediaType) ?? id;
}
