// Between the cells of a sheet and their text, as far as its parts are at hand.
import type { CellLook, Part, ViewCell } from '../../core/model/view-format.js';
import type { Point } from '../geometry.js';
import { type CellRange, cellRange, type TextRange, textRange } from '../ranges.js';
import type { Contents } from './contents.js';
import type { Entry } from './part-store.js';

export interface SheetCell extends Point {
  start: number;
  text: string;
  look: CellLook;
  html: string | undefined;
}

export function cellOf(
  y: number,
  [x, from, length, look, html]: ViewCell,
  entry: Entry,
  { text, looks = [] }: Part,
): SheetCell {
  return {
    x,
    y,
    start: entry.start + from,
    text: length > 0 ? text.slice(from, from + length) : '',
    look: looks[look] ?? {},
    html,
  };
}

export function entriesWithRows(contents: Contents, page: number, first: number, last: number): Entry[] {
  return contents.entriesOf(page).filter(({ rows }) => rows && rows[0] <= last && rows[1] >= first);
}

export function lastCorner({ x, y, look: { rowSpan = 1, columnSpan = 1 } }: SheetCell): Point {
  return { x: x + columnSpan - 1, y: y + rowSpan - 1 };
}

/** With the merged cells that reach into the range. */
export function cellsIn(contents: Contents, { page, c1, r1, c2, r2 }: CellRange): SheetCell[] {
  const cells: SheetCell[] = [];
  for (const entry of entriesWithRows(contents, page, r1, r2)) {
    const part = contents.parts.atHand(entry);
    const hasMerges = part?.looks?.some(({ rowSpan }) => rowSpan);
    for (const [y, own] of part?.rows ?? []) {
      for (const stored of y > r2 || (y < r1 && !hasMerges) ? [] : own) {
        const { rowSpan = 1, columnSpan = 1 } = part?.looks?.[stored[3]] ?? {};
        if (stored[0] <= c2 && stored[0] + columnSpan > c1 && y + rowSpan > r1)
          cells.push(cellOf(y, stored, entry, part as Part));
      }
    }
  }
  return cells;
}

export function textRangesOf(contents: Contents, range: CellRange): TextRange[] {
  return cellsIn(contents, range).flatMap(({ start, text }) => (text ? textRange(start, start + text.length) : []));
}

export function cellRangesOf(contents: Contents, { acc, accend }: TextRange): CellRange[] {
  const end = Math.max(accend, acc + 1);
  return contents.parts
    .between(acc, end)
    .flatMap((entry) =>
      (contents.parts.atHand(entry)?.rows ?? []).flatMap(([y, cells]) =>
        cells.flatMap(([x, from, length]) =>
          length > 0 && entry.start + from < end && entry.start + from + length > acc
            ? cellRange(entry.page ?? 0, { x, y })
            : [],
        ),
      ),
    );
}

/** As a spreadsheet program copies it: with tabs between the columns, and a line for each row. */
export function textOfCells(contents: Contents, range: CellRange): string {
  const rows: string[][] = [];
  for (const { x, y, text } of cellsIn(contents, range)) {
    const row = Math.max(0, y - range.r1);
    rows[row] ??= [];
    rows[row][Math.max(0, x - range.c1)] = text;
  }
  return Array.from(rows, (row = []) => row.join('\t')).join('\n');
}

export function columnName(column: number): string {
  return (column < 26 ? '' : columnName(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}

export function addressOf({ c1, r1, c2, r2 }: CellRange): string {
  const first = `${columnName(c1)}${r1 + 1}`;
  return c1 === c2 && r1 === r2 ? first : `${first}:${columnName(c2)}${r2 + 1}`;
}
