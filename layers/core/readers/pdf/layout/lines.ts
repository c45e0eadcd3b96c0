import type { Face, Glyph } from '../page-content.js';
import { commonest, type Rect, stretches } from './geometry.js';

/** Its glyphs run from left to right, whichever way they are read. */
export interface Word extends Rect {
  glyphs: Glyph[];
  text: string;
}

/** A line, or a part of one with no wide gap in it. */
export interface Line extends Rect {
  words: Word[];
  text: string;
  /** Those of most of its glyphs, which a superscript or a word in italics does not change. */
  baseline: number;
  size: number;
  face: Face;
  /** Its place in the order of painting, and that of the last part that has been joined to it. */
  first: number;
  last: number;
}

export const ASCENT = 0.8;
export const DESCENT = 0.2;

export function lineOf(words: Word[], first = 0, last = first): Line {
  const [{ glyphs: [sample] = [] } = {}] = words;
  let { size, y: baseline, face } = sample as Glyph;
  const isUniform = words.every(({ glyphs }) =>
    glyphs.every((glyph) => glyph.size === size && glyph.face === face && glyph.y === baseline),
  );
  if (!isUniform) {
    const glyphs = words.flatMap((word) => word.glyphs);
    size =
      commonest(
        glyphs,
        (glyph) => glyph.size,
        (glyph) => glyph.size,
      ) ?? size;
    const ordinary = glyphs.filter((glyph) => glyph.size === size);
    baseline = commonest(ordinary, ({ y }) => y) ?? baseline;
    face = commonest(ordinary, (glyph) => glyph.face) ?? face;
  }
  let [left, right, text] = [Infinity, -Infinity, ''];
  for (const word of words) {
    [left, right] = [Math.min(left, word.left), Math.max(right, word.right)];
    text += text ? ` ${word.text}` : word.text;
  }
  return {
    words,
    text,
    left,
    right,
    top: baseline - ASCENT * size,
    bottom: baseline + DESCENT * size,
    baseline,
    size,
    face,
    first,
    last,
  };
}

export function joinedLine(parts: Line[]): Line {
  const [only] = parts;
  if (only && parts.length === 1) return only;
  const words = parts.flatMap((part) => part.words).sort((a, b) => a.left - b.left);
  return lineOf(words, Math.min(...parts.map(({ first }) => first)), Math.max(...parts.map(({ last }) => last)));
}

export function sharesBaseline(a: Line, b: Line): boolean {
  return Math.abs(a.baseline - b.baseline) < 0.45 * Math.min(a.size, b.size);
}

/** From the top, and each from the left. */
export function inRows(lines: Line[]): Line[][] {
  const sorted = lines.toSorted((a, b) => a.baseline - b.baseline);
  return stretches(sorted, (line, _, [first]) => sharesBaseline(first as Line, line)).map((row) =>
    row.sort((a, b) => a.left - b.left),
  );
}

export function isBold(line: Line): boolean {
  return (
    line.face.bold &&
    line.words.every(({ glyphs, text }) => glyphs.some(({ face }) => face.bold) || !/\p{L}{2}/u.test(text))
  );
}
