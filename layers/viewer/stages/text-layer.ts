// Unseen text over a drawn page. Each word and gap is spaced to its printed width, and a line stays one text for screen readers.
import type { ViewLine } from '../../core/model/view-format.js';
import { make } from '../dom.js';
import type { Files } from '../source/files.js';
import { setLink } from './markup.js';

const [FONT, MEASURED_SIZE] = ['Arial, Helvetica, sans-serif', 100];
/** In ems: where that font has its baseline, in a line as high as the type. */
const BASELINE = 0.847;
/** Letters that join or combine cannot be spaced apart, so a line with any is stretched as a whole. */
const JOINING = /[\p{M}\u0590-\u0dff\ufb1d-\ufeff]/u;

const MOST_WIDTHS = 20_000;

/** In ems. */
const widths = new Map<string, number>();
let ruler: CanvasRenderingContext2D | undefined;

function widthOf(text: string, size: number): number {
  if (!ruler) {
    ruler = make('canvas').getContext('2d') as CanvasRenderingContext2D;
    Object.assign(ruler, {
      font: `${MEASURED_SIZE}px ${FONT}`,
      fontKerning: 'none',
      textRendering: 'geometricPrecision',
    });
  }
  if (widths.size > MOST_WIDTHS) widths.clear();
  if (!widths.has(text)) widths.set(text, ruler.measureText(text).width / MEASURED_SIZE);
  return (widths.get(text) as number) * size;
}

export function textLayer(lines: ViewLine[], files: Files): HTMLElement {
  return make('div', { class: 'dm-words', style: `font-family:${FONT}` }, ...lines.map((line) => lineOf(line, files)));
}

function lineOf([x, y, size, angle, words]: ViewLine, files: Files): HTMLElement {
  const line = make('div');
  const isStretched = words.some(([text]) => JOINING.test(text));
  let [reach, end] = [0, -1];
  for (const [text, start, along, width, link] of words) {
    const gap = !line.firstChild || (start >= 0 && start === end) ? '' : ' ';
    const spacing = `margin-left:${along - reach - widthOf(gap, size)}px;letter-spacing:${(width - widthOf(text, size)) / [...text].length}px`;
    const word = make(link ? 'a' : 'span', { 'data-at': start >= 0 && start, style: isStretched ? '' : spacing }, text);
    if (link) setLink(word, link, files);
    line.append(...(gap ? [gap, word] : [word]));
    [reach, end] = [along + width, start + text.length];
  }
  const stretch = isStretched ? reach / (widthOf(line.textContent ?? '', size) || 1) : 1;
  line.style.cssText = `font-size:${size}px;transform:translate(${x}px,${y}px) rotate(${angle}deg) translateY(${-BASELINE * size}px) scaleX(${stretch})`;
  return line;
}
