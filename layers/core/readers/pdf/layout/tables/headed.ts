// Tables with no rules whose cells wrap, or are painted column by column: known by a header, and by what starts level.
import { around, type Rect } from '../geometry.js';
import { median, stretches } from '../grouping.js';
import { inRows, isBold, type Line } from '../lines.js';
import { slotOf } from './columns.js';
import type { Rulings } from './rulings.js';

/** In ems. */
const ROWS_APART = 4;
const LEVEL = 0.7;

export interface HeadedTable {
  area: Rect;
  /** Where rules would be. */
  rulings: Rulings;
  wraps: boolean;
}

export function headedTables(lines: Line[]): HeadedTable[] {
  const rows = inRows(lines);
  const tables: HeadedTable[] = [];
  rows.forEach((row, index) => {
    const isFree = (row[0] as Line).top > (tables.at(-1)?.area.bottom ?? Number.NEGATIVE_INFINITY);
    const table = isFree && isHeader(row) ? tableUnder(row, rows.slice(index + 1)) : undefined;
    if (table) tables.push(table);
  });
  return tables;
}

function isHeader(row: Line[]): boolean {
  return (
    row.length >= 3 &&
    row.every((line) => isBold(line) && line.face === row[0]?.face && line.words.length <= 5) &&
    row.every((line, index) => line.left - (row[index - 1]?.right ?? Number.NEGATIVE_INFINITY) > 1.5 * line.size)
  );
}

function tableUnder(header: Line[], below: Line[][]): HeadedTable | undefined {
  const { size, left } = header[0] as Line;
  const borders = header.slice(1).map((line) => line.left - 0.5 * size);
  const fits = (line: Line) => line.left > left - size && slotOf(borders, line.left) === slotOf(borders, line.right);
  const [[, ...rows] = []] = stretches(
    [header, ...below],
    (row, above) => row.every(fits) && around(row).top - around(above).bottom < ROWS_APART * size,
  );
  const isFlush = (line: Line, column: number) => Math.abs(line.left - (header[column] as Line).left) < size;
  const columns = header.map((_, column) => rows.flat().filter((line) => isFlush(line, column)));
  if (columns.flat().length < 0.85 * rows.flat().length) return undefined;
  const [starts = []] = [0, 1].map((key) => rowStarts(columns, key)).sort((a, b) => b.length - a.length);
  if (starts.length < 3) return undefined;
  const area = around([...header, ...rows.flat()]);
  return {
    area,
    rulings: {
      across: starts.map(({ top }) => ({ ...area, top: top - 0.3 * size, bottom: top - 0.3 * size })),
      down: borders.map((at) => ({ ...area, left: at, right: at })),
    },
    wraps: columns.some((column) => column.length > 1.5 * starts.length),
  };
}

/** The entries of a column of short ones that have the start of a text beside them in other columns. */
function rowStarts(columns: Line[][], key: number): Line[] {
  const own = columns[key] ?? [];
  const opens = ({ text }: Line) => !/^[\p{Ll}(]/u.test(text);
  const entries = own.filter(
    (line, index) => opens(line) && line.baseline - (own[index - 1]?.baseline ?? 0) > 1.5 * line.size,
  );
  const starts = entries.filter(
    (entry) =>
      columns.filter((column) =>
        column.some((line) => opens(line) && Math.abs(line.top - entry.top) < LEVEL * entry.size),
      ).length >= 3,
  );
  const isShort = median(own.map(({ words }) => words.length)) <= 4;
  return isShort && starts.length >= 0.7 * entries.length ? starts : [];
}
