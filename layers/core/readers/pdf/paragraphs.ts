import type { Box, Paragraph } from '../../model/document.js';
import { Hyphenation } from './hyphens.js';
import { boxAround, type TextLine } from './page-content.js';

/** Groups a page's lines into paragraphs, in the order in which they were painted. */
export function paragraphsOfLines(fragments: TextLine[], page: number): Paragraph[] {
  const lines = wholeLines(fragments);
  const usualGap = usualLineGap(lines);
  const hyphenation = new Hyphenation(lines.map(({ text }) => text));
  const groups: TextLine[][] = [];
  for (const line of lines) {
    const group = groups.at(-1);
    const previous = group?.at(-1);
    if (group && previous && followsOn(previous, line, usualGap)) group.push(line);
    else groups.push([line]);
  }
  return groups.map((group) => {
    const box = boxAround(group.map((line) => line.box));
    return { type: 'paragraph', page, box: rounded(box), runs: [{ text: joined(group, box, hyphenation) }] };
  });
}

/** Engines end a line wherever the baseline jumps, as it does after a superscript. */
function wholeLines(fragments: TextLine[]): TextLine[] {
  const lines: TextLine[] = [];
  for (const fragment of fragments) {
    const last = lines.at(-1);
    const space = last
      ? (fragment.box.x - last.box.x - last.box.width) / Math.max(last.size, fragment.size)
      : Number.NaN;
    if (last && space > -0.5 && space < 1 && sharesHeight(last.box, fragment.box)) {
      const { size } = last.text.length > fragment.text.length ? last : fragment;
      lines[lines.length - 1] = {
        text: last.text + (space > 0.12 ? ' ' : '') + fragment.text,
        box: boxAround([last.box, fragment.box]),
        size,
      };
    } else {
      lines.push(fragment);
    }
  }
  return lines;
}

function sharesHeight(a: Box, b: Box): boolean {
  return Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y) > 0.4 * Math.min(a.height, b.height);
}

/** The space between two lines, in line heights. */
function gapBetween(above: Box, below: Box): number {
  return (below.y - above.y - above.height) / Math.min(above.height, below.height);
}

/** The page's own leading, so that a double-spaced letter does not fall into single lines. */
function usualLineGap(lines: TextLine[]): number {
  const gaps = lines
    .flatMap(({ box }, index) => (index > 0 ? [gapBetween((lines[index - 1] as TextLine).box, box)] : []))
    .filter((gap) => gap > -0.5 && gap < 1.5)
    .sort((a, b) => a - b);
  return gaps.length < 4 ? 0.2 : (gaps[Math.floor(gaps.length / 4)] as number);
}

function followsOn(
  { box: above, size: sizeAbove }: TextLine,
  { box: below, size }: TextLine,
  usualGap: number,
): boolean {
  const gap = gapBetween(above, below);
  const overlaps = below.x < above.x + above.width && above.x < below.x + below.width;
  const sizeRatio = Math.max(sizeAbove, size) / Math.min(sizeAbove, size);
  return overlaps && sizeRatio < 1.2 && gap > -0.7 && gap < Math.max(usualGap, 0) + 0.35;
}

const NO_SPACES_BETWEEN_WORDS = /[\u3001-\u30ff\u3400-\u9fff\uff01-\uff60]/;
const LIST_LABEL = /^([•◦▪‣●■\uf0b7\uf0a7]|\(?(\d{1,2}|[a-z])[.)] )/;

/** A line that stops well short of the others was broken on purpose. One that fills the width merely wrapped. */
function joined(lines: TextLine[], { width }: Box, hyphenation: Hyphenation): string {
  return lines
    .map(({ text, box }, index) => {
      const next = lines[index + 1]?.text;
      if (next === undefined) return text;
      if (hyphenation.breaksWord(text, next)) return text.slice(0, -1);
      if (box.width < 0.8 * width || LIST_LABEL.test(next)) return `${text}\n`;
      const joinsDirectly =
        /\S-$/.test(text) ||
        (NO_SPACES_BETWEEN_WORDS.test(text.slice(-1)) && NO_SPACES_BETWEEN_WORDS.test(next.charAt(0)));
      return joinsDirectly ? text : `${text} `;
    })
    .join('');
}

function rounded({ x, y, width, height }: Box): Box {
  const round = (value: number) => Math.round(value * 100) / 100;
  return { x: round(x), y: round(y), width: round(width), height: round(height) };
}
