// From glyphs to words, and to the parts of lines that have no wide gap in them. Lengths are in ems.

import type { Glyph } from '../page-content.js';
import { withAccentsPlaced } from './accents.js';
import { median } from './grouping.js';
import { ASCENT, DESCENT, type Line, lineOf, type Word } from './lines.js';
import { RIGHT_TO_LEFT, UNSPACED } from './scripts.js';

/** Wider than a word space, and narrower than a gutter. */
const WIDE_GAP = 0.75;
const FURTHEST_SCRIPT = 0.6;
const HIGHEST_MARK = 0.8;
const THINNEST_SPACE = 0.13;
/** Under more texts than this, nothing can be read, and comparing them all would take minutes. */
const MOST_OVERLAPS = 20;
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
  const larger = Math.max(chain.size, size);
  const smaller = Math.min(chain.size, size);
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
    const previous = chain?.glyphs[chain.glyphs.length - 1];
    const jumpsBack =
      previous &&
      chain &&
      x < previous.x - 1.2 * size &&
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
    let overlaps = 0;
    for (let next = index + 1; !gone.has(chain) && next < sorted.length && overlaps < MOST_OVERLAPS; next++) {
      const other = sorted[next] as Chain;
      if (other.y - chain.y > 1.5 * chain.size) break;
      if (gone.has(other) || !isBeside(chain, other.left, other.right, other.y, other.size)) continue;
      const overlap = Math.min(chain.right, other.right) - Math.max(chain.left, other.left);
      const isShort = Math.min(chain.glyphs.length, other.glyphs.length) <= 3;
      if (overlap > 0.5 * chain.size && !isShort) {
        overlaps++;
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

const LIGATURES = /[\ufb00-\ufdff\ufe70-\ufefc]/g;

function isSpace(left: Glyph, right: Glyph, thinnest: number, isSorted: boolean): boolean {
  const gap = gapBetween(left, right);
  if (isSorted && right.afterSpace && gap > -0.15) return true;
  if (gap <= 0.06) return left.text === '•';
  // Right-to-left text may be painted in either order, so there a space can have been on either side.
  const mayHaveSpace = !isSorted && (left.afterSpace || right.afterSpace);
  const pair = left.text + right.text;
  if (RIGHT_TO_LEFT.test(pair)) return gap > (mayHaveSpace ? 0.15 : 0.2);
  return mayHaveSpace || gap > (UNSPACED.test(pair) ? 0.5 : thinnest);
}

/** Painted again a hair's breadth away, to look bold. */
function isOverprint(glyph: Glyph, under: Glyph | undefined): boolean {
  const near = OVERPRINT * glyph.size;
  return (
    under !== undefined &&
    glyph.x - under.x < near &&
    under.text === glyph.text &&
    Math.abs(glyph.y - under.y) < near &&
    under.advance > near
  );
}

const gapBetween = (left: Glyph, right: Glyph) => (right.x - left.x - left.advance) / Math.max(left.size, right.size);

/** In a heading that is spaced out, only the wider gaps are between words. */
function trackingOf(glyphs: Glyph[]): number {
  let open = 0;
  for (let index = 1; index < glyphs.length; index++) {
    if (gapBetween(glyphs[index - 1] as Glyph, glyphs[index] as Glyph) > 0.04) open++;
    else if (index - open > 0.3 * glyphs.length) return 0;
  }
  if (glyphs.length <= 3 || open <= 0.7 * glyphs.length) return 0;
  const isWords = glyphs.filter(({ text }) => /\p{L}/u.test(text)).length > 0.6 * glyphs.length;
  return isWords ? median(glyphs.slice(1).map((glyph, index) => gapBetween(glyphs[index] as Glyph, glyph))) : 0;
}

function wordsOf(chain: Chain): Word[] {
  const sorted = chain.isSorted ? chain.glyphs : chain.glyphs.toSorted((a, b) => a.x - b.x);
  const repeats = (glyph: Glyph, index: number) => index > 0 && isOverprint(glyph, sorted[index - 1]);
  const glyphs = withAccentsPlaced(
    sorted.some(repeats) ? sorted.filter((glyph, index) => !repeats(glyph, index)) : sorted,
  );
  const thinnest = THINNEST_SPACE + trackingOf(glyphs);
  const words: Word[] = [];
  let start = 0;
  for (let end = 1; end <= glyphs.length; end++) {
    if (end < glyphs.length && !isSpace(glyphs[end - 1] as Glyph, glyphs[end] as Glyph, thinnest, chain.isSorted))
      continue;
    words.push(wordOf(glyphs.slice(start, end)));
    start = end;
  }
  return words;
}

function wordOf(glyphs: Glyph[]): Word {
  const { x: left, y, size } = glyphs[0] as Glyph;
  let text = '';
  let right = left;
  for (const glyph of glyphs) {
    if (glyph.text.charCodeAt(0) >= 0xfb00)
      glyph.text = glyph.text.replace(LIGATURES, (form) => form.normalize('NFKC').trim());
    text += glyph.text;
    right = Math.max(right, glyph.x + glyph.advance);
  }
  return { glyphs, text, left, right, top: y - ASCENT * size, bottom: y + DESCENT * size };
}
