// In a font with no Unicode map, pdfjs-dist knows more glyphs by their names than PDFium does.

import type { Glyph } from './page-content.js';
import type { PdfjsFile } from './pdfjs.js';
import { readPdfjsPage } from './pdfjs-page.js';

const CONTEXT = 4;
const MOST_ASKED = 200;

/** The page's glyphs, with as many characters as either engine can tell. */
export async function withUnmappedNamed(file: PdfjsFile, index: number, glyphs: Glyph[]): Promise<Glyph[]> {
  const unreadable = (some: Glyph[]) => some.filter(({ text }) => /[\p{Cc}\p{Co}\ufffd]/u.test(text)).length;
  if (unreadable(glyphs) > glyphs.length / 2) {
    const { glyphs: others } = await readPdfjsPage(file, index);
    // They may be guesses all the same.
    if (others.length - unreadable(others) > 0.9 * glyphs.length)
      return others.map((glyph) => ({ ...glyph, isUnmapped: true }));
  }
  await nameLigatures(file, index, glyphs);
  return glyphs;
}

/** Gives each unmapped glyph the letters that pdfjs-dist reads between its neighbours, where that is beyond doubt. */
async function nameLigatures(file: PdfjsFile, index: number, glyphs: Glyph[]): Promise<void> {
  const places = [...glyphs.keys()].filter((place) => glyphs[place]?.isUnmapped);
  if (places.length > MOST_ASKED) return;
  const page = await file.getPage(index + 1);
  const { items } = await page.getTextContent();
  page.cleanup();
  const whole = items.map((item) => ('str' in item ? item.str.replace(/\s/g, '') : '')).join('');
  const pattern = (some: Glyph[]) =>
    some.map(({ text, isUnmapped }) => (isUnmapped ? '.{0,3}' : text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'))).join('');
  const between = (place: number, back: number, on: number) => {
    const [before, after] = [glyphs.slice(Math.max(0, place - back), place), glyphs.slice(place + 1, place + 1 + on)];
    if ([...before, ...after].filter(({ isUnmapped }) => !isUnmapped).length < CONTEXT) return undefined;
    const matches = whole.matchAll(new RegExp(`${pattern(before)}([A-Za-z]{0,3}?)${pattern(after)}`, 'g'));
    const [text = '', ...others] = new Set([...matches].map(([, found]) => found));
    return others.length === 0 && text.length > 1 ? text : undefined;
  };
  for (const place of places) {
    const text = between(place, CONTEXT, CONTEXT) ?? between(place, 1, 2 * CONTEXT);
    if (text) Object.assign(glyphs[place] as Glyph, { text, isUnmapped: false });
  }
}
