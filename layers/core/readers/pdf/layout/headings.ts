import { centreOf, overlapAcross, widthOf } from './geometry.js';
import { BULLET, CAPTION, SECTION_NUMBER } from './labels.js';
import { isBold, type Line } from './lines.js';
import { hasNumberAtMargin } from './paragraphs.js';
import { UNSPACED } from './scripts.js';
import { styleKey, type Typography } from './typography.js';
import { firstLine, isText, type TextUnit, textOfUnit, type Unit } from './units.js';

const MOST_WORDS = 22;
const NOT_A_TITLE =
  /^(sources?|notes?)\s?:|https?:|www\.|@|\b\d{3}[-. ]\d{4}\b|[=≈≤≥∑∫]|^(\d{1,2} )?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\p{L}* (\d{1,2}, )?\d{4}$/iu;

/** A heading is short, stands out from the text by its type, and is followed by what it heads. */
export function isHeading(
  unit: TextUnit,
  before: Unit | undefined,
  after: Unit | undefined,
  typography: Typography,
): boolean {
  const { lines } = unit;
  const [line, text] = [firstLine(unit), textOfUnit(unit)];
  const { body } = typography;
  const words = text.split(' ');
  const letters = text.match(/\p{L}/gu)?.length ?? 0;
  if (
    !body ||
    lines.length > 4 ||
    words.length > MOST_WORDS ||
    letters < (UNSPACED.test(text) ? 2 : 3) ||
    !/\p{L}{3}|\p{Lo}/u.test(text) ||
    letters < 0.5 * text.replaceAll(' ', '').length
  )
    return false;
  if (
    CAPTION.test(text) ||
    NOT_A_TITLE.test(text) ||
    BULLET.test(words[0] ?? '') ||
    lines.some(hasNumberAtMargin) ||
    unit.isTurned
  )
    return false;
  if (
    isText(before) &&
    before.role === 'caption' &&
    before.lines.length === 1 &&
    unit.top - before.bottom < line.size &&
    textOfUnit(before).split(' ').length < 4
  )
    return false;

  const ratio = line.size / body.size;
  const isNumbered = SECTION_NUMBER.test(words[0] ?? '') && words.length > 1 && /^[^\p{Ll}]/u.test(words[1] ?? '');
  const isSubsection = isNumbered && /^\w+\.\d/.test(text);
  const isSentence = /[.;,。]$/.test(text) && !/\b(etc|Inc|Ltd|vs)\.$/.test(text);
  if (text.endsWith(':') && words.length > 8 && !isBold(line)) return false;
  const isSetApart = lines.every((one) => isUniform(one)) && !typography.isUsedForProse(line);
  if (/^\p{Ll}+\b/u.test(text) && ratio < 1.4) return false;
  if (ratio >= 1.15 && isSetApart) return !isSentence || (words.length <= 8 && ratio >= 1.25);
  if (ratio >= 1.4) return !isSentence && lines.length <= 3;
  if (ratio < 0.9 || lines.length > 2 || (isSentence && !isSubsection) || !after) return false;

  // At the size of the text, weight, capitals, colour or a number must do it, and what follows must be plainer.
  const isHeavier = lines.every(isBold) && !body.face.bold;
  const isCapitals = letters > 4 && text === text.toUpperCase() && text !== text.toLowerCase();
  const isOtherType =
    isSetApart &&
    !line.words[0]?.glyphs[0]?.link &&
    (line.face.color !== body.face.color || familyOf(line) !== familyOf(body) || ratio > 1.06);
  const next = isText(after) ? firstLine(after) : undefined;
  if (
    next &&
    styleKey(next) === styleKey(line) &&
    !isSubsection &&
    !(isCapitals && next.text !== next.text.toUpperCase())
  )
    return false;
  if (
    after.kind === 'figure' ||
    after.kind === 'picture' ||
    (isText(after) && (after.role === 'caption' || after.role === 'figure-text'))
  )
    return isNumbered && isHeavier;
  if (overlapAcross(unit, after) < 0 || after.top - unit.bottom > (isHeavier && isCapitals ? 9 : 5) * line.size)
    return false;
  if (isSubsection)
    return (
      isHeavier ||
      isCapitals ||
      isOtherType ||
      line.face.italic ||
      (lines.length === 1 && words.length <= 10 && !isSentence)
    );
  if (isHeavier) return words.length <= (isNumbered ? 16 : 12);
  const isCentred = Math.abs(centreOf(unit) - centreOf(after)) < line.size && widthOf(unit) < 0.8 * widthOf(after);
  return (
    lines.length === 1 &&
    words.length <= 10 &&
    !text.endsWith(':') &&
    ((isOtherType && !line.face.italic && !line.face.monospaced && ratio >= 0.97) ||
      (isCapitals && (isOtherType || isCentred || isNumbered)))
  );
}

function isUniform({ words, size }: Line): boolean {
  return words.filter(({ glyphs }) => glyphs.some((glyph) => glyph.size > 0.7 * size)).length > 0.7 * words.length;
}

function familyOf({ face }: Pick<Line, 'face'>): string {
  return face.font.replace(/[-,].*|(PS)?MT$/, '').replace(/(PS|Bold|Italic)+$/, '');
}

/** Ranks the kinds of heading that a document has, as they are met: the larger and heavier, the higher. */
export class HeadingLevels {
  readonly #ranks = new Set<number>();

  note(unit: TextUnit): void {
    this.#ranks.add(rankOf(unit));
  }

  levelOf(unit: TextUnit): number {
    const rank = rankOf(unit);
    const byType = [...this.#ranks].filter((other) => other > rank).length + 1;
    const numbers = /^(?:\d{1,2}|[A-Z])(?:\.\d{1,2})+/.exec(textOfUnit(unit))?.[0].split('.').length ?? 1;
    return Math.min(6, Math.max(byType, numbers));
  }
}

function rankOf(unit: TextUnit): number {
  const line = firstLine(unit);
  return Math.round(line.size) + (isBold(line) ? 0.5 : 0);
}
