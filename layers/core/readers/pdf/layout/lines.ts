import type { Face, Glyph } from '../page-content.js';
import type { Rect } from './geometry.js';
import { commonest, stretches } from './grouping.js';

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

function typicalGlyph(words: Word[]): Pick<Glyph, 'size' | 'y' | 'face'> {
  const alike: { size: number; y: number; face: Face; count: number }[] = [];
  let last: (typeof alike)[number] | undefined;
  for (const { glyphs } of words) {
    for (const { size, y, face } of glyphs) {
      if (last?.size !== size || last.y !== y || last.face !== face) {
        last = { size, y, face, count: 0 };
        alike.push(last);
      }
      last.count++;
    }
  }
  if (last && alike.length === 1) return last;
  const size =
    commonest(
      alike,
      (one) => one.size,
      (one) => one.size * one.count,
    ) ?? 0;
  const ordinary = alike.filter((one) => one.size === size);
  const most = <Key extends 'y' | 'face'>(key: Key) =>
    commonest(
      ordinary,
      (one) => one[key],
      ({ count }) => count,
    ) as Glyph[Key];
  return { size, y: most('y'), face: most('face') };
}

export function lineOf(words: Word[], first = 0, last = first): Line {
  const { size, y: baseline, face } = typicalGlyph(words);
  let left = Infinity;
  let right = -Infinity;
  for (const word of words) {
    left = Math.min(left, word.left);
    right = Math.max(right, word.right);
  }
  const text = words.map((word) => word.text).join(' ');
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
