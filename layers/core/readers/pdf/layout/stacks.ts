// Lines that follow each other down a column, in one size and at one leading.
import { heightOf, overlapAcross, type Rect, widthOf } from './geometry.js';
import { commonest } from './grouping.js';
import { inRows, type Line } from './lines.js';
import { ENDS_SENTENCE } from './scripts.js';

/** In ems, from baseline to baseline. */
export const USUAL_LEADING = 1.2;
const WIDEST_LEADING = 2.9;
const SAME_SIZE = 1.09;

function isSameSize(a: Line, b: Line): boolean {
  return Math.max(a.size, b.size) < SAME_SIZE * Math.min(a.size, b.size);
}

export const leadingOf = (above: Line, below: Line) =>
  (below.baseline - above.baseline) / Math.max(above.size, below.size);

/** For each line, those directly over it. */
function linesAbove(lines: Line[]): Map<Line, Line[]> {
  const rows = inRows(lines);
  const above = new Map<Line, Line[]>();
  rows.forEach((row, index) => {
    for (const line of row) {
      const found: Line[] = [];
      for (
        let earlier = index - 1;
        earlier >= 0 && line.baseline - (rows[earlier]?.[0]?.baseline ?? 0) < WIDEST_LEADING * line.size;
        earlier--
      ) {
        for (const other of rows[earlier] ?? []) {
          const isCovered = found.some((nearer) => overlapAcross(nearer, other) > 0);
          if (overlapAcross(other, line) > 0 && !isCovered && leadingOf(other, line) > 0.5) found.push(other);
        }
      }
      above.set(line, found);
    }
  });
  return above;
}

export function stacksOf(lines: Line[], rules: Rect[]): Line[][] {
  const above = linesAbove(lines);
  const pairs = [...above].flatMap(([line, others]) =>
    others.filter((other) => isSameSize(other, line)).map((other) => ({ upper: other, lower: line })),
  );
  // The page's own leading, so that a double-spaced letter does not fall into single lines.
  const wrapped = pairs.filter(
    ({ upper, lower }) =>
      upper.words.length > 3 && !ENDS_SENTENCE.test(upper.text) && widthOf(upper) > 0.8 * widthOf(lower),
  );
  const leadings = new Map<number, number>();
  const leadingFor = ({ size }: Line) => {
    const key = Math.round(size);
    if (!leadings.has(key)) {
      const own = wrapped.filter(({ upper }) => Math.round(upper.size) === key);
      leadings.set(
        key,
        (own.length >= 2 && commonest(own, ({ upper, lower }) => Math.round(leadingOf(upper, lower) * 10) / 10)) ||
          USUAL_LEADING,
      );
    }
    return leadings.get(key) as number;
  };
  const level = rules.filter((rule) => widthOf(rule) > heightOf(rule));
  const close = pairs.filter(({ upper, lower }) => {
    const isRuledOff = level.some(
      (rule) =>
        rule.top > upper.bottom + 0.1 * upper.size &&
        rule.bottom < lower.top &&
        overlapAcross(rule, upper) > 0.9 * widthOf(upper),
    );
    // Text that runs on in the middle of a sentence may be set wider than the rest of the page.
    const runsOn =
      /^\p{Ll}/u.test(lower.text) &&
      !ENDS_SENTENCE.test(upper.text) &&
      Math.abs(upper.left - lower.left) < 0.2 * upper.size &&
      widthOf(upper) > 0.85 * widthOf(lower);
    return !isRuledOff && leadingOf(upper, lower) < Math.max(leadingFor(upper) + 0.3, runsOn ? 2.1 : 1.6);
  });

  // A line over two columns, or under them, goes on only with one that is flush with it and was painted next to it.
  const [belowCount, aboveCount] = [new Map<Line, number>(), new Map<Line, number>()];
  for (const { upper, lower } of close) {
    belowCount.set(upper, (belowCount.get(upper) ?? 0) + 1);
    aboveCount.set(lower, (aboveCount.get(lower) ?? 0) + 1);
  }
  const stackOf = new Map<Line, Line[]>();
  const stacks: Line[][] = [];
  const upperOf = new Map(
    close
      .filter(
        ({ upper, lower }) =>
          (belowCount.get(upper) === 1 && aboveCount.get(lower) === 1) ||
          (lower.first === upper.last + 1 &&
            !ENDS_SENTENCE.test(upper.text) &&
            upper.words.length > 3 &&
            lower.words.length > 3),
      )
      .map(({ upper, lower }) => [lower, upper]),
  );
  for (const line of above.keys()) {
    const upper = upperOf.get(line);
    const open = upper && stackOf.get(upper);
    const stack = open && open.at(-1) === upper ? open : [];
    if (stack.length === 0) stacks.push(stack);
    stack.push(line);
    stackOf.set(line, stack);
  }
  return stacks;
}
