import type { Grays } from '../render/encode.js';
import type { Corners } from './tesseract.js';

/** Twice the area of the ink over the length of its edge. The ink is whichever of dark and light there is less of. */
export function strokeWidth({ data, width }: Grays, boxes: Corners[]): number {
  let [area, sum, edge, darkest, lightest] = [0, 0, 0, 255, 0];
  for (const { x0, y0, x1, y1 } of boxes) {
    for (let y = Math.max(1, y0); y < y1; y++) {
      for (let x = Math.max(1, x0), at = y * width + x; x < x1; x++, at++) {
        const gray = data[at] as number;
        [area, sum, darkest, lightest] = [area + 1, sum + gray, Math.min(darkest, gray), Math.max(lightest, gray)];
        edge += Math.hypot(gray - (data[at - 1] as number), gray - (data[at - width] as number));
      }
    }
  }
  return (2 * Math.min(area * lightest - sum, sum - area * darkest)) / (edge || 1);
}
