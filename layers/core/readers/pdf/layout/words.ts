// From glyphs to words, and to the parts of lines that have no wide gap in them. Lengths are in ems.
import type { Glyph } from '../page-content.js';
import { median } from './geometry.js';
import { ASCENT, DESCENT, type Line, lineOf, type Word } from './lines.js';
import { RIGHT_TO_LEFT, UNSPACED } from './scripts.js';

/** Wider than a word space, and narrower than a gutter. */
const WIDE_GAP = 0.75;
const FURTHEST_SCRIPT = 0.6;
const HIGHEST_MARK = 0.8;
const THINNEST_SPACE = 0.13;
const OVERPRINT = 0.1;
const DROP_CAP_RATIO = 2.45;

interface Chain {
  glyphs: Glyph[];
  left: number;
  right: number;
  /** Of its largest glyph. */
  y: number;
  size: number;
  order: number;
  isSorted: boolean;
}

export function linesOfGlyphs(glyphs: Glyph[]): Line[] {
  return merged(chainsOf(glyphs))
    .sort((a, b) => a.order - b.order)
    .map((chain, order) => lineOf(wordsOf(chain), order));
}

function isBeside(chain: Chain, left: number, right: number, y: number, size: number): boolean {
  const [larger, smaller] = chain.size > size ? [chain.size, size] : [size, chain.size];
  const gap = Math.max(left - chain.right, chain.left - right);
  if (larger > DROP_CAP_RATIO * smaller) return false;
  // How far the smaller is raised.
  const rise = (chain.size > size ? chain.y - y : y - chain.y) / larger;
  const isNoteMark = smaller < 0.8 * larger && rise > 0 && rise < HIGHEST_MARK && gap < 0.3 * larger;
  return (
    isNoteMark || (Math.abs(rise) <= FURTHEST_SCRIPT && gap < WIDE_GAP * (larger > 1.9 * smaller ? smaller : larger))
  );
}

/** Glyphs that are painted one after another, side by side. */
function chainsOf(glyphs: Glyph[]): Chain[] {
  const chains: Chain[] = [];
  let chain: Chain | undefined;
  for (const glyph of glyphs) {
    const { x, y, advance, size } = glyph;
    const previous = chain?.glyphs.at(-1);
    const jumpsBack =
      previous &&
      chain &&
      x < previous.x - 2 * size &&
      x + advance > chain.left + 0.1 * size &&
      !RIGHT_TO_LEFT.test(previous.text + glyph.text);
    if (
      !chain ||
      !previous ||
      jumpsBack ||
      previous.face.invisible !== glyph.face.invisible ||
      !isBeside(chain, x, x + advance, y, size)
    ) {
      chain = { glyphs: [glyph], left: x, right: x + advance, y, size, order: chains.length, isSorted: true };
      chains.push(chain);
      continue;
    }
    chain.glyphs.push(glyph);
    chain.isSorted &&= x >= previous.x;
    chain.left = Math.min(chain.left, x);
    chain.right = Math.max(chain.right, x + advance);
    if (size > chain.size) [chain.y, chain.size] = [y, size];
  }
  return chains;
}

const textOf = ({ glyphs }: Chain) => glyphs.map(({ text }) => text).join('');

/** Joins chains that lie side by side and were painted apart. Of a text that is painted twice, one is kept. */
function merged(chains: Chain[]): Chain[] {
  const sorted = chains.toSorted((a, b) => a.y - b.y);
  const gone = new Set<Chain>();
  sorted.forEach((chain, index) => {
    for (let next = index + 1; !gone.has(chain) && next < sorted.length; next++) {
      const other = sorted[next] as Chain;
      if (other.y - chain.y > 1.5 * chain.size) break;
      if (gone.has(other) || !isBeside(chain, other.left, other.right, other.y, other.size)) continue;
      const overlap = Math.min(chain.right, other.right) - Math.max(chain.left, other.left);
      const isShort = Math.min(chain.glyphs.length, other.glyphs.length) <= 3;
      if (overlap > 0.5 * chain.size && !isShort) {
        const [shorter, longer] = chain.glyphs.length < other.glyphs.length ? [chain, other] : [other, chain];
        // Different texts over each other stay apart, or their letters would be shuffled.
        if (textOf(longer).includes(textOf(shorter)))
          gone.add(
            longer.glyphs[0]?.face.invisible && longer.glyphs.length === shorter.glyphs.length ? longer : shorter,
          );
        continue;
      }
      gone.add(other);
      if (other.size > chain.size) [chain.y, chain.size] = [other.y, other.size];
      Object.assign(chain, {
        left: Math.min(chain.left, other.left),
        right: Math.max(chain.right, other.right),
        order: Math.min(chain.order, other.order),
      });
      chain.glyphs = chain.glyphs.concat(other.glyphs);
      chain.isSorted = false;
      // It has grown, so it may now reach one that it did not.
      next = index;
    }
  });
  return sorted.filter((chain) => !gone.has(chain));
}

/** Accents that TeX and typewriters paint on their own, and the marks that they stand for. */
const ACCENTS = new Map(
  Object.entries({
    '`': '\u0300',
    '´': '\u0301',
    ˆ: '\u0302',
    '^': '\u0302',
    '˜': '\u0303',
    '~': '\u0303',
    '¯': '\u0304',
    '˘': '\u0306',
    '˙': '\u0307',
    '¨': '\u0308',
    '˚': '\u030a',
    '˝': '\u030b',
    ˇ: '\u030c',
    '¸': '\u0327',
    '˛': '\u0328',
  }),
);
const MARK = /^\p{Mn}+$/u;

/** Puts each accent on the letter that it lies over, and drops a glyph that only repeats the one under it. */
function cleaned(glyphs: Glyph[]): Glyph[] {
  const kept: Glyph[] = [];
  const marks: Glyph[] = [];
  for (const glyph of glyphs) {
    const last = kept.at(-1);
    if (
      last?.text === glyph.text &&
      Math.abs(glyph.x - last.x) < OVERPRINT * glyph.size &&
      Math.abs(glyph.y - last.y) < OVERPRINT * glyph.size &&
      last.advance > OVERPRINT * glyph.size
    )
      continue;
    (ACCENTS.has(glyph.text) || (glyph.text >= '\u0300' && MARK.test(glyph.text)) ? marks : kept).push(glyph);
  }
  for (const mark of marks) {
    const centre = mark.x + mark.advance / 2;
    const isAccent = ACCENTS.has(mark.text);
    // A mark of its own has no width, and follows its letter in the direction of reading.
    const slack = isAccent ? 0 : 0.3 * mark.size;
    const under = (glyph: Glyph) =>
      /\p{L}/u.test(glyph.text) && centre > glyph.x - slack && centre < glyph.x + glyph.advance + slack;
    const distance = (glyph: Glyph) =>
      Math.abs(centre - glyph.x - glyph.advance * (isAccent ? 0.5 : RIGHT_TO_LEFT.test(mark.text) ? 0.4 : 0.8));
    const [base] = kept.filter(under).sort((a, b) => distance(a) - distance(b));
    if (!base) kept.push(mark);
    else {
      const text = (
        (isAccent ? base.text.replace('ı', 'i') : base.text) + (ACCENTS.get(mark.text) ?? mark.text)
      ).normalize();
      kept[kept.indexOf(base)] = { ...base, text, afterSpace: base.afterSpace || (mark.afterSpace && isAccent) };
    }
  }
  return marks.length > 0 ? kept.sort((a, b) => a.x - b.x) : kept;
}

const LIGATURES = /[\ufb00-\ufdff\ufe70-\ufefc]/g;

function isSpace(left: Glyph, right: Glyph, gap: number, thinnest: number, isSorted: boolean): boolean {
  if (isSorted && right.afterSpace && gap > -0.15) return true;
  if (gap <= 0.06) return false;
  // Right-to-left text may be painted in either order, so there a space can have been on either side.
  const mayHaveSpace = !isSorted && (left.afterSpace || right.afterSpace);
  const pair = left.text + right.text;
  if (RIGHT_TO_LEFT.test(pair)) return gap > (mayHaveSpace ? 0.15 : 0.2);
  return mayHaveSpace || gap > (UNSPACED.test(pair) ? 0.5 : thinnest);
}

function wordsOf(chain: Chain): Word[] {
  const glyphs = cleaned(chain.isSorted ? chain.glyphs : chain.glyphs.toSorted((a, b) => a.x - b.x));
  const gaps = glyphs.map((glyph, index) => {
    const previous = glyphs[index - 1];
    return previous ? (glyph.x - previous.x - previous.advance) / Math.max(glyph.size, previous.size) : 0;
  });
  // In a heading that is spaced out, only the wider gaps are between words.
  const isTracked =
    glyphs.length > 3 &&
    gaps.filter((gap) => gap > 0.04).length > 0.7 * glyphs.length &&
    glyphs.filter(({ text }) => /\p{L}/u.test(text)).length > 0.6 * glyphs.length;
  const thinnest = THINNEST_SPACE + (isTracked ? median(gaps) : 0);
  const words: Word[] = [];
  glyphs.forEach((glyph, index) => {
    const [word, gap] = [words.at(-1), gaps[index] as number];
    if (glyph.text >= '\ufb00') glyph.text = glyph.text.replace(LIGATURES, (form) => form.normalize('NFKC').trim());
    const { x, y, advance, size, text } = glyph;
    const [top, bottom] = [y - ASCENT * size, y + DESCENT * size];
    if (!word || isSpace(glyphs[index - 1] as Glyph, glyph, gap, thinnest, chain.isSorted)) {
      words.push({ glyphs: [glyph], text, left: x, right: x + advance, top, bottom });
    } else {
      word.glyphs.push(glyph);
      word.text += text;
      word.right = Math.max(word.right, x + advance);
    }
  });
  return words;
}
