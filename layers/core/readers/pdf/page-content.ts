import type { Box, Font } from '../../model/document.js';

export interface TextLine {
  text: string;
  box: Box;
  /** The height of most of its glyphs, which a superscript or a large initial does not change. */
  size: number;
}

/** What an engine finds on a page. Nothing after this point knows which engine it was. */
export interface PageContent {
  /** In points, as the page is shown. */
  width: number;
  height: number;
  /** In the order in which the page paints them. */
  lines: TextLine[];
  fonts: Font[];
  hasPictures: boolean;
  /** Whether anything at all is painted. */
  hasMarks: boolean;
  hasUnmappedGlyphs: boolean;
  mayHaveAnnotations: boolean;
}

export function boxAround(boxes: Box[]): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width, height } of boxes) {
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x + width);
    bottom = Math.max(bottom, y + height);
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** The box that has these two points as opposite corners. */
export function boxBetween([x1 = 0, y1 = 0]: number[], [x2 = 0, y2 = 0]: number[]): Box {
  return { x: Math.min(x1, x2), y: Math.min(y1, y2), width: Math.abs(x2 - x1), height: Math.abs(y2 - y1) };
}

/** Gathers lines from glyphs, or from larger pieces. */
export class LineCollector {
  readonly lines: TextLine[] = [];
  #text = '';
  #boxes: Box[] = [];

  add(text: string, box?: Box): void {
    this.#text += text;
    if (box) this.#boxes.push(box);
  }

  endLine(): void {
    const text = this.#text.replace(/ {2,}/g, ' ').trim().toWellFormed();
    const heights = this.#boxes.map(({ height }) => height).sort((a, b) => a - b);
    const size = heights[heights.length >> 1];
    if (text && size !== undefined) this.lines.push({ text, box: boxAround(this.#boxes), size });
    this.#text = '';
    this.#boxes = [];
  }
}
