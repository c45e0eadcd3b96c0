// Where tables with no rules are: rows that are painted from one end to the other, with gaps that line up.
import { around, overlapAcross, type Rect } from '../geometry.js';
import { median, stretches } from '../grouping.js';
import { isLabel } from '../labels.js';
import { inRows, type Line, lineOf } from '../lines.js';
import { columnOf, isPrefix, slotOf, whiteChannels } from './columns.js';
import { isNumeric } from './rows.js';

/** In ems. */
const ROWS_APART = 2;
const MOST_LINES_BETWEEN = 4;
const OTHER_TYPE = Math.log(1.3);

/** A header's cells can be as close as its words. It is cut where each of the cells under it starts. */
export function withTightHeadersCut(lines: Line[]): Line[] {
  const rows = inRows(lines);
  return rows.flatMap((row, index) => {
    const cells = rows[index + 1] ?? [];
    if (cells.length < 3 || row.length >= cells.length) return row;
    const words = row.flatMap((line) => line.words);
    const opensCell = (word: Rect) => cells.some(({ left }) => Math.abs(left - word.left) < 0.3);
    if (words.filter(opensCell).length < cells.length) return row;
    return row.flatMap(({ words: own, first }) =>
      stretches(own, (word) => !opensCell(word)).map((cell) => lineOf(cell, first)),
    );
  });
}

export function unruledAreas(lines: Line[]): Rect[] {
  // Columns of prose have parts side by side too, but are painted one after the other.
  const isNextCell = (line: Line, previous: Line) =>
    Math.abs(line.first - previous.last) <= 3 ||
    (isNumeric(line.text) && line.words.length < 3 && previous.words.length < 6);
  const rows = inRows(lines)
    .flatMap((row) => stretches(row, isNextCell))
    .filter(
      (row) =>
        row.filter((line, index) => !isPrefix(line) && (index > 0 || row.length > 2 || !isLabel(line.text))).length > 1,
    );
  const sorted = lines.toSorted((a, b) => a.top - b.top);
  const groups: Line[][][] = [];
  for (const row of rows) {
    const bounds = around(row);
    const { size } = row[0] as Line;
    const group = groups.findLast((open) => {
      const last = around(open.at(-1) as Line[]);
      const isNear =
        bounds.top > last.top && bounds.top - last.bottom < MOST_LINES_BETWEEN * 2 * size + ROWS_APART * size;
      if (!isNear || overlapAcross(last, bounds) <= 0) return false;
      const between = sorted
        .slice(firstBelow(sorted, last.top + 1), firstBelow(sorted, bounds.top - 1))
        .filter((line) => overlapAcross(line, bounds) > 0);
      return (
        between.length <= MOST_LINES_BETWEEN &&
        !between.some((line) => row.filter((cell) => overlapAcross(cell, line) > 0).length > 1) &&
        Math.abs(Math.log(size / (open.at(-1)?.[0]?.size ?? size))) < OTHER_TYPE &&
        bounds.top - around([last, ...between]).bottom < ROWS_APART * size
      );
    });
    if (group) group.push(row);
    else groups.push([row]);
  }
  return groups
    .map(withoutStrays)
    .filter(isTabular)
    .map((group) => withLastLines(group, sorted));
}

/** In lines that are sorted from the top. */
function firstBelow(sorted: Line[], top: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] as Line).top > top) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The last row's cells may wrap, too. */
function withLastLines(rows: Line[][], sorted: Line[]): Rect {
  const area = around(rows.flat());
  const [borders, last] = [whiteChannels(rows), rows.at(-1) ?? []];
  for (const line of sorted.slice(firstBelow(sorted, around(last).top))) {
    if (line.top > area.bottom + 2 * line.size) break;
    const column = slotOf(borders, line.left + 1);
    const goesOn =
      line.bottom > area.bottom &&
      line.top - area.bottom < 0.5 * line.size &&
      last.some(
        (cell) => overlapAcross(cell, line) > 0 && cell.size === line.size && line.left > cell.left - line.size,
      ) &&
      column === slotOf(borders, line.right - 1) &&
      (column > 0 || /^\p{Ll}/u.test(line.text));
    if (goesOn) Object.assign(area, around([area, line]));
  }
  return area;
}

/** A running head or foot is in parts too, but has fewer, and stands further off than rows do. */
function withoutStrays(rows: Line[][]): Line[][] {
  const gaps = rows.slice(1).map((row, index) => around(row).top - around(rows[index] as Line[]).bottom);
  const isStray = (row: Line[] = [], neighbour: Line[] = [], gap = 0) =>
    row.length < neighbour.length && gap > median(gaps) + (row[0]?.size ?? 0);
  return rows.slice(
    Number(isStray(rows[0], rows[1], gaps[0])),
    isStray(rows.at(-1), rows.at(-2), gaps.at(-1)) ? -1 : undefined,
  );
}

function isTabular(rows: Line[][]): boolean {
  const isWordy = (column: Line[]) => median(column.map(({ words }) => words.length)) >= 5;
  const borders = rows.length < 2 || isWordy(rows.flat()) ? [] : whiteChannels(rows);
  if (borders.length === 0 || (rows.length < 3 && borders.length < 2)) return false;
  const columns = [...borders, 0].map((_, column) => rows.flat().filter((line) => columnOf(borders, line) === column));
  const size = rows[0]?.[0]?.size ?? 0;
  const spread = (places: number[]) => {
    const middle = median(places);
    return places.filter((place) => Math.abs(place - middle) < 0.25 * size).length / places.length;
  };
  const isAligned = (column: Line[]) =>
    Math.max(
      ...[({ left }: Line) => left, ({ right }: Line) => right, ({ left, right }: Line) => (left + right) / 2].map(
        (side) => spread(column.map(side)),
      ),
    ) >= 0.6;
  const isRegular =
    rows.filter(
      (row) =>
        new Set(row.map((line) => columnOf(borders, line))).size === row.filter((line) => !isPrefix(line)).length,
    ).length >=
    0.7 * rows.length;
  const isFormula = rows.flat().filter(({ text }) => /[=≈≤≥∑∫]/.test(text)).length >= 0.5 * rows.length;
  const hasNumbers = columns.some(
    (column) => column.filter(({ text }) => isNumeric(text)).length >= Math.max(1, 0.5 * column.length),
  );
  const aligned = columns.filter((column) => column.length > 1 && isAligned(column)).length;
  if (rows.length === 2)
    return (
      isRegular &&
      !isFormula &&
      hasNumbers &&
      rows.every(({ length }) => length === columns.length) &&
      !columns.some(isWordy)
    );
  return (
    isRegular &&
    !isFormula &&
    aligned >= Math.max(2, 0.6 * columns.length) &&
    columns.filter(isWordy).length <= (columns.length - 1) / 2
  );
}
