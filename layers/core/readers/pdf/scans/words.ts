// From what OCR found to words with a place, a size and a weight, and on to glyphs.

import { BLACK } from '../../../model/colors.js';
import { type Recognition, runsDown } from '../../../ocr/recognition.js';
import { strokeWidth } from '../../../ocr/strokes.js';
import type { Corners, RecognizedLine } from '../../../ocr/tesseract.js';
import type { HiddenWord } from '../../../render/text-layer.js';
import { logicalOrder } from '../layout/bidi.js';
import type { Point, Rect } from '../layout/geometry.js';
import { median } from '../layout/grouping.js';
import { RIGHT_TO_LEFT, UNSPACED } from '../layout/scripts.js';
import { type Face, type Glyph, UNMARKED } from '../page-content.js';

export interface ScannedWord extends HiddenWord {
  bounds: Rect;
  bold: boolean;
}

/** From the top of a "d" to the foot of a "p", in ems. */
const ROW_HEIGHT = 0.92;
/** Measured sizes scatter by about this much, and the layout takes a change of size for a new paragraph. */
const SAME_SIZE = 1.13;
const BOLD_STROKES = 1.27;

const segmenter = new Intl.Segmenter();

export function rectOf({ x0, y0, x1, y1 }: Corners, scale: number): Rect {
  return { left: x0 * scale, top: y0 * scale, right: x1 * scale, bottom: y1 * scale };
}

/** `scale` is in points to the pixel. */
export function scannedWords({ lines, image }: Recognition, scale: number): ScannedWord[] {
  const sizes = steadySizes(lines);
  const weights = lines.map(
    ({ words }, index) =>
      strokeWidth(
        image,
        words.map(({ bbox }) => bbox),
      ) / (sizes[index] as number),
  );
  const usualWeight = median(lines.flatMap(({ words }, index) => words.map(() => weights[index] as number)));
  return lines.flatMap((line, index) => {
    const [size, bold] = [(sizes[index] as number) * scale, (weights[index] as number) > BOLD_STROKES * usualWeight];
    const isDown = runsDown(line);
    const level = (isDown ? line.baseline.x0 + line.baseline.x1 : line.baseline.y0 + line.baseline.y1) * (scale / 2);
    const words = isDown ? line.words : line.words.toSorted((a, b) => a.bbox.x0 - b.bbox.x0);
    return words.map(({ text, bbox }, place): ScannedWord => {
      const bounds = rectOf(bbox, scale);
      const [from, to]: [Point, Point] = isDown
        ? [
            [level, bounds.top],
            [level, bounds.bottom],
          ]
        : [
            [bounds.left, level],
            [bounds.right, level],
          ];
      const isUnspaced = UNSPACED.test(text.charAt(0)) && UNSPACED.test(words[place - 1]?.text.at(-1) ?? '');
      return { letters: lettersAsTheyLie(text), from, to, size, afterSpace: !isUnspaced, bounds, bold };
    });
  });
}

function lettersAsTheyLie(word: string): string[] {
  const letters = [...segmenter.segment(word.replace(/[\s\u200e\u200f]/g, ''))].map(({ segment }) => ({
    text: segment,
  }));
  // Putting one word in order is its own inverse.
  return (RIGHT_TO_LEFT.test(word) ? logicalOrder(letters, true) : letters).map(({ text }) => text);
}

/** The size of each line. Those that are nearly the same become that of the most text. */
function steadySizes(lines: RecognizedLine[]): number[] {
  const measured = lines.map(({ rowAttributes, words }) => ({
    size: Math.max(1, rowAttributes.rowHeight) / ROW_HEIGHT,
    weight: words.length,
  }));
  for (let rest = measured; rest.length > 0; ) {
    const usual = median(rest.flatMap(({ size, weight }) => Array<number>(weight).fill(size)));
    const isNear = ({ size }: { size: number }) => size < usual * SAME_SIZE && size > usual / SAME_SIZE;
    for (const line of rest.filter(isNear)) line.size = usual;
    rest = rest.filter((line) => !isNear(line));
  }
  return measured.map(({ size }) => size);
}

const REGULAR: Face = { font: '', bold: false, italic: false, monospaced: false, color: BLACK, invisible: false };
const BOLD: Face = { ...REGULAR, bold: true };

export function glyphsOf({ letters, from: [x, y], to, size, afterSpace, bold }: ScannedWord): Glyph[] {
  const [across, down] = [(to[0] - x) / letters.length, (to[1] - y) / letters.length];
  return letters.map((text, index) => ({
    text,
    x: x + index * across,
    y: y + index * down,
    advance: across + down,
    size,
    angle: down === 0 ? 0 : 90,
    face: bold ? BOLD : REGULAR,
    afterSpace: afterSpace && index === 0,
    mark: UNMARKED,
  }));
}
