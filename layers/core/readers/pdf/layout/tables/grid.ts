// The rows and columns of a table whose place is known, from whatever rulings it has and from the white space in its text.

import { around, centreOf, heightOf, holds, middleOf, type Rect, widthOf } from '../geometry.js';
import { stretches } from '../grouping.js';
import { inRows, type Line, lineOf } from '../lines.js';
import type { TableUnit } from '../units.js';
import { type Border, cellsOf } from './cells.js';
import { columnOf, slotOf, whiteChannels } from './columns.js';
import { logicalRows, repeatedNumbers } from './rows.js';
import { isCutBy, type Rulings, SAME_LINE, transposed } from './rulings.js';

/** Narrower than any cell: a double rule, or the padding of a shaded one. */
const THINNEST_CELL = 7;

export function gridOf(area: Rect, parts: Line[], { across, down }: Rulings): TableUnit {
  const inside = (rule: Rect) =>
    holds(
      area,
      { ...rule, left: centreOf(rule), right: centreOf(rule), top: middleOf(rule), bottom: middleOf(rule) },
      SAME_LINE,
    );
  const uprights = down.filter(
    (rule) =>
      rule.left > area.left &&
      rule.left < area.right &&
      Math.min(rule.bottom, area.bottom) - Math.max(rule.top, area.top) > THINNEST_CELL,
  );
  const lines = parts.flatMap((part) =>
    stretches(part.words, (word, previous) => !isCutBy(uprights, previous, word)).map((words) =>
      lineOf(words, part.first),
    ),
  );
  const columns = columnBorders(area, lines, ruledBorders(uprights.map(transposed), area.left, area.right));
  const isUnderline = (rule: Rect) =>
    lines.some(
      (line) =>
        Math.abs(rule.top - line.baseline) < 0.25 * line.size &&
        rule.left > line.left - 1 &&
        rule.right < line.right + 0.5 * line.size,
    );
  const rows = rowBorders(
    lines,
    ruledBorders(
      across.filter((rule) => inside(rule) && !isUnderline(rule)),
      area.top,
      area.bottom,
    ),
    columns,
  );
  const cells = cellsOf(area, lines, rows, columns);
  return {
    kind: 'table',
    ...around([area, ...lines]),
    cells,
    headerRows: Math.max(1, ...cells.filter(({ row }) => row === 0).map(({ rowSpan }) => rowSpan)),
  };
}

function ruledBorders(rules: Rect[], start: number, end: number): Border[] {
  const inner = rules
    .filter(({ top }) => top > start + THINNEST_CELL && top < end - THINNEST_CELL)
    .sort((a, b) => a.top - b.top);
  return stretches(inner, (rule, _, [first]) => rule.top - (first as Rect).top < THINNEST_CELL).map((group) => ({
    at: middleOf(around(group)),
    rules: group,
  }));
}

function columnBorders(area: Rect, lines: Line[], allRuled: Border[]): Border[] {
  const lengthOf = ({ rules }: Border) => rules.reduce((sum, rule) => sum + widthOf(rule), 0);
  const ruled = allRuled.filter(
    (border) =>
      lengthOf(border) > 0.15 * heightOf(area) ||
      !lines.some(({ left, right }) => left < border.at - 1 && right > border.at + 1),
  );
  const places = ruled.map(({ at }) => at);
  const white = [...places, area.right].flatMap((_, column) => {
    const rows = inRows(lines.filter((line) => columnOf(places, line) === column));
    const channels = whiteChannels(rows);
    if (ruled.length === 0) return channels;
    // Between rulings, only a gap that many rows have is another column.
    return channels.filter(
      (at) =>
        rows.filter((row) => row.some(({ right }) => right <= at) && row.some(({ left }) => left >= at)).length >=
        Math.max(3, 0.4 * rows.length),
    );
  });
  return [...ruled, ...white.map((at) => ({ at, rules: [] }))].sort((a, b) => a.at - b.at);
}

function rowBorders(lines: Line[], ruled: Border[], columnBorders: Border[]): Border[] {
  const columns = columnBorders.map(({ at }) => at);
  const hasRuledColumns = columnBorders.every(({ rules }) => rules.length > 0);
  const places = ruled.map(({ at }) => at);
  const bands = [...places, 0].map((_, band) =>
    inRows(lines.filter((line) => slotOf(places, middleOf(line)) === band)),
  );
  // With a rule under every row there is nothing to find. With only a header and a total ruled off, there is.
  const lineCount = bands.reduce((sum, rows) => sum + rows.length, 0);
  const isFullyRuled =
    bands.length > (hasRuledColumns ? 2 : 3) ||
    (bands.length > 1 && bands.every((rows) => rows.length < 0.5 * lineCount));
  const white = bands.flatMap((rows, band) => {
    const numbers = rows.slice(1).map((row, index) => repeatedNumbers(rows[index] as Line[], row, columns));
    const hasRowsOfNumbers = numbers.some((count) => count >= (columns.length > 1 ? 2 : 1));
    const isHeader = band === 0 && bands.length > 1 && rows.length <= 4;
    const hasGroupHeads =
      isHeader &&
      !hasRuledColumns &&
      rows[0]?.some(({ left, right }) => slotOf(columns, left + 1) !== slotOf(columns, right - 1)) &&
      rows.length > 1;
    if (hasGroupHeads)
      return [
        middleOf({
          ...around(rows.flat()),
          top: around(rows[0] as Line[]).bottom,
          bottom: around(rows[1] as Line[]).top,
        }),
      ];
    if (!hasRowsOfNumbers && (isFullyRuled || isHeader)) return [];
    const groups = logicalRows(rows, columns).map(around);
    return groups.slice(1).map((group, index) => (group.top + (groups[index] as Rect).bottom) / 2);
  });
  return [...ruled, ...white.map((at) => ({ at, rules: [] }))].sort((a, b) => a.at - b.at);
}
