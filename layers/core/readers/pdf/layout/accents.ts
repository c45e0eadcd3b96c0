import type { Glyph } from '../page-content.js';
import { RIGHT_TO_LEFT } from './scripts.js';

/** Accents that TeX and typewriters paint on their own, and the marks that they stand for. */
const ACCENTS = new Map(
  Object.entries({
    '`': '\u0300',
    '´': '\u0301',
    ˆ: '\u0302',
    '^': '\u0302',
    '˜': '\u0303',
    '~': '\u0303',
    '¯': '\u0304',
    '˘': '\u0306',
    '˙': '\u0307',
    '¨': '\u0308',
    '˚': '\u030a',
    '˝': '\u030b',
    ˇ: '\u030c',
    '¸': '\u0327',
    '˛': '\u0328',
  }),
);
const MARK = /^\p{Mn}+$/u;

const FIRST_ACCENT = 0x5e;

function isMark({ text }: Glyph): boolean {
  const code = text.charCodeAt(0);
  // Nearly every glyph is settled by its number.
  return code >= FIRST_ACCENT && (code < 0x61 || code > 0x7a) && (ACCENTS.has(text) || MARK.test(text));
}

/** Puts each accent of a line on the letter that it lies over. */
export function withAccentsPlaced(glyphs: Glyph[]): Glyph[] {
  if (!glyphs.some(isMark)) return glyphs;
  const [marks, kept] = [glyphs.filter(isMark), glyphs.filter((glyph) => !isMark(glyph))];
  for (const mark of marks) {
    const centre = mark.x + mark.advance / 2;
    const isAccent = ACCENTS.has(mark.text);
    // A mark of its own has no width, and follows its letter in the direction of reading.
    const slack = isAccent ? 0 : 0.3 * mark.size;
    const under = (glyph: Glyph) =>
      /\p{L}/u.test(glyph.text) && centre > glyph.x - slack && centre < glyph.x + glyph.advance + slack;
    const distance = (glyph: Glyph) =>
      Math.abs(centre - glyph.x - glyph.advance * (isAccent ? 0.5 : RIGHT_TO_LEFT.test(mark.text) ? 0.4 : 0.8));
    const [base] = kept.filter(under).sort((a, b) => distance(a) - distance(b));
    if (!base) kept.push(mark);
    else {
      const text = (
        (isAccent ? base.text.replace('ı', 'i') : base.text) + (ACCENTS.get(mark.text) ?? mark.text)
      ).normalize();
      kept[kept.indexOf(base)] = {
        ...base,
        text,
        advance: mark.x === base.x ? Math.max(base.advance, mark.advance) : base.advance,
        afterSpace: base.afterSpace || (mark.afterSpace && isAccent),
      };
    }
  }
  return kept.sort((a, b) => a.x - b.x);
}
