// Rows from lines of text, where no rule says which lines belong together.
import { around, overlapAcross } from '../geometry.js';
import { stretches } from '../grouping.js';
import type { Line } from '../lines.js';
import { columnOf } from './columns.js';

const READS_ON = /^[\p{Ll}(]/u;

export function isNumeric(text: string): boolean {
  return /^[^\p{L}]*\d[^\p{L}]*(\p{L}{1,3}[^\p{L}]*)?$/u.test(text);
}

/** How many columns have a number in both. Numbers do not wrap, so those are two rows. */
export function repeatedNumbers(above: Line[], below: Line[], borders: number[]): number {
  const columns = new Set(above.filter(({ text }) => isNumeric(text)).map((line) => columnOf(borders, line)));
  return below.filter((line) => isNumeric(line.text) && columns.has(columnOf(borders, line))).length;
}

/** Groups rows of text into rows of cells. */
export function logicalRows(rows: Line[][], borders: number[]): Line[][] {
  const gapAbove = (row: Line[], above: Line[]) => (around(row).top - around(above).bottom) / (row[0] as Line).size;
  const gaps = rows.slice(1).map((row, index) => gapAbove(row, rows[index] as Line[]));
  const [least, most] = [Math.max(0, Math.min(...gaps)), Math.max(...gaps)];
  const isSpaced = most - least > 0.25;
  const wide = least + Math.min(0.3, (most - least) / 2);
  const goesOn = (row: Line[], previous: Line[], group: Line[][]) => {
    const gap = gapAbove(row, previous);
    const isBeside = !row.some((line) => previous.some((other) => overlapAcross(line, other) > 0));
    if (gap < (isBeside ? 0 : -0.15)) return true;
    if (repeatedNumbers(group.flat(), row, borders) > 0) return false;
    const hasFirst = columnOf(borders, row[0] as Line) === 0;
    const isPartial = row.length <= borders.length;
    const readsOn = row.some(({ text }) => READS_ON.test(text)) && row.every(({ text }) => !isNumeric(text));
    if (isSpaced)
      return gap < wide && (!hasFirst || isPartial || readsOn || gaps.filter((one) => one >= wide).length >= 2);
    const firstWraps = readsOn && READS_ON.test(row[0]?.text ?? '') && /^\p{Lu}/u.test(group[0]?.[0]?.text ?? '');
    return gap < 0.6 && (hasFirst ? (isPartial && readsOn) || (firstWraps && group[0] !== rows[0]) : isPartial);
  };
  return stretches(rows, goesOn).map((group) => group.flat());
}
