// Works out from a file's first lines how it is delimited, and where its table begins.
import { RecordSplitter } from '../../../bytes/delimited-records.js';

/** Where two fit equally well the earlier wins: a comma is often in the values, and the others seldom are. */
const DELIMITERS = ['\t', ';', '|', ','];
const MOST_RECORDS = 200;
const MOST_TITLE_LINES = 20;
const NUMBER = /^\s*[-+]?\d[\d.,]*\s*$/;

export interface Dialect {
  delimiter: string;
  /** How many records stand above the table. */
  titleLines: number;
  hasHeader: boolean;
}

const filledIn = (record: string[]) => record.filter((value) => value.trim() !== '');

function recordsOf(sample: string, isWhole: boolean, delimiter: string): string[][] {
  const records: string[][] = [];
  const lines = isWhole ? sample : sample.slice(0, sample.lastIndexOf('\n') + 1) || sample;
  for (const record of new RecordSplitter(delimiter).add(lines, true)) if (records.push(record) === MOST_RECORDS) break;
  return records;
}

/** The commonest number of fields above one, and the share of the records that have it. */
function usualWidth(records: string[][]): { width: number; share: number } {
  const counts = new Map<number, number>();
  const filled = records.filter((record) => filledIn(record).length > 0);
  for (const { length } of filled) if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
  const [width = 1, count = 0] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [];
  // Ragged rows still count for something.
  const split = [...counts.values()].reduce((sum, one) => sum + one, 0);
  return { width, share: (count + split) / (2 * filled.length || 1) };
}

function fitness(records: string[][], delimiter: string, usual: string): number {
  const { width, share } = usualWidth(records);
  const values = records.flat();
  // Split at the wrong character, quoted values keep their quotes.
  const quoted = values.filter((value) => /^\s*"|"\s*$/.test(value)).length / (values.length || 1);
  // Below a heading of one word, "1,5" is one number.
  const isDecimal =
    delimiter === ',' &&
    records[0]?.length === 1 &&
    records.slice(1).every((record) => /^(-?[\d.]+(,\d+)?)?$/.test(record.join(',')));
  // Sentences have a space behind each comma, and no two lines have the same number.
  const isProse =
    (records.length === 1 || share < 0.7) &&
    records.every((record) => record.slice(1).every((value) => value.startsWith(' ')));
  if (width === 1 || isDecimal || isProse || (delimiter !== usual && share < 0.5)) return 0;
  // A tab is never in a value by accident.
  return share * (1 - quoted / 2) + (delimiter === usual && usual !== ',' ? 0.3 : 0);
}

/** `usual` is the delimiter that the file's name suggests, and `stated` one that the file names. */
export function dialectOf(sample: string, isWhole: boolean, usual: string, stated?: string): Dialect {
  const candidates = (stated ? [stated] : DELIMITERS).map((delimiter) => {
    const records = recordsOf(sample, isWhole, delimiter);
    return { delimiter, records, fit: stated ? 1 : fitness(records, delimiter, usual) };
  });
  const best = candidates.reduce((first, next) => (next.fit > first.fit ? next : first));
  const { delimiter, records } = best.fit > 0 ? best : singleColumn(candidates, usual);
  const titleLines = titleLinesOf(records);
  const first = filledIn(records[titleLines] ?? []);
  return { delimiter, titleLines, hasHeader: first.filter((value) => NUMBER.test(value)).length * 2 < first.length };
}

function singleColumn<Candidate extends { delimiter: string }>(candidates: Candidate[], usual: string): Candidate {
  return candidates.find(({ delimiter }) => delimiter === (usual === ',' ? '\t' : usual)) as Candidate;
}

/** A title fills only its first cell. Above a blank line, anything narrow is a title: banks put the account there. */
function titleLinesOf(records: string[][]): number {
  const { width } = usualWidth(records);
  const isTitle = (record: string[]) => filledIn(record.slice(1)).length === 0;
  const top = records.slice(0, MOST_TITLE_LINES);
  const firstWide = top.findIndex((record) => filledIn(record).length > Math.max(1, width / 2));
  if (firstWide < 0) return 0;
  const lastBlank = top.slice(0, firstWide).findLastIndex((record) => filledIn(record).length === 0);
  return top.findIndex((record, index) => index > lastBlank && !isTitle(record));
}
