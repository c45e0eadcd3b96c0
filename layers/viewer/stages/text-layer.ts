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
  return (ruler.measureText(text).width * size) / MEASURED_SIZE;
}

export function textLayer(lines: ViewLine[], files: Files): HTMLElement {
  return make('div', { class: 'dm-words', style: `font-family:${FONT}` }, ...lines.map((line) => lineOf(line, files)));
}

function lineOf([x, y, size, angle, words]: ViewLine, files: Files): HTMLElement {
  const line = make('div');
  const isStretched = words.some(([text]) => JOINING.test(text));
  const spaced = (text: string, width: number) =>
    isStretched ? '' : `letter-spacing:${(width - widthOf(text, size)) / [...text].length}px`;
  let [reach, end] = [0, -1];
  for (const [text, start, along, width, link] of words) {
    const gap = start >= 0 && start === end ? '\u200b' : ' ';
    if (end >= 0 || reach > 0)
      line.append(
        make(
          'span',
          { style: `display:inline;margin-right:${isStretched ? 0 : along - reach - widthOf(gap, size)}px` },
          gap,
        ),
      );
    const word = make(link ? 'a' : 'span', { 'data-at': start >= 0 && start, style: spaced(text, width) }, text);
    if (link) setLink(word, link, files);
    line.append(word);
    [reach, end] = [along + width, start + text.length];
  }
  const stretch = isStretched ? reach / (widthOf(line.textContent ?? '', size) || 1) : 1;
  line.style.cssText = `font-size:${size}px;transform:translate(${x}px,${y}px) rotate(${angle}deg) translateY(${-BASELINE * size}px) scaleX(${stretch})`;
  return line;
}
