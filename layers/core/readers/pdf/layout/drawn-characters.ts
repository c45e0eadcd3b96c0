// Characters that some producers draw, and do not write.
import type { Graphics } from '../page-content.js';
import { centreOf, heightOf, holdsPoint, middleOf, widthOf } from './geometry.js';
import { type Line, lineOf, type Word } from './lines.js';
import { isMostlyRightToLeft } from './scripts.js';

export function withDrawnCharacters(lines: Line[], graphics: Graphics): Line[] {
  return withBullets(withUnderscores(lines, graphics), graphics);
}

/** TeX has no underscore in its text fonts, and draws a short rule between the parts of the word. */
function withUnderscores(lines: Line[], { rules, fills }: Graphics): Line[] {
  const strokes = [...rules, ...fills].filter((one) => heightOf(one) < 1.2 && widthOf(one) > 1.5 && widthOf(one) < 10);
  if (strokes.length === 0 || strokes.length > 10 * lines.length) return lines;
  return lines.map((line) => {
    const own = strokes.filter((one) => Math.abs(middleOf(one) - line.baseline) < 0.1 * line.size);
    const words: Word[] = [];
    for (const word of own.length > 0 ? line.words : []) {
      const before = words.at(-1);
      const [model] = word.glyphs;
      const stroke = before && own.find(({ left, right }) => left > before.right - 1 && right < word.left + 1);
      if (!stroke || !model) words.push(word);
      else {
        const glyphs = [
          ...before.glyphs,
          {
            ...model,
            text: '_',
            x: stroke.left,
            advance: widthOf(stroke),
            letter: model.letter && { ...model.letter, advance: 0 },
          },
          ...word.glyphs,
        ];
        words[words.length - 1] = { ...before, glyphs, text: `${before.text}_${word.text}`, right: word.right };
      }
    }
    return own.length > 0 ? lineOf(words, line.first, line.last) : line;
  });
}

/** Browsers draw a list's bullets. */
function withBullets(lines: Line[], { shapes, fills }: Graphics): Line[] {
  const dots = [...shapes, ...fills].filter(
    (dot) => widthOf(dot) < 8 && widthOf(dot) > 1.5 && Math.abs(widthOf(dot) - heightOf(dot)) < 0.5,
  );
  if (dots.length === 0 || dots.length > lines.length) return lines;
  return lines.map((line) => {
    const isRightToLeft = isMostlyRightToLeft(line.text);
    const left = isRightToLeft ? line.right : line.left - 2 * line.size;
    const before = { left, right: left + 2 * line.size, top: line.top, bottom: line.baseline };
    const dot = dots.find((one) => widthOf(one) < 0.5 * line.size && holdsPoint(before, centreOf(one), middleOf(one)));
    const model = line.words[0]?.glyphs[0];
    if (!dot || !model) return line;
    const bullet = { ...model, text: '•', x: dot.left, advance: widthOf(dot), link: undefined, letter: undefined };
    const word = { ...dot, text: bullet.text, glyphs: [bullet] };
    return lineOf(isRightToLeft ? [...line.words, word] : [word, ...line.words], line.first, line.last);
  });
}
