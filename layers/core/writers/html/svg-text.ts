// Lines of text at their exact places. Only SVG can fit a line to its length, in whatever font stands in, with no script.
import { hexColor } from '../../model/colors.js';
import type { Block, Box, Run } from '../../model/document.js';
import { ALL_INK, boxAround, type Stretch, stretchesOf } from '../../model/letters.js';
import { letteredTextsIn } from '../../model/tree.js';
import { rounded } from '../../model/units.js';
import { safeLink } from '../links.js';
import { cssText, fontFamily } from './look.js';
import { element, escapeHtml } from './markup.js';

/** In ems. Words that lie further apart are placed on their own. */
const WIDEST_GAP = 0.6;

export interface Line {
  page: number;
  box: Box;
  svg: string;
}

export function linesOf(block: Block): Line[] {
  return letteredTextsIn([block]).flatMap(({ text, letters, runs }) =>
    stretchesOf(text, letters, WIDEST_GAP).map((stretch) => {
      const isJoined = letters[stretch.from - 1] !== undefined;
      const svg = (isJoined ? '' : '\n') + textSvg(stretch, spansSvg(runs, stretch));
      return { page: stretch.page, box: boxAround(stretch, ALL_INK), svg };
    }),
  );
}

function textSvg({ x, y, advance, size, angle }: Stretch, content: string): string {
  const attributes = {
    x: rounded(x),
    y: rounded(y),
    'font-size': rounded(size),
    textLength: rounded(advance),
    lengthAdjust: 'spacingAndGlyphs',
    transform: angle !== 0 && `rotate(${angle} ${rounded(x)} ${rounded(y)})`,
  };
  return element('text', attributes, content);
}

function spansSvg(runs: Run[], { from, to }: Stretch): string {
  let [svg, start] = ['', 0];
  for (const run of runs) {
    const text = run.text.slice(Math.max(0, from - start), Math.max(0, to - start));
    start += run.text.length;
    if (text) svg += spanSvg(text, run);
    if (start >= to) break;
  }
  return svg;
}

function spanSvg(text: string, { style = {}, link }: Run): string {
  const css = cssText({
    'font-family': style.font && fontFamily(style.font),
    'font-weight': style.bold && 'bold',
    'font-style': style.italic && 'italic',
    fill: style.hidden ? 'transparent' : hexColor(style.color),
  });
  const span = css ? element('tspan', { style: css }, escapeHtml(text)) : escapeHtml(text);
  const href = safeLink(link);
  return href ? element('a', { href }, span) : span;
}
