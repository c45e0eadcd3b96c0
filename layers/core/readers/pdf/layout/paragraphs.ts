// From lines to paragraphs: first stacks of lines that follow each other, and then the breaks within those.
import type { Graphics } from '../page-content.js';
import { around, centreOf, commonest, heightOf, overlapAcross, type Rect, stretches, widthOf } from './geometry.js';
import { BULLET, CAPTION, ENDS_IN_LEADER, ENUMERATOR, isLabel, SECTION_NUMBER } from './labels.js';
import { inRows, isBold, type Line, lineOf } from './lines.js';
import { ENDS_SENTENCE, isMostlyRightToLeft, UNSPACED } from './scripts.js';
import { type TextUnit, textUnit } from './units.js';

/** In ems, from baseline to baseline. */
const USUAL_LEADING = 1.2;
const WIDEST_LEADING = 2.9;
const SAME_SIZE = 1.09;

export function paragraphsOfLines(lines: Line[], { rules }: Pick<Graphics, 'rules'>): TextUnit[] {
  const { ordinary, initials } = withoutInitials(lines);
  return stacksOf(ordinary, rules).flatMap((stack) => splitStack(stack, initials));
}

function isSameSize(a: Line, b: Line): boolean {
  return Math.max(a.size, b.size) < SAME_SIZE * Math.min(a.size, b.size);
}

const leadingOf = (above: Line, below: Line) => (below.baseline - above.baseline) / Math.max(above.size, below.size);

/** Puts each dropped capital into its word. `initials` has the lines that one has pushed in. */
function withoutInitials(lines: Line[]): { ordinary: Line[]; initials: Set<Line> } {
  const initials = new Set<Line>();
  const replaced = new Map<Line, Line | undefined>();
  for (const capital of lines.filter(({ text }) => /^["“‘]?\p{Lu}$/u.test(text))) {
    const beside = lines
      .filter(
        ({ left, size, baseline }) =>
          capital.size > 1.9 * size &&
          Math.abs(left - capital.right) < 1.5 * size &&
          baseline > capital.top &&
          baseline < capital.bottom + 0.3 * size,
      )
      .sort((a, b) => a.baseline - b.baseline);
    const [first, ...others] = beside;
    const [word, ...words] = first?.words ?? [];
    if (!first || !word) continue;
    const glyphs = (capital.words[0]?.glyphs ?? []).map((glyph) => ({
      ...glyph,
      y: first.baseline,
      size: first.size,
      face: word.glyphs[0]?.face ?? glyph.face,
    }));
    const whole = { ...word, left: capital.left, text: capital.text + word.text, glyphs: [...glyphs, ...word.glyphs] };
    replaced.set(capital, undefined).set(first, lineOf([whole, ...words], first.first, first.last));
    for (const line of others) initials.add(line);
  }
  return {
    ordinary:
      replaced.size === 0 ? lines : lines.flatMap((line) => (replaced.has(line) ? (replaced.get(line) ?? []) : line)),
    initials,
  };
}

/** For each line, those directly over it. */
function linesAbove(lines: Line[]): Map<Line, Line[]> {
  const rows = inRows(lines);
  const above = new Map<Line, Line[]>();
  rows.forEach((row, index) => {
    for (const line of row) {
      const found: Line[] = [];
      for (
        let earlier = index - 1;
        earlier >= 0 && line.baseline - (rows[earlier]?.[0]?.baseline ?? 0) < WIDEST_LEADING * line.size;
        earlier--
      ) {
        for (const other of rows[earlier] ?? []) {
          const isCovered = found.some((nearer) => overlapAcross(nearer, other) > 0);
          if (overlapAcross(other, line) > 0 && !isCovered && leadingOf(other, line) > 0.5) found.push(other);
        }
      }
      above.set(line, found);
    }
  });
  return above;
}

function stacksOf(lines: Line[], rules: Rect[]): Line[][] {
  const above = linesAbove(lines);
  const pairs = [...above].flatMap(([line, others]) =>
    others.filter((other) => isSameSize(other, line)).map((other) => ({ upper: other, lower: line })),
  );
  // The page's own leading, so that a double-spaced letter does not fall into single lines.
  const wrapped = pairs.filter(
    ({ upper, lower }) =>
      upper.words.length > 3 && !ENDS_SENTENCE.test(upper.text) && widthOf(upper) > 0.8 * widthOf(lower),
  );
  const leadings = new Map<number, number>();
  const leadingFor = ({ size }: Line) => {
    const key = Math.round(size);
    if (!leadings.has(key)) {
      const own = wrapped.filter(({ upper }) => Math.round(upper.size) === key);
      leadings.set(
        key,
        (own.length >= 2 && commonest(own, ({ upper, lower }) => Math.round(leadingOf(upper, lower) * 10) / 10)) ||
          USUAL_LEADING,
      );
    }
    return leadings.get(key) as number;
  };
  const level = rules.filter((rule) => widthOf(rule) > heightOf(rule));
  const close = pairs.filter(({ upper, lower }) => {
    const isRuledOff = level.some(
      (rule) =>
        rule.top > upper.bottom + 0.1 * upper.size &&
        rule.bottom < lower.top &&
        overlapAcross(rule, upper) > 0.9 * widthOf(upper),
    );
    // Text that runs on in the middle of a sentence may be set wider than the rest of the page.
    const runsOn =
      /^\p{Ll}/u.test(lower.text) &&
      !ENDS_SENTENCE.test(upper.text) &&
      Math.abs(upper.left - lower.left) < 0.2 * upper.size &&
      widthOf(upper) > 0.85 * widthOf(lower);
    return !isRuledOff && leadingOf(upper, lower) < Math.max(leadingFor(upper) + 0.3, runsOn ? 2.1 : 1.6);
  });

  // A line over two columns, or under them, goes on only with one that is flush with it and was painted next to it.
  const [belowCount, aboveCount] = [new Map<Line, number>(), new Map<Line, number>()];
  for (const { upper, lower } of close) {
    belowCount.set(upper, (belowCount.get(upper) ?? 0) + 1);
    aboveCount.set(lower, (aboveCount.get(lower) ?? 0) + 1);
  }
  const stackOf = new Map<Line, Line[]>();
  const stacks: Line[][] = [];
  const upperOf = new Map(
    close
      .filter(
        ({ upper, lower }) =>
          (belowCount.get(upper) === 1 && aboveCount.get(lower) === 1) ||
          (lower.first === upper.last + 1 &&
            !ENDS_SENTENCE.test(upper.text) &&
            upper.words.length > 3 &&
            lower.words.length > 3),
      )
      .map(({ upper, lower }) => [lower, upper]),
  );
  for (const line of above.keys()) {
    const upper = upperOf.get(line);
    const open = upper && stackOf.get(upper);
    const stack = open && open.at(-1) === upper ? open : [];
    if (stack.length === 0) stacks.push(stack);
    stack.push(line);
    stackOf.set(line, stack);
  }
  return stacks;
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

function splitStack(stack: Line[], pushedIn: Set<Line>): TextUnit[] {
  const measure = around(stack);
  const isRightToLeft = isMostlyRightToLeft(stack.map(({ text }) => text).join(''));
  const start = (line: Line) => (isRightToLeft ? -line.right : line.left);
  const leadings = stack.slice(1).map((line, index) => leadingOf(stack[index] as Line, line));
  const leading = commonest(leadings, (value) => Math.round(value * 20) / 20) ?? USUAL_LEADING;

  const goesOn = (line: Line, previous: Line, paragraph: Line[]): boolean => {
    const next = stack[stack.indexOf(line) + 1];
    const [first = previous] = paragraph;
    const isEnded = ENDS_SENTENCE.test(previous.text);
    const isShort = endsEarly(previous, line, measure, isRightToLeft);
    const indent = (start(line) - start(previous)) / line.size;
    const runsOn = !isEnded && !isShort && /^\p{Ll}/u.test(line.text);
    if (leadingOf(previous, line) > leading + 0.2 && !runsOn) return false;
    if (ENDS_IN_LEADER.test(previous.text) || previous.face.invisible !== line.face.invisible) return false;
    if (paragraph.length === 1 && CAPTION.exec(previous.text)?.[0].length === previous.text.replace(/:$/, '').length)
      return true;
    if (isEnded && indent < -0.5 && BULLET.test(first.words[0]?.text ?? '')) return false;
    if (startsItem(line)) {
      const isBullet = BULLET.test(firstWord(line)) && !/^[–—*-]/.test(firstWord(line));
      const isSibling = startsItem(first) && Math.abs(start(line) - start(first)) < 0.6 * line.size;
      if (isBullet || isSibling || isShort || /[:;.]$/.test(previous.text) || Math.abs(indent) > 0.5) return false;
    }
    const isLabelled =
      paragraph.length === 1 &&
      !runsOn &&
      isLabel(previous.words[0]?.text ?? '') &&
      Math.abs(indent) < 1.2 &&
      !BULLET.test(previous.words[0]?.text ?? '');
    if (
      changesLook(previous, line) &&
      (isShort ||
        (isEnded && line.face.italic === previous.face.italic) ||
        isLabelled ||
        (paragraph.length === 1 && !runsOn && widthOf(previous) < 0.9 * widthOf(measure)))
    )
      return false;
    if (
      isBold(previous) &&
      !line.words.some(({ glyphs }) => glyphs[0]?.face.bold) &&
      !runsOn &&
      paragraph.every(isBold)
    )
      return false;
    if (
      isShort &&
      (isEnded ||
        CAPTION.test(line.text) ||
        SECTION_NUMBER.test(line.words[0]?.text ?? '') ||
        hasNumberAtMargin(previous))
    )
      return false;
    if (hasNumberAtMargin(previous) && previous.right > measure.right - previous.size) return false;
    if (
      Math.abs(indent) < 0.5 ||
      runsOn ||
      pushedIn.has(line) ||
      pushedIn.has(previous) ||
      Math.abs(centreOf(line) - centreOf(previous)) < 0.3 * line.size
    )
      return true;
    // The second line says whether the first was indented or hangs. After that, a change of indent is a new paragraph.
    if (paragraph.length > 1) return !isEnded && indent > 0 && !isShort;
    const isFirstIndented =
      indent > 0 && next !== undefined && start(next) < start(line) - 0.5 * line.size && isEnded && !startsItem(first);
    return !isFirstIndented && !(isShort && !startsItem(first));
  };
  return stretches(stack, goesOn).map((lines) => textUnit(lines, { measure }));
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
