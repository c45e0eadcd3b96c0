// A heading is short, stands out from the text by its type, and is followed by what it heads.
import { centreOf, overlapAcross, widthOf } from './geometry.js';
import { BULLET, CAPTION, SECTION_NUMBER } from './labels.js';
import { isBold, type Line } from './lines.js';
import { hasNumberAtMargin, startsItem } from './paragraphs.js';
import { UNSPACED } from './scripts.js';
import { styleKey, type TypeStyle, type Typography } from './typography.js';
import { firstLine, isText, type TextUnit, textOfUnit, type Unit } from './units.js';

const MOST_WORDS = 22;
const NOT_TITLES = [
  /^(sources?|notes?)\s?:/i,
  /https?:|www\.|@|\b\d{3}[-. ]\d{4}\b/i,
  /[=≈≤≥∑∫]/,
  /^(\d{1,2} )?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\p{L}* (\d{1,2}, )?\d{4}$/iu,
  CAPTION,
];

export function isHeading(
  unit: TextUnit,
  before: Unit | undefined,
  after: Unit | undefined,
  typography: Typography,
): boolean {
  const { body } = typography;
  if (!body || !couldBeTitle(unit) || belongsTo(before, unit)) return false;
  const [line, text, { lines }] = [firstLine(unit), textOfUnit(unit), unit];
  const ratio = line.size / body.size;
  const isSentence = /[.;,。]$/.test(text) && !/\b(etc|Inc|Ltd|vs)\.$/.test(text);
  const isSetApart = lines.every(isUniform) && !typography.isUsedForProse(line);
  if (/^\p{Ll}+\b/u.test(text) && ratio < 1.4) return false;
  if (ratio >= 1.15 && isSetApart) return !isSentence || (wordsOf(unit).length <= 8 && ratio >= 1.25);
  if (ratio >= 1.4) return !isSentence && lines.length <= 3;
  if (ratio < 0.9 || lines.length > 2 || (isSentence && numberingOf(unit) !== 'subsection') || !after) return false;
  return isPlainTitle(unit, before, after) || standsOutAtTextSize(unit, after, body, isSetApart);
}

const wordsOf = (unit: TextUnit) => textOfUnit(unit).split(' ');

function couldBeTitle(unit: TextUnit): boolean {
  const wordCount = unit.lines.reduce((sum, { words }) => sum + words.length, 0);
  if (unit.lines.length > 4 || wordCount > MOST_WORDS || unit.isTurned) return false;
  const [text, words] = [textOfUnit(unit), wordsOf(unit)];
  const letters = text.match(/\p{L}/gu)?.length ?? 0;
  const introduces = text.endsWith(':') && words.length > 8 && !isBold(firstLine(unit));
  return (
    letters >= Math.max(UNSPACED.test(text) ? 2 : 3, 0.5 * words.join('').length) &&
    /\p{L}{3}|\p{Lo}/u.test(text) &&
    !introduces &&
    !BULLET.test(words[0] ?? '') &&
    !NOT_TITLES.some((pattern) => pattern.test(text)) &&
    !unit.lines.some(hasNumberAtMargin)
  );
}

/** As the words of a caption do to its number, or an item to its list. */
function belongsTo(before: Unit | undefined, unit: TextUnit): boolean {
  if (!isText(before)) return false;
  const line = firstLine(unit);
  if (before.role === 'item') return startsItem(line) && styleKey(line) === styleKey(firstLine(before));
  return before.role === 'caption' && unit.top - before.bottom < line.size && wordsOf(before).length < 4;
}

function numberingOf(unit: TextUnit): 'section' | 'subsection' | undefined {
  const [number = '', word = ''] = wordsOf(unit);
  if (!SECTION_NUMBER.test(number) || !/^[^\p{Ll}]/u.test(word)) return undefined;
  return /^\w+\.\d/.test(number) ? 'subsection' : 'section';
}

/** A few capitalised words on a line of their own, between the end of one paragraph and the start of the next. */
function isPlainTitle(unit: TextUnit, before: Unit | undefined, after: Unit): boolean {
  const [text, words, { size }] = [textOfUnit(unit), wordsOf(unit), firstLine(unit)];
  if (!isText(after) || unit.lines.length > 1 || words.length < 2 || words.length > 7) return false;
  const next = firstLine(after);
  return (
    /^\p{Lu}[^\d,:(]*$/u.test(text) &&
    !words.some((word) => /^\p{Ll}{4}/u.test(word)) &&
    (!before || (isText(before) && before.role !== 'heading' && /[.!?”)]$/.test(textOfUnit(before)))) &&
    after.lines.length > 1 &&
    next.words.length > 6 &&
    /^\p{Lu}/u.test(next.text) &&
    Math.abs(unit.left - after.left) < 2 * size &&
    after.top - unit.bottom < 3 * size
  );
}

/** Weight, capitals, colour or a number must do it, and what follows must be plainer. */
function standsOutAtTextSize(unit: TextUnit, after: Unit, body: TypeStyle, isSetApart: boolean): boolean {
  const [line, text, { lines }, { length }] = [firstLine(unit), textOfUnit(unit), unit, wordsOf(unit)];
  const [ratio, numbering] = [line.size / body.size, numberingOf(unit)];
  const isHeavier = lines.every(isBold) && !body.face.bold;
  const isCapitals = (text.match(/\p{Lu}/gu)?.length ?? 0) > 4 && text === text.toUpperCase();
  const isOtherType =
    isSetApart &&
    !line.words[0]?.glyphs[0]?.link &&
    (line.face.color !== body.face.color || familyOf(line) !== familyOf(body) || ratio > 1.06);
  const next = isText(after) ? firstLine(after) : undefined;
  const isLikeNext =
    next && styleKey(next) === styleKey(line) && !(isCapitals && next.text !== next.text.toUpperCase());
  if (isLikeNext && numbering !== 'subsection' && !(numbering && isText(after) && numberingOf(after) === 'subsection'))
    return false;
  // Over a picture, it is the picture's title.
  if (
    after.kind === 'figure' ||
    after.kind === 'picture' ||
    (isText(after) && (after.role === 'caption' || after.role === 'figure-text'))
  )
    return numbering !== undefined && isHeavier;
  if (overlapAcross(unit, after) < 0 || after.top - unit.bottom > (isHeavier && isCapitals ? 9 : 5) * line.size)
    return false;
  const isOneShortLine = lines.length === 1 && length <= 10;
  if (numbering === 'subsection')
    return isHeavier || isCapitals || isOtherType || line.face.italic || (isOneShortLine && !/[.;,]$/.test(text));
  if (isHeavier) return length <= (numbering || lines.length === 1 ? 16 : 12);
  if (!isOneShortLine || text.endsWith(':')) return false;
  const isCentred = Math.abs(centreOf(unit) - centreOf(after)) < line.size && widthOf(unit) < 0.8 * widthOf(after);
  if (isCapitals && (isOtherType || isCentred || numbering)) return true;
  return isOtherType && !line.face.italic && !line.face.monospaced && ratio >= 0.97;
}

function isUniform({ words, size }: Line): boolean {
  return words.filter(({ glyphs }) => glyphs.some((glyph) => glyph.size > 0.7 * size)).length > 0.7 * words.length;
}

function familyOf({ face }: TypeStyle): string {
  return face.font.replace(/[-,].*|(PS)?MT$/, '').replace(/(PS|Bold|Italic)+$/, '');
}
