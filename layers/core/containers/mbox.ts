// A mailbox: messages one after another, each behind a line that begins "From ". It is searched a chunk at a time.
import { decodeWords } from 'postal-mime';
import { chunksOf, type Source, withBlockCache } from '../bytes/source.js';
import { type ArchiveEntry, nameFromTitle } from '../model/member.js';
import { mailDate } from '../model/metadata.js';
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
  const source = withBlockCache(file);
  const names = new MemberNames(settings.encoding, warnings);
  const textAt = async (offset: number, length: number) => (await source.read(offset, length)).toString('latin1');
  let number = 0;
  for (let start = 0; start < source.size; ) {
    const opening = await textAt(start, HEADERS_WINDOW_BYTES);
    const [separator = ''] = /^(?:\xef\xbb\xbf)?\s*From [^\r\n]*(?:\r\n?|\n)/.exec(opening) ?? [];
    const [headers = ''] = /^.*?(?:\n\r?\n|\r\r|$)/s.exec(opening.slice(separator.length)) ?? [];
    const header = (name: string) =>
      new RegExp(`^${name}:(.*(?:\\r?\\n[ \\t].*)*)`, 'im').exec(headers)?.[1]?.replace(/\r?\n/g, '').trim();

    const message = start + separator.length;
    // Some programs state the body's length in place of quoting its lines.
    const stated = message + headers.length + Number(header('Content-Length') ?? Number.NaN);
    const afterStated = stated <= source.size ? await textAt(stated, SEPARATOR_WINDOW_BYTES) : undefined;
    const isStated = afterStated !== undefined && /^[\r\n]{0,4}From /.test(afterStated);
    const earliestEnd = isStated && SEPARATOR.test(afterStated.trimStart()) ? stated : message;
    const { next, quotedLines } = await scanMessage(source, message, earliestEnd);
    // The blank line before a separator belongs to the mailbox.
    const ending = await textAt(Math.max(message, next - 4), Math.min(4, next - message));
    const end = next - (/(?<=\r\n)\r\n$|(?<=\n)\n$|(?<=\r)\r$/.exec(ending)?.[0].length ?? 0);

    const subject = decodeWords(await names.decode(Buffer.from(header('Subject') ?? '', 'latin1')));
    yield {
      kind: 'file',
      name: `${nameFromTitle(subject, `message-${++number}`)}.eml`,
      size: end - message - quotedLines,
      modified: mailDate(header('Date')),
      content: () => unquoted(chunksOf(source, message, end)),
    };
    start = next;
  }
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
