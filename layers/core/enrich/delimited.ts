// Tables and word lists, as spreadsheets and scripts save them.
import { RecordSplitter } from '../bytes/delimited-records.js';

const SEPARATORS = [',', '\t', ';', '|'];

/** The one that parts the first line most often. */
export function separatorIn(text: string): string {
  const line = /^.*\S.*$/m.exec(text)?.[0].replace(/"[^"]*"/g, '') ?? '';
  return SEPARATORS.reduce((best, next) => (line.split(next).length > line.split(best).length ? next : best));
}

/** In batches, without the blank lines. */
export async function* recordsOf(
  chunks: AsyncIterable<string> | string[],
  separator: string,
): AsyncGenerator<string[][]> {
  const splitter = new RecordSplitter(separator);
  const filled = (records: Iterable<string[]>) => [...records].filter((record) => record.some((field) => field.trim()));
  for await (const chunk of chunks) yield filled(splitter.add(chunk));
  yield filled(splitter.add('', true));
}
