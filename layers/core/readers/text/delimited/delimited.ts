import { RecordSplitter } from '../../../bytes/delimited-records.js';
import type { Source } from '../../../bytes/source.js';
import { openText } from '../../../bytes/text.js';
import type { FormatId } from '../../../identify/table.js';
import { paragraphsOf } from '../../../model/building.js';
import type { Document, Section } from '../../../model/document.js';
import type { Settings } from '../../../model/options.js';
import { Warnings } from '../../../model/warnings.js';
import { RecordTable } from '../../data/record-table.js';
import { dialectOf } from './dialect.js';

const USUAL_DELIMITERS: Partial<Record<FormatId, string>> = { tsv: '\t', psv: '|' };
const SAMPLE_CHARACTERS = 1 << 16;

/** Excel's way to name the delimiter. Saved again, the line is padded like any other. */
const SEPARATOR_LINE = /^"?sep=(\\t|.)"?[,;\t]*\n/i;

export async function read(source: Source, settings: Settings, format: FormatId): Promise<Document> {
  const warnings = new Warnings();
  const { encoding, chunks } = await openText(source, { chosen: settings.encoding }, warnings);
  const texts = format === 'load-file' ? asCsv(chunks) : chunks;
  return { metadata: { encoding, custom: {} }, warnings, sections: sections(texts, USUAL_DELIMITERS[format] ?? ',') };
}

/** Concordance quotes with þ and delimits with the byte 20. */
async function* asCsv(chunks: AsyncIterable<string>): AsyncGenerator<string> {
  yield 'sep=\x14\n';
  for await (const chunk of chunks) yield chunk.replaceAll('"', '""').replaceAll('þ', '"');
}

async function* sections(chunks: AsyncIterable<string>, usual: string): AsyncGenerator<Section> {
  let head = '';
  let reading: ReturnType<typeof begin> | undefined;
  for await (const chunk of chunks) {
    head += chunk.replaceAll('\0', '');
    // The end is held back, since control-Z ends a file from MS-DOS.
    if (head.length <= SAMPLE_CHARACTERS) continue;
    reading ??= begin(head, false, usual);
    yield* reading(head.slice(0, -1), false);
    head = head.slice(-1);
  }
  const rest = head.replace(/\x1a$/, '');
  yield* (reading ?? begin(rest, true, usual))(rest, true);
}

/** Returns what turns each chunk, from `head` on, into sections. */
function begin(head: string, isWhole: boolean, usual: string) {
  const [line = '', stated] = SEPARATOR_LINE.exec(head) ?? [];
  const sample = head.slice(line.length, SAMPLE_CHARACTERS + 1);
  const { delimiter, titleLines, hasHeader } = dialectOf(sample, isWhole, usual, stated?.replace('\\t', '\t'));
  const splitter = new RecordSplitter(delimiter);
  const table = new RecordTable();
  let [skipped, index] = [line.length, 0];
  return function* (chunk: string, isLast: boolean): Generator<Section> {
    for (const record of splitter.add(chunk.slice(skipped), isLast)) {
      if (index < titleLines) table.addAbove(paragraphsOf(record.join('\t')));
      else table.add(record.length === 1 && !record[0]?.trim() ? [] : record, hasHeader && index === titleLines);
      index++;
      if (table.isFull) yield table.take();
    }
    skipped = 0;
    if (isLast) yield table.take();
  };
}
