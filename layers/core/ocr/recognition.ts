// Reads a page whichever way up it lies, and however askew.
import { type Grays, sharpOf } from '../render/encode.js';
import { type RecognizedLine, type RecognizedWord, Tesseract } from './tesseract.js';

export interface Recognition {
  /** The page as it was read: upright. */
  image: Grays;
  /** The degrees, clockwise about its centre, that made it so. */
  turn: number;
  lines: RecognizedLine[];
  /** The mean for the letters, from 0 to 100, with those that were dropped. */
  confidence: number;
  /** How many words were seen, with those that were dropped. */
  wordCount: number;
}

/** Across a page, less than this moves a line by under two points. */
const MOST_SLOPE_DEGREES = 0.2;
/** Text that is upside down comes out at about 40. */
const SURE = 70;
/** A line with no word above this is a photograph's grain, or a signature. */
const LEAST_CONFIDENCE = 45;
/** Where nothing looks like a page, more is found by chance. */
const LEAST_SCATTERED_CONFIDENCE = 85;

const wordsOf = (lines: RecognizedLine[]) => lines.flatMap(({ words }) => words);
const lettersIn = (words: RecognizedWord[]) => words.reduce((sum, { text }) => sum + text.length, 0);

function meanConfidence(lines: RecognizedLine[]): number {
  const words = wordsOf(lines);
  return words.reduce((sum, { text, confidence }) => sum + confidence * text.length, 0) / (lettersIn(words) || 1);
}

export function runsDown({ baseline: { x0, y0, x1, y1 } }: RecognizedLine): boolean {
  return Math.abs(y1 - y0) > Math.abs(x1 - x0);
}

export async function recognize(page: Grays, languages: string[]): Promise<Recognition> {
  const tesseract = await Tesseract.for(languages);
  const readTurned = async (
    turn: number,
    mostSlope = MOST_SLOPE_DEGREES,
  ): Promise<Pick<Recognition, 'image' | 'turn' | 'lines'>> => {
    const image = await turned(page, turn);
    const lines = tesseract.read(image, 'page', mostSlope);
    return 'slope' in lines ? readTurned(turn - lines.slope, Number.POSITIVE_INFINITY) : { image, turn, lines };
  };
  const sureLetters = (lines: RecognizedLine[]) =>
    lettersIn(wordsOf(lines.filter((line) => !runsDown(line))).filter(({ confidence }) => confidence >= SURE));
  const isUpright = (lines: RecognizedLine[]) => sureLetters(lines) >= 0.5 * lettersIn(wordsOf(lines));

  let best = await readTurned(0);
  // Tesseract itself reads what runs down the page, and makes nothing of what runs up.
  const isSideways = 2 * lettersIn(wordsOf(best.lines.filter(runsDown))) > lettersIn(wordsOf(best.lines));
  const turns = isSideways ? (meanConfidence(best.lines) >= SURE ? [270] : [90, 270]) : [180, 90, 270];
  for (const turn of turns) {
    if (isUpright(best.lines)) break;
    const other = await readTurned(turn);
    if (sureLetters(other.lines) > 1.5 * sureLetters(best.lines) + 3) best = other;
  }

  let lines = best.lines.filter(({ words }) => words.some(({ confidence }) => confidence >= LEAST_CONFIDENCE));
  if (lines.length === 0) lines = scatteredLines(tesseract, best.image);
  const seen = best.lines.length > lines.length ? best.lines : lines;
  return { ...best, lines, confidence: Math.round(meanConfidence(seen)), wordCount: wordsOf(seen).length };
}

/** A label, a sign or a single word. */
function scatteredLines(tesseract: Tesseract, image: Grays): RecognizedLine[] {
  const lines = tesseract.read(image, 'scattered', Number.POSITIVE_INFINITY);
  const isWord = ({ text, confidence }: RecognizedWord) =>
    confidence >= LEAST_SCATTERED_CONFIDENCE && /[\p{L}\p{N}]{3}/u.test(text);
  return 'slope' in lines ? [] : lines.filter(({ words }) => words.some(isWord));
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
