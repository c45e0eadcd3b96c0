import type { Cell, Row } from './document.js';

export interface Grid {
  width: number;
  placeOf(cell: Cell): Pick<Cell, 'column' | 'columnSpan'>;
}

/** As wide as Excel 2003, so only a sheet that is both wider and nearly empty is ever closed up. */
const MOST_PLACES_FOR_A_CELL = 256;

/**
 * Where outputs put a table's cells. They stay in their own columns, unless that would make the output far larger than
 * the content: then the empty columns go, and if that is not enough, every gap does.
 */
export function gridOf(rows: Row[]): Grid {
  let cellCount = 0;
  let width = 0;
  for (const { cells } of rows) {
    cellCount += cells.length;
    width = Math.max(width, (cells.at(-1)?.column ?? 0) + 1);
  }
  const fits = (columns: number) => rows.length * columns <= Math.max(cellCount, rows.length) * MOST_PLACES_FOR_A_CELL;
  if (fits(width)) return { width, placeOf: (cell) => cell };

  const used = [...new Set(rows.flatMap(({ cells }) => cells.map(({ column }) => column)))].sort((a, b) => a - b);
  if (fits(used.length)) {
    const places = new Map(used.map((column, place) => [column, place]));
    const placeOf = ({ column, columnSpan }: Cell) => {
      const place = places.get(column) ?? 0;
      let span = 1;
      while ((used[place + span] ?? Number.POSITIVE_INFINITY) < column + (columnSpan ?? 1)) span++;
      return { column: place, ...(span > 1 && { columnSpan: span }) };
    };
    return { width: used.length, placeOf };
  }
  const places = new Map(rows.flatMap(({ cells }) => cells.map((cell, place) => [cell, place] as const)));
  const longest = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  return { width: longest, placeOf: (cell) => ({ column: places.get(cell) ?? 0 }) };
}

/** How many of the rows that are there a cell of the row at `index` covers. A sheet leaves out its empty ones. */
export function rowsSpanned(rows: Row[], index: number, { row, rowSpan = 1 }: Cell): number {
  let count = 1;
  while (count < rowSpan && index + count < rows.length && (rows[index + count]?.cells[0]?.row ?? row) < row + rowSpan)
    count++;
  return count;
}
