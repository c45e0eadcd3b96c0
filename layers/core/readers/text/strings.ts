// No reader of any format: the runs of printable characters in a file, for those who ask for them.
import { chunksOf, type Source } from '../../bytes/source.js';
import type { Document } from '../../model/document.js';
import { Warnings } from '../../model/warnings.js';
import { pieces } from './plain-text.js';

const UTF_8 = '[\\t -~]|[\\xc3-\\xdf][\\x80-\\xbf]|[\\xe1-\\xec][\\x80-\\xbf]{2}';
const RUN = new RegExp(`((?:[ -~\\xc0-\\xff]\\0){4,})|(?:${UTF_8}){4,}`, 'g');
/** A run that reaches a chunk's end is held back, unless it is longer than this. */
const HELD_BYTES = 4096;

export async function read(source: Source): Promise<Document> {
  const warnings = new Warnings();
  warnings.add('skipped-content', 'The text is only the printable strings of the file, in the order of its bytes.');
  return { metadata: { custom: {} }, warnings, sections: pieces(stringsOf(source)) };
}

async function* stringsOf(source: Source): AsyncGenerator<string> {
  let [held, read] = ['', 0];
  for await (const chunk of chunksOf(source)) {
    const bytes = held + chunk.toString('latin1');
    read += chunk.length;
    let [lines, done] = ['', Math.max(0, bytes.length - 16)];
    for (const { 0: run, 1: wide, index } of bytes.matchAll(RUN)) {
      const mayGoOn = read < source.size && index + run.length > bytes.length - 3 && run.length < HELD_BYTES;
      done = mayGoOn ? index : Math.max(done, index + run.length);
      const text = Buffer.from(run, 'latin1')
        .toString(wide ? 'utf16le' : 'utf8')
        .trim();
      if (text && !mayGoOn) lines += `${text}\n`;
    }
    held = bytes.slice(done);
    yield lines;
  }
}
