import type { Glyph } from '../page-content.js';
import { around, heightOf, overlapAcross, type Rect } from './geometry.js';
import { stretches } from './grouping.js';
import type { Line } from './lines.js';
import { firstLine, isText, textUnit, type Unit } from './units.js';

const MARK = /^(\d{1,3}|[*†‡§]{1,3})/;

export function isRaised({ y, size }: Glyph, line: Line): boolean {
  return size < 0.9 * line.size && line.baseline - y > 0.15 * line.size;
}

/** The mark that a line opens with, if it opens as a note does: raised, or as a word of its own. */
export function noteMark(line: Line): string | undefined {
  const [word] = line.words;
  const raised = word?.glyphs
    .slice(0, word.glyphs.findIndex((glyph) => !isRaised(glyph, line)) >>> 0)
    .map(({ text }) => text)
    .join('');
  const written = raised || word?.text.replace(/[.)]$/, '') || '';
  return MARK.exec(written)?.[0] === written && line.text.length > written.length + 2 ? written : undefined;
}

/** Small print at the foot of the page, under everything else in its column, with each note a unit of its own. */
export function withFootnotes(units: Unit[], page: Rect, bodySize: number): Unit[] {
  const isSmall = (unit: Unit) =>
    isText(unit) && !unit.role && !unit.isTurned && firstLine(unit).size < 0.93 * bodySize;
  const content = units.filter(
    (unit) => !isSmall(unit) && !(isText(unit) && (unit.role === 'footer' || unit.isTurned)) && unit.kind !== 'picture',
  );
  const atFoot = units
    .filter(isText)
    .filter(isSmall)
    .filter(
      (unit) =>
        unit.top > page.top + 0.4 * heightOf(page) &&
        !content.some((other) => other.top > unit.top && overlapAcross(other, unit) > 0),
    );
  const marked = atFoot.filter(({ lines }) =>
    lines.some((line, index) => noteMark(line) && (index === 0 || isRaised(line.words[0]?.glyphs[0] as Glyph, line))),
  );
  const [first] = marked.toSorted((a, b) => a.top - b.top);
  if (!first || !content.some((unit) => unit.top < first.top)) return units;
  // What is set like the notes, and lies under or beside the first, is more of them.
  const notes = new Set(
    atFoot.filter(
      (unit) =>
        marked.includes(unit) ||
        (unit.bottom > first.top && Math.abs(firstLine(unit).size - firstLine(first).size) < 0.3),
    ),
  );
  const foot = around(notes).bottom - 1;
  return units.flatMap((unit) => {
    if (!isText(unit)) return unit;
    if (!notes.has(unit))
      return unit.top > foot && atFoot.includes(unit) && unit.lines.length === 1 ? { ...unit, role: 'footer' } : unit;
    const opensNote = (line: Line, [opening]: Line[]) => {
      const [own, before] = [noteMark(line), opening && noteMark(opening)];
      return (
        own !== undefined && (isRaised(line.words[0]?.glyphs[0] as Glyph, line) || Number(own) === Number(before) + 1)
      );
    };
    return stretches(unit.lines, (line, _, note) => !opensNote(line, note)).map((lines) =>
      textUnit(lines, { role: 'footnote', measure: unit.measure }),
    );
  });
}
