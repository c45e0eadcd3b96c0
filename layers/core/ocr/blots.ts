// Patches of ink in a scan. Lengths are in pixels.
import type { Grays } from '../render/encode.js';
import type { Corners } from './tesseract.js';

const MARGIN = 3;
/** Ink is darker than this share of the lightest pixel near it. */
const INK = 0.6;

function grown({ x0, y0, x1, y1 }: Corners, margin: number, { width, height }: Grays): Corners {
  return {
    x0: Math.max(0, x0 - margin),
    y0: Math.max(0, y0 - margin),
    x1: Math.min(width, x1 + margin),
    y1: Math.min(height, y1 + margin),
  };
}

/** A copy in which each box has the colour of the paper at its corner. */
export function paintedOver(image: Grays, boxes: Corners[]): Grays {
  const [data, { width }] = [Uint8Array.from(image.data), image];
  for (const { x0, y0, x1, y1 } of boxes.map((box) => grown(box, MARGIN, image))) {
    const paper = data[y0 * width + x0] as number;
    for (let y = y0; y < y1; y++) data.fill(paper, y * width + x0, y * width + x1);
  }
  return { ...image, data };
}

export function cropped(image: Grays, box: Corners, margin: number): { part: Grays; left: number; top: number } {
  const { x0, y0, x1, y1 } = grown(box, margin, image);
  const data = new Uint8Array((x1 - x0) * (y1 - y0));
  for (let y = y0; y < y1; y++)
    data.set(image.data.subarray(y * image.width + x0, y * image.width + x1), (y - y0) * (x1 - x0));
  return { part: { width: x1 - x0, height: y1 - y0, channels: 1, data }, left: x0, top: y0 };
}

/** Ink that hangs together, across gaps as wide as those in a line of text that is `rowHeight` tall. */
export function blotsIn({ data, width, height }: Grays, rowHeight: number): Corners[] {
  const [across, down] = [Math.ceil(rowHeight / 2), Math.ceil(rowHeight / 8)];
  const columns = Math.ceil(width / across) + 1;
  const inked = new Set<number>();
  for (let top = 0; top < height; top += down) {
    for (let left = 0; left < width; left += across) {
      let [darkest, lightest] = [255, 0];
      for (let y = top; y < Math.min(height, top + down); y++) {
        for (let at = y * width + left, end = y * width + Math.min(width, left + across); at < end; at++) {
          darkest = Math.min(darkest, data[at] as number);
          lightest = Math.max(lightest, data[at] as number);
        }
      }
      if (darkest < INK * lightest) inked.add((top / down) * columns + left / across);
    }
  }
  const blots: Corners[] = [];
  for (const first of inked) {
    const [cells, blot] = [[first], { x0: width, y0: height, x1: 0, y1: 0 }];
    inked.delete(first);
    for (const cell of cells) {
      const [x, y] = [(cell % columns) * across, Math.floor(cell / columns) * down];
      Object.assign(blot, {
        x0: Math.min(blot.x0, x),
        y0: Math.min(blot.y0, y),
        x1: Math.max(blot.x1, x + across),
        y1: Math.max(blot.y1, y + down),
      });
      for (const row of [-columns, 0, columns])
        for (const step of [-1, 0, 1]) if (inked.delete(cell + row + step)) cells.push(cell + row + step);
    }
    blots.push(blot);
  }
  return blots;
}
