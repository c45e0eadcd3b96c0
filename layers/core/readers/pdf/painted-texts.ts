// A page's glyphs as text that has lost none of them, to search for what the page shows.
import type { LetteredText } from '../../model/letters.js';
import { byDirection } from './layout/directions.js';
import { inRows } from './layout/lines.js';
import { glyphsAsRead } from './layout/runs.js';
import { isMostlyRightToLeft } from './layout/scripts.js';
import { linesOfGlyphs } from './layout/words.js';
import type { Glyph } from './page-content.js';

/** In the order of painting, glyph by glyph and line by line, and then from the top. The glyphs have their letters. */
export function paintedTexts(glyphs: Glyph[]): LetteredText[] {
  const raw = joined(glyphs.map((glyph, index) => [separatorBefore(glyph, glyphs[index - 1]), [glyph]]));
  const directions = [...byDirection(glyphs).values()].map(linesOfGlyphs);
  const [painted, fromTop] = [directions.flat(), directions.flatMap((lines) => inRows(lines).flat())].map((lines) =>
    joined(
      lines.flatMap((line): Word[] =>
        isMostlyRightToLeft(line.text)
          ? [['\n', glyphsAsRead(line, true)]]
          : line.words.map((word, index) => [index === 0 ? '\n' : ' ', word.glyphs]),
      ),
    ),
  );
  return [raw, painted as LetteredText, fromTop as LetteredText];
}

type Word = [separator: string, glyphs: Glyph[]];

function separatorBefore({ x, y, size, afterSpace }: Glyph, last: Glyph | undefined): string {
  const distance = last ? Math.hypot(x - last.x, y - last.y) - last.advance : 0;
  return distance > 2 * size ? '\n' : afterSpace || distance > 0.15 * size ? ' ' : '';
}

function joined(words: Word[]): LetteredText {
  const whole: LetteredText = { text: '', letters: [] };
  for (const [separator, glyphs] of words) {
    whole.text += separator;
    for (const { text, letter } of glyphs) {
      for (let unit = 0; unit < text.length; unit++) whole.letters[whole.text.length + unit] = letter;
      whole.text += text;
    }
  }
  return whole;
}
