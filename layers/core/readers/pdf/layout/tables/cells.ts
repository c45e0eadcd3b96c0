// Which slots of a table's grid are one cell.
import { around, centreOf, middleOf, type Rect } from '../geometry.js';
import { inRows, joinedLine, type Line } from '../lines.js';
import type { TableCell } from '../units.js';
import { columnOf, slotOf } from './columns.js';
import { isNumeric, repeatedNumbers } from './rows.js';

export interface Border {
  at: number;
  /** The rulings that lie on it, as if they ran across. None for one that is only white space. */
  rules: Rect[];
}

export function cellsOf(area: Rect, lines: Line[], rows: Border[], columns: Border[]): TableCell[] {
  const grid = new Slots(area, lines, rows, columns);
  const { slots, xs, ys } = grid;
  const taken = new Set<Line[]>();
  const cells: TableCell[] = [];
  slots.forEach((own, row) => {
    own.forEach((slot, column) => {
      if (taken.has(slot)) return;
      let [rowSpan, columnSpan] = [1, 1];
      while (grid.joinsRight(row, column + columnSpan - 1) && !taken.has(own[column + columnSpan] as Line[]))
        columnSpan++;
      const spanned = Array.from({ length: columnSpan }, (_, step) => column + step);
      while (spanned.every((one) => grid.joinsDown(row + rowSpan - 1, one))) rowSpan++;
      const covered = slots.slice(row, row + rowSpan).flatMap((other) => other.slice(column, column + columnSpan));
      for (const one of covered) taken.add(one);
      const [left = 0, right = 0, top = 0, bottom = 0] = [
        xs[column],
        xs[column + columnSpan],
        ys[row],
        ys[row + rowSpan],
      ];
      const joined = inRows(covered.flat()).map(joinedLine);
      cells.push({ row, column, rowSpan, columnSpan, lines: joined, area: { left, top, right, bottom } });
    });
  });
  return cells;
}

/** The ruling of a border that runs past the middle of a slot. */
function rulingAt({ rules }: Border, places: number[], slot: number): Rect | undefined {
  const middle = ((places[slot] as number) + (places[slot + 1] as number)) / 2;
  return rules.find(({ left, right }) => left < middle && right > middle);
}

class Slots {
  readonly xs: number[];
  readonly ys: number[];
  readonly slots: Line[][][];
  /** For each border between columns, the share of the rows in which it is drawn. */
  readonly #drawnShares: number[];
  /** For each column, that of the head in the first row which stands over it, where heads group columns. */
  readonly #groupHeads: (number | undefined)[];

  constructor(
    area: Rect,
    lines: Line[],
    private readonly rows: Border[],
    private readonly columns: Border[],
  ) {
    const [rowPlaces, columnPlaces] = [rows.map(({ at }) => at), columns.map(({ at }) => at)];
    this.ys = [area.top, ...rowPlaces, area.bottom];
    this.xs = [area.left, ...columnPlaces, area.right];
    this.slots = this.ys.slice(1).map(() => this.xs.slice(1).map((): Line[] => []));
    for (const line of lines) this.slots[slotOf(rowPlaces, middleOf(line))]?.[columnOf(columnPlaces, line)]?.push(line);
    this.#drawnShares = columns.map(
      (border) => this.slots.filter((_, row) => rulingAt(border, this.ys, row)).length / this.slots.length,
    );
    this.#groupHeads = this.#findGroupHeads();
  }

  joinsRight(row: number, column: number): boolean {
    const isOpen = (border: Border | undefined) => border !== undefined && !rulingAt(border, this.ys, row);
    const [border, own = []] = [this.columns[column], this.slots[row]];
    if (!border || !isOpen(border)) return false;
    if (own.some((slot) => slot.some(({ left, right }) => left < border.at - 1 && right > border.at + 1))) return true;
    const head = row === 0 ? this.#groupHeads[column] : undefined;
    if (head !== undefined && head === this.#groupHeads[column + 1]) return true;
    // A ruling that most rows have is missing for a reason, unless there are several texts between those that are drawn.
    let [first, last] = [column, column + 1];
    while (isOpen(this.columns[first - 1])) first--;
    while (isOpen(this.columns[last])) last++;
    return (
      (this.#drawnShares[column] ?? 0) > 0.6 &&
      own.slice(first, last + 1).filter(({ length }) => length > 0).length <= 1
    );
  }

  joinsDown(row: number, column: number): boolean {
    const border = this.rows[row];
    if (!border || rulingAt(border, this.xs, column)) return false;
    const [upper = [], lower = []] = [this.slots[row]?.[column], this.slots[row + 1]?.[column]];
    const isStub = row === 0 && this.#groupHeads.length > 0 && this.#groupHeads[column] === undefined;
    if (border.rules.length === 0 && !isStub) return false;
    if (upper.length === 0 || lower.length === 0) return true;
    return (
      repeatedNumbers(upper, lower, []) === 0 && around(lower).top - around(upper).bottom < (lower[0] as Line).size
    );
  }

  /** A first row with gaps, over a full row of words, has heads of groups. The first column is the rows' own. */
  #findGroupHeads(): (number | undefined)[] {
    const [top = [], next = []] = this.slots;
    const heads = [...top.keys()].filter((column) => column > 0 && top[column]?.length && next[column]?.length);
    const isSubhead = (slot: Line[], column: number) =>
      column === 0 ||
      (slot.length > 0 ? !slot.every(({ text }) => isNumeric(text) && !/^\d{4}$/.test(text)) : top[column]?.length);
    if (
      this.slots.length < 3 ||
      heads.length === 0 ||
      !top.slice(1).some(({ length }) => length === 0) ||
      !next.every(isSubhead)
    )
      return [];
    const boundsAt = (column: number) => around(top[column] ?? []);
    const isFlushLeft = heads.every((column) => Math.abs(boundsAt(column).left - around(next[column] ?? []).left) < 1);
    const underline = (column: number) => this.rows[0] && rulingAt(this.rows[0], this.xs, column);
    return next.map((slot, column) => {
      if (slot.length === 0 || column === 0) return undefined;
      const distance = (head: number) => Math.abs(centreOf(boundsAt(head)) - centreOf(around(slot)));
      const candidates = heads.filter((head) => underline(head) === underline(column));
      return isFlushLeft
        ? candidates.findLast((head) => head <= column)
        : candidates.sort((a, b) => distance(a) - distance(b))[0];
    });
  }
}
