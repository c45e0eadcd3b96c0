// Reads a page whichever way up it lies, and however askew.
import { type Grays, sharpOf } from '../render/encode.js';
import { isWordLike, leftoverLines } from './leftovers.js';
import { takeRules } from './rules.js';
import { skewOf } from './skew.js';
import { type Corners, type RecognizedLine, type RecognizedWord, Tesseract } from './tesseract.js';

export interface Recognition {
  /** The page as it was read: upright, and without its rules. */
  image: Grays;
  rules: Corners[];
  /** The degrees, clockwise about its centre, that made it so. */
  turn: number;
  lines: RecognizedLine[];
  /** The mean for the letters, from 0 to 100, with those that were dropped. */
  confidence: number;
  /** How many words were seen, with those that were dropped. */
  wordCount: number;
}

/** Text that is upside down comes out at about 40. */
const SURE = 70;
/** A line with no word above this is a photograph's grain, or a signature. */
const LEAST_CONFIDENCE = 45;
/** Below this the whole may be a photograph, and each line must prove itself. */
const LEAST_PAGE_CONFIDENCE = 55;
const DARK = 100;

const wordsOf = (lines: RecognizedLine[]) => lines.flatMap(({ words }) => words);
const lettersIn = (words: RecognizedWord[]) => words.reduce((sum, { text }) => sum + text.length, 0);

function meanConfidence(lines: RecognizedLine[]): number {
  const words = wordsOf(lines);
  return words.reduce((sum, { text, confidence }) => sum + confidence * text.length, 0) / (lettersIn(words) || 1);
}

export function runsDown({ baseline: { x0, y0, x1, y1 } }: RecognizedLine): boolean {
  return Math.abs(y1 - y0) > Math.abs(x1 - x0);
}

/** `scale` is in pixels to the point. */
export async function recognize(given: Grays, scale: number, languages: string[]): Promise<Recognition> {
  const tesseract = await Tesseract.for(languages);
  const page = darkOnLight(given);
  const skew = skewOf(page);
  const readTurned = async (quarters: number) => {
    const turn = 90 * quarters - skew;
    const { image, rules } = takeRules(await turned(page, turn), scale);
    return { image, rules, turn, lines: tesseract.read(image, 'page') };
  };
  const sureLetters = (lines: RecognizedLine[]) =>
    lettersIn(wordsOf(lines.filter((line) => !runsDown(line))).filter(({ confidence }) => confidence >= SURE));
  const isUpright = (lines: RecognizedLine[]) => sureLetters(lines) >= 0.5 * lettersIn(wordsOf(lines));

  let best = await readTurned(0);
  // Tesseract itself reads what runs down the page, and makes nothing of what runs up.
  const isSideways = 2 * lettersIn(wordsOf(best.lines.filter(runsDown))) > lettersIn(wordsOf(best.lines));
  const quarterTurns = isSideways ? (meanConfidence(best.lines) >= SURE ? [3] : [1, 3]) : [2, 1, 3];
  for (const quarters of quarterTurns) {
    if (isUpright(best.lines)) break;
    const other = await readTurned(quarters);
    if (sureLetters(other.lines) > 1.5 * sureLetters(best.lines) + 3) best = other;
  }

  const isPage = meanConfidence(best.lines) >= LEAST_PAGE_CONFIDENCE;
  const isLegible = (word: RecognizedWord) =>
    isPage ? word.confidence >= LEAST_CONFIDENCE : word.confidence >= SURE && isWordLike(word);
  const legible = best.lines.filter(({ words }) => words.some(isLegible));
  const leftovers = leftoverLines(tesseract, best.image, legible);
  const [lines, seen] = [
    [...legible, ...leftovers],
    [...best.lines, ...leftovers],
  ];
  return {
    ...best,
    lines,
    confidence: Math.round(meanConfidence(seen)),
    wordCount: wordsOf(seen).filter(isWordLike).length,
  };
}

/** A negative, a dark slide or a terminal. */
function darkOnLight(image: Grays): Grays {
  const dark = image.data.reduce((count, gray) => count + Number(gray < DARK), 0);
  return dark > 0.7 * image.data.length ? { ...image, data: image.data.map((gray) => 255 - gray) } : image;
}

async function turned(image: Grays, degrees: number): Promise<Grays> {
  if (degrees === 0) return image;
  const { data, info } = await sharpOf(image)
    .rotate(degrees, { background: 'white' })
    .extractChannel(0)
    .raw()
    .toBuffer({ resolveWithObject: true });
  return { data, width: info.width, height: info.height, channels: 1 };
}
