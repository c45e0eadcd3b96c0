// Columns from the white space that runs down a table.
import { centreOf, type Rect } from '../geometry.js';
import { BULLET } from '../labels.js';
import type { Line } from '../lines.js';

/** A bullet or a currency sign is set apart from its text, and is no column. */
export const isPrefix = ({ text }: Line) =>
  (BULLET.test(text) && text !== '-' && text !== '–') || /^[$€£¥]$/.test(text);

/** Where the columns of these rows meet. A few lines may cross such a place: those are cells that span. */
export function whiteChannels(rows: Line[][]): number[] {
  const lines = rows.flat();
  const events = lines
    .flatMap(({ left, right }) => [[left, 1] as const, [right, -1] as const])
    .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  let depth = 0;
  const profile = events.slice(0, -1).map(([left, change], index) => {
    depth += change;
    return { left, right: events[index + 1]?.[0] ?? left, depth };
  });
  const divide = (from: number, to: number): number[] => {
    const part = profile.slice(from, to);
    const peak = (slice: typeof part) => slice.reduce((most, step) => Math.max(most, step.depth), 0);
    const valleys = part
      .map((step, index) => ({ ...step, index }))
      .filter(
        (step) =>
          step.right - step.left > 1 &&
          step.depth <= (part[step.index - 1]?.depth ?? -1) &&
          step.depth <= (part[step.index + 1]?.depth ?? -1),
      )
      .sort((a, b) => a.depth - b.depth || b.right - b.left - (a.right - a.left));
    const valley = valleys.find(({ index, depth: crossing, left, right }) => {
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
    return [
      ...divide(from, from + valley.index),
      (valley.left + valley.right) / 2,
      ...divide(from + valley.index + 1, to),
    ];
  };
  return divide(0, profile.length);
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
