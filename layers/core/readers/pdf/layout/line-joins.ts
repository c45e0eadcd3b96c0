// Which wide gaps lie inside a line, and which between columns.

import type { Graphics } from '../page-content.js';
import { heightOf, holds, widthOf } from './geometry.js';
import { stretches } from './grouping.js';
import { isLabel, PAGE_NUMBER } from './labels.js';
import { inRows, joinedLine, type Line } from './lines.js';

const EQUATION_NUMBER = /^\([\dA-Z][\d.]*[a-z]?\)$/;

export function wholeLines(parts: Line[], { rules, shapes }: Graphics): Line[] {
  const rows = inRows(parts);
  const dividers = rules.filter((rule) => heightOf(rule) > widthOf(rule));
  return rows.flatMap((row, index) => {
    const isInside = (right: Line, left: Line, before: Line[]) => {
      const size = Math.max(left.size, right.size);
      const gap = (right.left - left.right) / size;
      const isPaintedNext = Math.abs(right.first - left.last) === 1;
      if (gap < -0.5) return false;
      if (isPaintedNext && right === row.at(-1) && isNumberAtMargin(right, left)) return true;
      if (
        dividers.some(
          (rule) =>
            rule.left > left.right && rule.right < right.left && rule.top < left.baseline && rule.bottom > left.top,
        )
      )
        return false;
      if (isPaintedNext && left.face.monospaced && right.face.monospaced) return true;
      if (size > 1.7 * Math.min(left.size, right.size)) return false;
      if (before.length === 1 && isLabel(left.text) && !isLabel(right.text) && gap < (isPaintedNext ? 5 : 2.5))
        return true;
      if (isLabel(right.text) && right !== row.at(-1) && gap > 1.5) return false;
      const neighbours = [rows[index - 1], rows[index + 1], rows[index - 2], rows[index + 2]]
        .filter(
          (other): other is Line[] =>
            other !== undefined && Math.abs((other[0] as Line).baseline - left.baseline) < 3 * size,
        )
        .map((other) => atGap(other, left.right, right.left, size));
      const gutters = neighbours.filter((kind) => kind === 'gutter').length;
      // Justified text is stretched, but the lines around it do not have their gaps in the same place.
      if (!isPaintedNext) return gap < 1.5 && gutters === 0 && neighbours.includes('covered');
      // A formula in the line may be a drawing.
      const hole = { left: left.right, right: right.left, top: left.top - size / 2, bottom: left.bottom + size / 2 };
      if (gutters === 0 && gap > 2.5 && shapes.filter((shape) => holds(hole, shape)).length > gap) return true;
      return gutters < 2 && gap < (neighbours.slice(0, 2).includes('covered') ? 6 : gutters === 0 ? 2.5 : 1.2);
    };
    return stretches(row, isInside).map(joinedLine);
  });
}

/** An equation's number, or a page's in a table of contents. */
function isNumberAtMargin(number: Line, text: Line): boolean {
  return EQUATION_NUMBER.test(number.text) || (PAGE_NUMBER.test(number.text) && /\p{L}{3}/u.test(text.text));
}

/** What another row has between two places. */
function atGap(row: Line[], from: number, to: number, size: number): 'gutter' | 'covered' | 'empty' {
  let free = from;
  let widest = 0;
  for (const { left, right } of row) {
    if (right <= free || left >= to) continue;
    widest = Math.max(widest, left - free);
    free = Math.max(free, right);
  }
  if (Math.max(widest, to - free) < 0.5 * size) return 'covered';
  return row.some(({ left }) => Math.abs(left - to) < 0.2 * size) ||
    row.some(({ right }) => Math.abs(right - from) < 0.2 * size)
    ? 'gutter'
    : 'empty';
}
