// From lines to paragraphs: first stacks of lines that follow each other, and then the breaks within those.

import type { Graphics } from '../page-content.js';
import { around, centreOf, type Rect, widthOf } from './geometry.js';
import { commonest, stretches } from './grouping.js';
import { withoutInitials } from './initials.js';
import { BULLET, CAPTION, ENDS_IN_LEADER, ENUMERATOR, isLabel, SECTION_NUMBER } from './labels.js';
import { isBold, type Line } from './lines.js';
import { areRightToLeft, ENDS_SENTENCE, isMostlyRightToLeft, UNSPACED } from './scripts.js';
import { leadingOf, stacksOf, USUAL_LEADING } from './stacks.js';
import { type TextUnit, textUnit } from './units.js';

export function paragraphsOfLines(lines: Line[], { rules }: Pick<Graphics, 'rules'>): TextUnit[] {
  const { ordinary, initials } = withoutInitials(lines);
  return stacksOf(ordinary, rules).flatMap((stack) => splitStack(stack, initials));
}

/** Whether the first word of `next` would have fitted on `line`, which was then broken on purpose. */
export function endsEarly(line: Line, next: Line, measure: Rect, isRightToLeft: boolean): boolean {
  const word = isRightToLeft ? next.words.at(-1) : next.words[0];
  const needed = (word && !UNSPACED.test(word.text) ? widthOf(word) : 2 * next.size) + line.size;
  const isCentred = Math.abs(centreOf(line) - centreOf(measure)) < 0.3 * line.size;
  const room = isCentred
    ? widthOf(measure) - widthOf(line)
    : isRightToLeft
      ? line.left - measure.left
      : measure.right - line.right;
  return room > needed && room > 0.15 * widthOf(measure);
}

/** The word that a line is read from. From the right, a number's stop or bracket lies on its left. */
export function firstWord({ words, text }: Line): string {
  if (!isMostlyRightToLeft(text)) return words[0]?.text ?? '';
  return (words.at(-1)?.text ?? '').replace(/^\.(\w+)$/, '$1.').replace(/^[()](\w+)$/, '$1)');
}

export function startsItem(line: Line): boolean {
  const [{ words }, label] = [line, firstWord(line)];
  return (
    words.length > 1 &&
    (BULLET.test(label) || ENUMERATOR.test(label) || (label === 'o' && words[0]?.glyphs[0]?.face.monospaced === true))
  );
}

/** What is known where one line of a stack ends and the next begins. */
interface Join {
  /** The paragraph so far, which ends in `previous`. */
  paragraph: Line[];
  previous: Line;
  line: Line;
  measure: Rect;
  /** How far `line` is set in from another, in ems. */
  indentFrom(other: Line): number;
  /** Of `previous`: it ends a sentence, and it ends early. */
  isEnded: boolean;
  isShort: boolean;
  /** A full line stops in mid-sentence, and the next starts with a small letter. */
  runsOn: boolean;
}

function splitStack(stack: Line[], pushedIn: Set<Line>): TextUnit[] {
  const measure = around(stack);
  const isRightToLeft = areRightToLeft(stack);
  const start = (line: Line) => (isRightToLeft ? -line.right : line.left);
  const leadings = stack.slice(1).map((line, index) => leadingOf(stack[index] as Line, line));
  const leading = commonest(leadings, (value) => Math.round(value * 20) / 20) ?? USUAL_LEADING;
  const goesOn = (line: Line, previous: Line, paragraph: Line[]): boolean => {
    const isEnded = ENDS_SENTENCE.test(previous.text);
    const isShort = endsEarly(previous, line, measure, isRightToLeft);
    const runsOn = !isEnded && !isShort && /^\p{Ll}/u.test(line.text);
    const indentFrom = (other: Line) => (start(line) - start(other)) / line.size;
    const join = { paragraph, previous, line, measure, indentFrom, isEnded, isShort, runsOn };
    if (leadingOf(previous, line) > leading + 0.2 && !runsOn) return false;
    if (ENDS_IN_LEADER.test(previous.text) || previous.face.invisible !== line.face.invisible) return false;
    const isCaptionNumber =
      paragraph.length === 1 && CAPTION.exec(previous.text)?.[0] === previous.text.replace(/:$/, '');
    if (isCaptionNumber) return true;
    if (breaksAtList(join) || breaksAtType(join) || breaksAtLineEnd(join)) return false;
    return pushedIn.has(line) || pushedIn.has(previous) || !breaksAtIndent(join, stack);
  };
  return stretches(stack, goesOn).map((lines) => textUnit(lines, { measure }));
}

function breaksAtList({ paragraph, previous, line, indentFrom, isEnded, isShort }: Join): boolean {
  const [first = previous] = paragraph;
  if (isEnded && indentFrom(previous) < -0.5 && BULLET.test(firstWord(first))) return true;
  if (!startsItem(line)) return false;
  // A dash or a number may open a line by chance.
  const isBullet = BULLET.test(firstWord(line)) && !/^[–—*-]/.test(firstWord(line));
  const isSibling = startsItem(first) && Math.abs(indentFrom(first)) < 0.6;
  return isBullet || isSibling || isShort || /[:;.]$/.test(previous.text) || Math.abs(indentFrom(previous)) > 0.5;
}

function breaksAtType({ paragraph, previous, line, measure, indentFrom, isEnded, isShort, runsOn }: Join): boolean {
  if (runsOn) return false;
  if (isBold(previous) && !line.words.some(({ glyphs }) => glyphs[0]?.face.bold) && paragraph.every(isBold))
    return true;
  if (!changesLook(previous, line)) return false;
  const label = firstWord(previous);
  const isNumbered = isLabel(label) && !BULLET.test(label) && Math.abs(indentFrom(previous)) < 1.2;
  const isTitle = paragraph.length === 1 && (isNumbered || widthOf(previous) < 0.9 * widthOf(measure));
  return isShort || isTitle || (isEnded && line.face.italic === previous.face.italic);
}

function breaksAtLineEnd({ previous, line, measure, isEnded, isShort }: Join): boolean {
  if (hasNumberAtMargin(previous)) return isShort || previous.right > measure.right - previous.size;
  return isShort && (isEnded || CAPTION.test(line.text) || SECTION_NUMBER.test(firstWord(line)));
}

/** The second line says whether the first was indented or hangs. After that, a change of indent is a new paragraph. */
function breaksAtIndent(
  { paragraph, previous, line, indentFrom, isEnded, isShort, runsOn }: Join,
  stack: Line[],
): boolean {
  const indent = indentFrom(previous);
  if (Math.abs(indent) < 0.5 || runsOn || Math.abs(centreOf(line) - centreOf(previous)) < 0.3 * line.size) return false;
  if (paragraph.length > 1) return isEnded || indent < 0 || isShort;
  const next = stack[stack.indexOf(line) + 1];
  const opensIndented = indent > 0 && next !== undefined && indentFrom(next) > 0.5 && isEnded;
  return (opensIndented || isShort) && !startsItem(previous);
}

function changesLook(a: Line, b: Line): boolean {
  const isAll = ({ words, face }: Line) =>
    words.filter(({ glyphs }) => glyphs.at(-1)?.face === face || glyphs[0]?.face === face).length >=
    words.length - Number(words.length > 1 && SECTION_NUMBER.test(words[0]?.text ?? ''));
  return (
    a.face !== b.face &&
    (isBold(a) !== isBold(b) ||
      ((isAll(a) || isAll(b)) &&
        !a.words[0]?.glyphs[0]?.link &&
        !b.words[0]?.glyphs[0]?.link &&
        (a.face.color !== b.face.color || a.face.font !== b.face.font)))
  );
}

/** As an entry of a table of contents has, or an equation. */
export function hasNumberAtMargin({ words, size, text }: Line): boolean {
  const [before, last] = words.slice(-2);
  return (
    ENDS_IN_LEADER.test(text) ||
    Boolean(before && last && last.left - before.right > 2 * size && /^\(?[\divxlc.]+\)?$/i.test(last.text))
  );
}
