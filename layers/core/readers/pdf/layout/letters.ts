// Tells each character of the model where its glyph lies.
import type { Run } from '../../../model/document.js';
import { LETTERS, type Letter, type Lettered, type Letters } from '../../../model/letters.js';
import type { Glyph } from '../page-content.js';

export function letterOf({ x, y, advance, size, angle }: Glyph, page: number): Letter {
  return { page, x, y, advance, size, angle };
}

/** All that the layout drops of a line's glyphs. */
const MAY_BE_DROPPED = /[\s\u00ad‐-]/;

/** `glyphs` are those that the runs were made of, in the order of reading. */
export function addLetters(runs: Run[], glyphs: Glyph[]): Run[] {
  const units = glyphs.flatMap(({ text, letter }) => text.split('').map((unit) => ({ unit, letter })));
  let next = 0;
  const isDropped = (unit: string | undefined, shown: string) =>
    unit !== undefined && unit !== shown && MAY_BE_DROPPED.test(unit) && !(unit === '\u00ad' && shown === '-');
  for (const run of runs) {
    run[LETTERS] = run.text.split('').map((shown) => {
      if (/\s/.test(shown)) return undefined;
      while (isDropped(units[next]?.unit, shown)) next++;
      return units[next++]?.letter;
    });
  }
  return runs;
}

/** A label may be another character than the one that was painted. */
export function labelLetters(label: string, glyphs: Glyph[] = []): Lettered {
  const letters: Letters = label.split('').map((_, index) => (glyphs[index] ?? glyphs.at(-1))?.letter);
  return letters.some(Boolean) ? { [LETTERS]: letters } : {};
}
