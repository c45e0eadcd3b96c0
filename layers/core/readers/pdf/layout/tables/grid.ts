// The cells of a table whose place is known, from whatever rulings it has and from the white space in its text.
import { around, centreOf, heightOf, holds, middleOf, type Rect, stretches, widthOf } from '../geometry.js';
import { inRows, joinedLine, type Line, lineOf } from '../lines.js';
import type { TableCell, TableUnit } from '../units.js';
import { columnOf, slotOf, whiteChannels } from './columns.js';
import { logicalRows, repeatedNumbers } from './rows.js';
import { isCutBy, type Rulings, SAME_LINE, transposed } from './rulings.js';

/** Narrower than any cell: a double rule, or the padding of a shaded one. */
const THINNEST_CELL = 7;

interface Border {
  at: number;
  /** The rulings that lie on it, as if they ran across. None for one that is only white space. */
  rules: Rect[];
}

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
    const hasRowsOfNumbers = numbers.some((count) => count >= Math.min(2, columns.length));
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

function cellsOf(area: Rect, lines: Line[], rows: Border[], columns: Border[]): TableCell[] {
  const [ys, xs] = [
    [area.top, ...rows.map(({ at }) => at), area.bottom],
    [area.left, ...columns.map(({ at }) => at), area.right],
  ];
  const [rowPlaces, columnPlaces] = [ys.slice(1, -1), xs.slice(1, -1)];
  const slots = ys.slice(1).map(() => xs.slice(1).map((): Line[] => []));
  for (const line of lines) slots[slotOf(rowPlaces, middleOf(line))]?.[columnOf(columnPlaces, line)]?.push(line);
  const isDrawn = ({ rules }: Border, places: number[], slot: number) => {
    const middle = ((places[slot] as number) + (places[slot + 1] as number)) / 2;
    return rules.some(({ left, right }) => left < middle && right > middle);
  };
  const share = (border: Border, places: number[]) =>
    places.slice(1).filter((_, slot) => isDrawn(border, places, slot)).length / (places.length - 1);

  const joinsRight = (row: number, column: number) => {
    const border = columns[column];
    if (!border || isDrawn(border, ys, row)) return false;
    const own = slots[row] ?? [];
    if (own.some((slot) => slot.some(({ left, right }) => left < border.at - 1 && right > border.at + 1))) return true;
    // A ruling that most rows have is missing for a reason, unless there are several texts between those that are drawn.
    const isOpen = (one: Border | undefined) => one !== undefined && !isDrawn(one, ys, row);
    let [first, last] = [column, column + 1];
    while (isOpen(columns[first - 1])) first--;
    while (isOpen(columns[last])) last++;
    return share(border, ys) > 0.6 && own.slice(first, last + 1).filter(({ length }) => length > 0).length <= 1;
  };
  const joinsDown = (row: number, column: number) => {
    const border = rows[row];
    if (!border || border.rules.length === 0 || isDrawn(border, xs, column)) return false;
    const [upper = [], lower = []] = [slots[row]?.[column], slots[row + 1]?.[column]];
    return (
      upper.length === 0 ||
      lower.length === 0 ||
      (repeatedNumbers(upper, lower, []) === 0 && around(lower).top - around(upper).bottom < (lower[0] as Line).size)
    );
  };

  const taken = new Set<Line[]>();
  const cells: TableCell[] = [];
  slots.forEach((own, row) => {
    own.forEach((slot, column) => {
      if (taken.has(slot)) return;
      let [rowSpan, columnSpan] = [1, 1];
      while (joinsRight(row, column + columnSpan - 1) && !taken.has(own[column + columnSpan] as Line[])) columnSpan++;
      const spanned = Array.from({ length: columnSpan }, (_, step) => column + step);
      while (spanned.every((one) => joinsDown(row + rowSpan - 1, one))) rowSpan++;
      const covered = slots.slice(row, row + rowSpan).flatMap((other) => other.slice(column, column + columnSpan));
      for (const one of covered) taken.add(one);
      const [left = 0, right = 0, top = 0, bottom = 0] = [
        xs[column],
        xs[column + columnSpan],
        ys[row],
        ys[row + rowSpan],
      ];
      cells.push({
        row,
        column,
        rowSpan,
        columnSpan,
        lines: inRows(covered.flat()).map(joinedLine),
        area: { left, top, right, bottom },
      });
    });
  });
  return cells;
}
