// Tesseract's search for columns and paragraphs passes over what stands alone: a list's number, a cell, a label.
import type { Grays } from '../render/encode.js';
import { blotsIn, cropped, paintedOver } from './blots.js';
import type { Corners, RecognizedLine, RecognizedWord, Tesseract } from './tesseract.js';

/** In a photograph's grain much is found by chance. */
const [LEAST_WORD_CONFIDENCE, LEAST_MARK_CONFIDENCE] = [85, 70];
/** More than this many are a picture's texture. */
const MOST_BLOTS = 300;

const boxesOf = (lines: RecognizedLine[]) => lines.flatMap(({ words }) => words.map(({ bbox }) => bbox));

export function isWordLike({ text }: RecognizedWord): boolean {
  return /[\p{L}\p{M}\p{N}]{3}|[\u2e80-\ud7af]{2}/u.test(text);
}

/** The words of the image that are not in `lines`. */
export function leftoverLines(tesseract: Tesseract, image: Grays, lines: RecognizedLine[]): RecognizedLine[] {
  const isWord = (word: RecognizedWord) => word.confidence >= LEAST_WORD_CONFIDENCE && isWordLike(word);
  const rest = paintedOver(image, boxesOf(lines));
  const scattered = tesseract.read(rest, 'scattered').filter(({ words }) => words.some(isWord));
  const heights = [...lines, ...scattered].map(({ rowAttributes }) => rowAttributes.rowHeight).sort((a, b) => a - b);
  const usual = heights[heights.length >> 1];
  return usual ? [...scattered, ...marksIn(tesseract, paintedOver(rest, boxesOf(scattered)), usual)] : scattered;
}

/** Reads by itself each blot that is as tall as the text. Its size, judged from a letter or two, would be a guess. */
function marksIn(tesseract: Tesseract, image: Grays, rowHeight: number): RecognizedLine[] {
  const blots = blotsIn(image, rowHeight).filter(
    ({ y0, y1 }) => y1 - y0 > 0.45 * rowHeight && y1 - y0 < 1.5 * rowHeight,
  );
  const isMark = ({ text, confidence }: RecognizedWord) =>
    confidence >= LEAST_MARK_CONFIDENCE && /\p{N}|\p{L}{2}|\p{L}[.)]/u.test(text);
  return (blots.length > MOST_BLOTS ? [] : blots).flatMap((blot) => {
    const { part, left, top } = cropped(image, blot, Math.ceil(rowHeight / 4));
    const moved = ({ x0, y0, x1, y1 }: Corners) => ({ x0: x0 + left, y0: y0 + top, x1: x1 + left, y1: y1 + top });
    return tesseract
      .read(part, 'line')
      .filter(({ words }) => words.every(isMark))
      .map(({ words, baseline }) => ({
        words: words.map((word) => ({ ...word, bbox: moved(word.bbox) })),
        baseline: moved(baseline),
        rowAttributes: { rowHeight },
      }));
  });
}
