// Rows from lines of text, where no rule says which lines belong together.
import { around, stretches } from '../geometry.js';
import type { Line } from '../lines.js';
import { columnOf } from './columns.js';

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
  const isSpaced = most - least > 0.4;
  const goesOn = (row: Line[], previous: Line[], group: Line[][]) => {
    const gap = gapAbove(row, previous);
    if (gap < -0.15) return true;
    if (repeatedNumbers(group.flat(), row, borders) > 0) return false;
    const hasFirst = columnOf(borders, row[0] as Line) === 0;
    const readsOn = row.some(({ text }) => /^[\p{Ll}(]/u.test(text)) && row.every(({ text }) => !isNumeric(text));
    if (isSpaced)
      return (
        gap < least + 0.3 &&
        (!hasFirst || row.length <= borders.length || readsOn || gaps.filter((one) => one >= least + 0.3).length >= 2)
      );
    return gap < 0.6 && (hasFirst ? row.length <= borders.length && readsOn : row.length <= borders.length);
  };
  return stretches(rows, goesOn).map((group) => group.flat());
}
