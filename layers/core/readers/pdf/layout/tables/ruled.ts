// Where tables with rules are: between rules of the same length, with cells in between.
import { around, clusters, heightOf, holdsCentre, overlapAcross, type Rect, widthOf } from '../geometry.js';
import { stretches } from '../grouping.js';
import { BULLET, CAPTION, ENUMERATOR } from '../labels.js';
import { inRows, type Line } from '../lines.js';
import { type Rulings, SAME_LINE } from './rulings.js';

const SAME_END = 6;
const NARROWEST_TABLE = 50;
const TALLEST_EMPTY_ROW = 40;

type Band = Rect & { kind: 'boxed' | 'cells' | 'title' | 'blank' | 'other' };

/** The widest first. */
export function ruledAreas({ across, down }: Rulings, lines: Line[]): Rect[] {
  // A grid that goes on from the page before, or has an open corner, lacks a rule at its top or its foot.
  const frames = clusters([...across, ...down], SAME_LINE)
    .filter((grid) => grid.some((rule) => heightOf(rule) > 0) && grid.some((rule) => widthOf(rule) > 0))
    .map(around)
    .flatMap((frame) => [
      { ...frame, bottom: frame.top },
      { ...frame, top: frame.bottom },
    ]);
  const stacks: Rect[][] = [];
  for (const rule of [...across, ...frames]
    .filter((one) => widthOf(one) > NARROWEST_TABLE)
    .sort((a, b) => a.top - b.top)) {
    const stack = stacks.find(
      ([first]) =>
        first && Math.abs(first.left - rule.left) < SAME_END && Math.abs(first.right - rule.right) < SAME_END,
    );
    if (!stack) stacks.push([rule]);
    else if (rule.top - (stack.at(-1) as Rect).top > SAME_LINE) stack.push(rule);
  }
  return stacks
    .flatMap((stack) => {
      const bands = stack
        .slice(1)
        .map((rule, index) => bandOf(around([stack[index] as Rect, rule]), down, lines))
        .map(
          (band, index, all): Band =>
            liesBetweenTables(band, all[index - 1], all[index + 1], down, lines) ? { ...band, kind: 'other' } : band,
        );
      if (isLadder(stack, down)) return extended(around(stack), down, lines);
      return stretches(bands, (band, previous) => band.kind !== 'other' && previous.kind !== 'other').flatMap((run) => {
        const isFilled = ({ kind }: Band) => kind === 'boxed' || kind === 'cells';
        if (!run.some(isFilled)) return [];
        const first = run.findIndex(isFilled);
        const start = run[first - 1]?.kind === 'title' && run[first]?.kind === 'cells' ? first - 1 : first;
        const end = run.length > 3 ? run.length : run.findLastIndex(isFilled) + 1;
        return extended(around(run.slice(start, end)), down, lines);
      });
    })
    .sort((a, b) => widthOf(b) - widthOf(a));
}

const isItemLabel = ({ text }: Line) => BULLET.test(text) || ENUMERATOR.test(text);

/** A frame with several rules across it is a table, though it has one column. */
function isLadder(stack: Rect[], down: Rect[]): boolean {
  const frame = around(stack);
  const walls = wallsOf(frame, down).map(({ left }) => left);
  return (
    stack.length > 3 && [frame.left, frame.right].every((side) => walls.some((at) => Math.abs(at - side) < SAME_END))
  );
}

function wallsOf(area: Rect, down: Rect[]): Rect[] {
  return down.filter(
    ({ left, top, bottom }) =>
      left > area.left - SAME_END &&
      left < area.right + SAME_END &&
      top < area.top + SAME_END &&
      bottom > area.bottom - SAME_END,
  );
}

/** Two grids of one width, with a gap or some text between them. A row that only lacks shading has cells. */
function liesBetweenTables(
  band: Band,
  above: Band | undefined,
  below: Band | undefined,
  down: Rect[],
  lines: Line[],
): boolean {
  if (above?.kind !== 'boxed' || below?.kind !== 'boxed' || heightOf(band) < SAME_END || wallsOf(band, down).length > 0)
    return false;
  const walls = wallsOf(above, down).map(({ left }) => left);
  const firstInner = Math.min(...walls.filter((left) => left > band.left + SAME_END));
  const isFramed = walls.some((left) => left < band.left + SAME_END);
  return isFramed && !lines.some((line) => holdsCentre(band, line) && line.left > firstInner);
}

function bandOf(area: Rect, down: Rect[], lines: Line[]): Band {
  const walls = wallsOf(area, down);
  if (walls.some(({ left }) => left > area.left + SAME_END && left < area.right - SAME_END))
    return { ...area, kind: 'boxed' };
  const inside = lines.filter(
    (line) => line.baseline > area.top && line.top < area.bottom - 0.3 * line.size && overlapAcross(line, area) > 0,
  );
  const rows = inRows(inside);
  const sticksOut = inside.some(({ left, right }) => left < area.left - SAME_END || right > area.right + SAME_END);
  if (sticksOut || inside.some(({ text }) => CAPTION.test(text))) return { ...area, kind: 'other' };
  const [only] = inside;
  if (only && inside.length === 1 && heightOf(area) < 3 * only.size && only.words.length < 10)
    return { ...area, kind: 'title' };
  if (inside.length <= 1) return { ...area, kind: heightOf(area) < TALLEST_EMPTY_ROW ? 'blank' : 'other' };
  const parted = rows.filter((row) => row.length > (isItemLabel(row[0] as Line) ? 2 : 1));
  const wide = inside.filter((line) => widthOf(line) > 0.75 * widthOf(area));
  const isProse =
    wide.length > 1 ||
    (rows.length > 12 && inside.filter(({ words }) => words.length >= 5).length > 0.5 * inside.length);
  const isSparse = heightOf(area) > 4 * rows.length * (inside[0] as Line).size + TALLEST_EMPTY_ROW;
  const texts = inside.filter((line) => !isItemLabel(line));
  const isOffset = texts.some((line) => texts.some((other) => overlapAcross(line, other) < -line.size));
  if (isProse || isSparse) return { ...area, kind: 'other' };
  return {
    ...area,
    kind:
      parted.length >= 0.3 * rows.length || (isOffset && rows.length <= 8)
        ? 'cells'
        : rows.length <= 2
          ? 'blank'
          : 'other',
  };
}

/** A table with no box may have its header over its first rule, and its last row under its last. */
function extended(area: Rect, down: Rect[], lines: Line[]): Rect {
  const isBoxed = down.some(
    ({ left, top, bottom }) =>
      Math.abs(left - area.left) < SAME_END && top < area.top + SAME_END && bottom > area.bottom - SAME_END,
  );
  if (isBoxed) return area;
  const own = lines.filter((line) => holdsCentre(area, line));
  const reach = 2.2 * (own[0]?.size ?? 0);
  const rowIn = (top: number, bottom: number, pick: 0 | -1) => {
    const row =
      inRows(lines.filter((line) => overlapAcross(line, area) > 0 && holdsCentre({ ...line, top, bottom }, line))).at(
        pick,
      ) ?? [];
    const fits = row.every(
      (line) =>
        line.left > area.left - SAME_END &&
        line.right < area.right + SAME_END &&
        line.words.length < 8 &&
        !CAPTION.test(line.text),
    );
    const columnCount = Math.max(2, ...inRows(own).map(({ length }) => length));
    return fits && row.length >= Math.max(2, columnCount - 1) ? row : [];
  };
  const [above, below] = [rowIn(area.top - reach, area.top, -1), rowIn(area.bottom, area.bottom + reach, 0)];
  return { ...around([area, ...above, ...below]), left: area.left, right: area.right };
}
