// The words that lie over a drawn page, to be selected and found.
import type { Block, Run } from '../../model/document.js';
import { directionOf, type LetteredText, type Stretch, stretchesOf } from '../../model/letters.js';
import type { PlacedSection } from '../../model/offsets.js';
import { letteredTextsIn } from '../../model/tree.js';
import { POINTS_IN_A_PIXEL } from '../../model/units.js';
import type { Span, ViewLine, ViewWord } from '../../model/view-format.js';
import { safeLink } from '../links.js';

export interface Word extends Stretch {
  text: string;
  /** Its offset, or -1. */
  start: number;
  link?: string | undefined;
}

/** In ems. */
const [WIDEST_GAP, MOST_ASIDE] = [2, 0.1];
/** Ranges that are only so many characters apart count as one. */
const WIDEST_HOLE = 8;

export const inPixels = (points: number) => Math.round((10 * points) / POINTS_IN_A_PIXEL) / 10;

export function wordsOf({ text, letters }: LetteredText): Word[] {
  return stretchesOf(text, letters).map((stretch) =>
    Object.assign(stretch, { text: text.slice(stretch.from, stretch.to), start: -1 }),
  );
}

/** None if the block has no letters. */
export function wordsIn(block: Block, piece: PlacedSection): Word[] {
  let reached = block.start ?? piece.offset;
  return letteredTextsIn([block]).flatMap((lettered) => {
    const { text, runs } = lettered;
    // A label is no run, and has no offset of its own.
    const start = runs[0]?.start ?? piece.offset + piece.text.indexOf(text, reached - piece.offset);
    reached = start + text.length;
    const words = wordsOf(lettered);
    for (const word of start < piece.offset ? [] : words) word.start = start + word.from;
    return withLinks(words, runs);
  });
}

export function withLinks(words: Word[], runs: Run[]): Word[] {
  const linked = runs.filter(({ link }) => link);
  for (const word of linked.length > 0 ? words : []) {
    const holds = ({ start = 0, end = 0 }: Run) =>
      word.start >= 0 && start < word.start + word.text.length && end > word.start;
    word.link = safeLink(linked.find(holds)?.link);
  }
  return words;
}

/** Words that follow one another to the right make a line. So each word that is read leftwards has its own. */
export function linesOf(words: Word[]): ViewLine[] {
  const lines: ViewLine[] = [];
  let open: { first: Word; reach: number; words: ViewWord[] } | undefined;
  for (const word of words) {
    const { x, y, size, angle, advance, text, start, link } = word;
    let along = open && distanceAlong(open.first, word);
    if (
      !open ||
      along === undefined ||
      along < open.reach - MOST_ASIDE * size ||
      along > open.reach + WIDEST_GAP * size
    ) {
      [open, along] = [{ first: word, reach: 0, words: [] }, 0];
      lines.push([inPixels(x), inPixels(y), inPixels(size), Math.round(angle * 10) / 10, open.words]);
    }
    open.reach = along + advance;
    open.words.push(
      link
        ? [text, start, inPixels(along), inPixels(advance), link]
        : [text, start, inPixels(along), inPixels(advance)],
    );
  }
  return lines;
}

function distanceAlong(first: Word, { x, y, size, angle }: Word): number | undefined {
  if (angle !== first.angle || Math.abs(size - first.size) > 0.15 * size) return undefined;
  const [across, down] = directionOf(angle);
  const aside = (y - first.y) * across - (x - first.x) * down;
  return Math.abs(aside) > MOST_ASIDE * size ? undefined : (x - first.x) * across + (y - first.y) * down;
}

/** The ranges of the text that they show, in order. */
export function spansOf(words: Word[]): Span[] {
  const spans: Span[] = [];
  for (const { start, text } of words.filter((word) => word.start >= 0).sort((a, b) => a.start - b.start)) {
    const last = spans.at(-1);
    if (last && start <= last[1] + WIDEST_HOLE) last[1] = Math.max(last[1], start + text.length);
    else spans.push([start, start + text.length]);
  }
  return spans;
}
