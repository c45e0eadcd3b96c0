// A mailbox: messages one after another, each behind a line that begins "From ". It is searched a chunk at a time.

import { decodeWords } from 'postal-mime';
import { bytesSource, chunksOf, type Source, withBlockCache } from '../bytes/source.js';
import { readText } from '../bytes/text.js';
import { type ArchiveEntry, nameFromTitle } from '../model/member.js';
import { mailDate } from '../model/metadata.js';
import type { Warnings } from '../model/warnings.js';
import { MemberNames } from './member-names.js';
import type { Unpacking } from './unpackers.js';

const FROM = 'From ';
/** A body's own line can begin "From ", where its writer did not quote it. It has no time, or no header after it. */
const SEPARATOR = /^From (?:[^\r\n]*\d\d?:\d\d[^\r\n]*|[^\s]*[ \t]*)(?:\r\n?|\n)(?=>?[!-9;-~]+:|>From )/;
const SEPARATOR_WINDOW_BYTES = 2048;
const HEADERS_WINDOW_BYTES = 1 << 16;
const SEARCH_BYTES = 1 << 16;
const LONGEST_QUOTING = 256;
const QUOTED_FROM = /([\r\n])>(>*From )/g;

export async function* unpack(file: Source, { settings, warnings }: Unpacking): AsyncGenerator<ArchiveEntry> {
  const source = await inSingleBytes(withBlockCache(file), warnings);
  const names = new MemberNames(settings.encoding, warnings);
  for (let offset = 0, number = 1; offset < source.size; number++) {
    const { start, end, next, quotedLines, subject, date } = await messageAt(source, offset);
    yield {
      kind: 'file',
      name: `${nameFromTitle(decodeWords(await names.decode(subject)), `message-${number}`)}.eml`,
      size: end - start - quotedLines,
      modified: date,
      content: () => unquoted(chunksOf(source, start, end)),
    };
    offset = next;
  }
}

/** No mail program writes UTF-16, but an editor may have. */
async function inSingleBytes(source: Source, warnings: Warnings): Promise<Source> {
  if (!(await source.read(0, 4)).includes(0)) return source;
  return bytesSource(Buffer.from((await readText(source, {}, warnings)).text));
}

/** `offset` is that of its separator. Nothing in the result keeps the text around it in memory. */
async function messageAt(source: Source, offset: number) {
  const textAt = async (from: number, length: number) => (await source.read(from, length)).toString('latin1');
  const opening = await textAt(offset, HEADERS_WINDOW_BYTES);
  const [separator = ''] = /^(?:\xef\xbb\xbf)?\s*From [^\r\n]*(?:\r\n?|\n)/.exec(opening) ?? [];
  const [headers = ''] = /^.*?(?:\n\r?\n|\r\r|$)/s.exec(opening.slice(separator.length)) ?? [];
  const header = (name: string) =>
    new RegExp(`^${name}:(.*(?:\\r?\\n[ \\t].*)*)`, 'im')
      .exec(headers)?.[1]
      ?.replace(/\r?\n/g, '')
      .replace(/^[ \t]+/, '');

  const start = offset + separator.length;
  // Some programs state the body's length in place of quoting its lines.
  const stated = start + headers.length + Number(/^\d+/.exec(header('Content-Length') ?? '')?.[0]);
  const afterStated = stated <= source.size ? (await textAt(stated, SEPARATOR_WINDOW_BYTES)).trimStart() : undefined;
  const isStatedRight = afterStated === '' || SEPARATOR.test(afterStated ?? '');
  const { next, quotedLines } = await scanMessage(source, start, isStatedRight ? stated : start);
  // The blank line before a separator belongs to the mailbox.
  const ending = await textAt(Math.max(start, next - 4), Math.min(4, next - start));
  const end = next - (/(?<=\r\n)\r\n$|(?<=\n)\n$|(?<=\r)\r$/.exec(ending)?.[0].length ?? 0);
  return {
    start,
    end,
    next,
    quotedLines,
    subject: Buffer.from(header('Subject') ?? '', 'latin1'),
    date: mailDate(header('Date')),
  };
}

/** Finds where the next message begins, or the file ends. */
async function scanMessage(source: Source, start: number, earliestEnd: number) {
  let quotedLines = 0;
  for (let offset = start; offset < source.size; offset += SEARCH_BYTES) {
    // With a little of what comes before and after.
    const first = Math.max(0, offset - LONGEST_QUOTING);
    const chunk = await source.read(first, offset - first + SEARCH_BYTES + FROM.length - 1);
    for (let at = chunk.indexOf(FROM, offset - first); at >= 0; at = chunk.indexOf(FROM, at + 1)) {
      const [, quoting] = /[\r\n](>*)$/.exec(chunk.toString('latin1', Math.max(0, at - LONGEST_QUOTING), at)) ?? [];
      if (quoting && first + at - quoting.length > start) quotedLines++;
      if (quoting !== '' || first + at < earliestEnd) continue;
      const lines = await source.read(first + at, SEPARATOR_WINDOW_BYTES);
      if (SEPARATOR.test(lines.toString('latin1'))) return { next: first + at, quotedLines };
    }
  }
  return { next: source.size, quotedLines };
}

/** Takes one ">" off each line of ">From ", as mboxrd asks and as its older kin allow. */
async function* unquoted(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let held: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    const tail =
      /[\r\n]>*(F(r(om?)?)?)?$/.exec(bytes.toString('latin1', Math.max(0, bytes.length - LONGEST_QUOTING)))?.[0] ?? '';
    const ready = bytes.subarray(0, bytes.length - tail.length);
    held = bytes.subarray(ready.length);
    yield ready.includes(`>${FROM}`)
      ? Buffer.from(ready.toString('latin1').replace(QUOTED_FROM, '$1$2'), 'latin1')
      : ready;
  }
  yield held;
}
