import type { Graphics } from '../../page-content.js';
import { around, centreOf, heightOf, holds, middleOf, type Rect, widthOf } from '../geometry.js';
import { grouped, stretches } from '../grouping.js';
import type { Line } from '../lines.js';

/** Each has no thickness. */
export interface Rulings {
  across: Rect[];
  down: Rect[];
}

type Fill = Graphics['fills'][number];

export const SAME_LINE = 2.5;
const SHORTEST = 5;
const MOST_FILLS = 4000;

/** The lines that could border cells: rules, and the edges of shading. Pieces that lie in one line are joined. */
export function rulingsOf({ rules, fills }: Graphics, lines: Line[]): Rulings {
  const few =
    fills.length > MOST_FILLS ? [] : fills.filter((fill) => Math.min(widthOf(fill), heightOf(fill)) > SHORTEST);
  // Word shades each line of a cell once more, and a highlight is no taller than its text.
  const isInner = (fill: Fill, near: Fill[]) =>
    near.some((other) => other.color === fill.color && holds(other, fill, 0.5) && !holds(fill, other, 0.5));
  const isHighlight = (fill: Rect, near: Line[]) =>
    near.some((line) => heightOf(fill) < 1.4 * line.size && holds(line, fill, 0.3 * line.size));
  const edges = [...grouped(few, (fill) => middleOf(fill))]
    .flatMap(([middle, level]) => {
      const isLevel = ({ top, bottom }: Rect) => top <= middle && bottom >= middle;
      const [otherFills, texts] = [few.filter(isLevel), lines.filter(isLevel)];
      return level.filter((fill) => !isInner(fill, otherFills) && !isHighlight(fill, texts));
    })
    .flatMap(({ left, top, right, bottom }) => [
      { left, right, top, bottom: top },
      { left, right, top: bottom, bottom },
      { top, bottom, left, right: left },
      { top, bottom, left: right, right },
    ]);
  const all = [...rules, ...edges];
  const across = joined(all.filter((rule) => widthOf(rule) >= heightOf(rule)));
  const down = joined(all.filter((rule) => widthOf(rule) < heightOf(rule)).map(transposed)).map(transposed);
  return { across, down };
}

export function transposed({ left, top, right, bottom }: Rect): Rect {
  return { left: top, top: left, right: bottom, bottom: right };
}

function joined(pieces: Rect[]): Rect[] {
  const levels = stretches(
    pieces.toSorted((a, b) => middleOf(a) - middleOf(b)),
    (piece, _, [first]) => middleOf(piece) - middleOf(first as Rect) < SAME_LINE,
  );
  return levels.flatMap((level) => {
    let reach = Number.NEGATIVE_INFINITY;
    const goesOn = (piece: Rect, previous: Rect) => {
      reach = Math.max(reach, previous.right);
      return piece.left <= reach + SAME_LINE + 1;
    };
    return stretches(
      level.sort((a, b) => a.left - b.left),
      goesOn,
    )
      .map(around)
      .map((rule) => ({ ...rule, top: middleOf(rule), bottom: middleOf(rule) }))
      .filter((rule) => widthOf(rule) > SHORTEST);
  });
}

/** Whether a ruling runs between two words, as it does between the cells of a tight table. */
export function isCutBy(down: Rect[], left: Rect, right: Rect): boolean {
  return down.some(
    (rule) =>
      rule.left > centreOf(left) &&
      rule.left >= left.right - 1 &&
      rule.left <= right.left + 1 &&
      rule.top < middleOf(left) &&
      rule.bottom > middleOf(left),
  );
}
