// Columns from the white space that runs down a table.
import { centreOf, type Rect } from '../geometry.js';
import { BULLET } from '../labels.js';
import type { Line } from '../lines.js';

/** A bullet or a currency sign is set apart from its text, and is no column. */
export const isPrefix = ({ text }: Line) =>
  (BULLET.test(text) && text !== '-' && text !== '–') || /^[$€£¥]$/.test(text);

interface Step {
  left: number;
  right: number;
  depth: number;
}

/** Where the columns of these rows meet. A few lines may cross such a place: those are cells that span. */
export function whiteChannels(rows: Line[][]): number[] {
  const profile = depthProfile(rows.flat());
  const divide = (part: Step[]): number[] => {
    const peak = (steps: Step[]) => steps.reduce((most, step) => Math.max(most, step.depth), 0);
    const valleys = part
      .filter(
        ({ left, right, depth }, index) =>
          right - left > 1 && depth <= (part[index - 1]?.depth ?? -1) && depth <= (part[index + 1]?.depth ?? -1),
      )
      .sort((a, b) => a.depth - b.depth || b.right - b.left - (a.right - a.left));
    const valley = valleys.find((step) => {
      const [{ depth: crossing, left, right }, index] = [step, part.indexOf(step)];
      const [start, end] = [part[0]?.left ?? 0, part.at(-1)?.right ?? 0];
      const parted = rows.filter(
        (row) =>
          row.some((line) => line.right <= left + 0.01 && line.right > start && !isPrefix(line)) &&
          row.some((line) => line.left >= right - 0.01 && line.left < end),
      );
      if (crossing === 0) return parted.length > 0;
      return (
        parted.length >= Math.max(2, 2 * crossing) &&
        Math.min(peak(part.slice(0, index)), peak(part.slice(index))) >= 2 * crossing
      );
    });
    if (!valley) return [];
    const index = part.indexOf(valley);
    return [...divide(part.slice(0, index)), (valley.left + valley.right) / 2, ...divide(part.slice(index + 1))];
  };
  return divide(profile);
}

/** How many lines lie over each stretch of the table's width. */
function depthProfile(lines: Line[]): Step[] {
  const starts = Float64Array.from(lines, ({ left }) => left).sort();
  const ends = Float64Array.from(lines, ({ right }) => right).sort();
  const steps: Step[] = [];
  for (let started = 1, ended = 0, left = starts[0] ?? 0; ended < ends.length; ) {
    const right = Math.min(starts[started] ?? Infinity, ends[ended] as number);
    if (right > left) steps.push({ left, right, depth: started - ended });
    if (right === ends[ended]) ended++;
    else started++;
    left = right;
  }
  return steps;
}

/** The index of the column or row that a position lies in, between these borders. */
export function slotOf(borders: number[], position: number): number {
  let slot = 0;
  while (slot < borders.length && (borders[slot] as number) < position) slot++;
  return slot;
}

export function columnOf(borders: number[], line: Rect): number {
  return slotOf(borders, centreOf(line));
}
