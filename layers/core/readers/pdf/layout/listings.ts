// Program code: lines in type of a fixed width, in a document whose text is not.
import { overlapAcross, type Rect } from './geometry.js';
import { stretches } from './grouping.js';
import { startsItem } from './paragraphs.js';
import type { Typography } from './typography.js';
import { firstLine, isText, type TextUnit, textUnit, type Unit } from './units.js';

/** In ems. */
const WIDEST_GAP = 3;
const MOST_SPACES = 200;

/** Makes one unit of each listing, however its blank lines and indents have cut it up. */
export function withListings(units: Unit[], { body }: Typography): Unit[] {
  const isCode = (unit: Unit) =>
    isText(unit) &&
    !unit.role &&
    !unit.isTurned &&
    !startsItem(firstLine(unit)) &&
    unit.lines.every(({ words }) =>
      words.every(({ glyphs }) => glyphs[0]?.face.monospaced && !glyphs[0].face.invisible),
    );
  if (body?.face.monospaced) return units;
  const goesOn = (unit: Unit, previous: Unit, [first]: Unit[]) =>
    isCode(unit) &&
    isCode(previous) &&
    unit.top > previous.top &&
    unit.top - previous.bottom < WIDEST_GAP * firstLine(unit as TextUnit).size &&
    overlapAcross(first as Unit, unit) > -10 * firstLine(unit as TextUnit).size;
  return stretches(units, goesOn).flatMap((stretch): Unit[] => {
    const lines = stretch.filter(isText).flatMap((unit) => unit.lines);
    return lines.length > 1 && stretch.every(isCode) ? [textUnit(lines, { role: 'code' })] : stretch;
  });
}

/** Gaps count as so many spaces and blank lines. */
export function listingText({ lines, left }: Pick<TextUnit, 'lines'> & Rect): string {
  return lines
    .map(({ words, size, baseline }, row) => {
      const width = Math.max(words[0]?.glyphs[0]?.advance ?? 0, size / 3);
      const spaced = words.map((word, index) => {
        const gap = Math.round((word.left - (words[index - 1]?.right ?? left)) / width);
        return ' '.repeat(Math.min(Math.max(Math.sign(index), gap), MOST_SPACES)) + word.text;
      });
      return (baseline - (lines[row - 1]?.baseline ?? baseline) > 2 * size ? '\n' : '') + spaced.join('');
    })
    .join('\n');
}
