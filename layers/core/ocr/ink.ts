// What Tesseract does not tell of a scan: its rules, and how heavy its letters are. Lengths are in pixels.
import type { Grays } from '../render/encode.js';
import type { Corners } from './tesseract.js';

/** A thin line comes out grey. */
const LIGHTEST_RULE = 200;

/** Thin, straight lines across and down, at least `shortest` long. */
export function rulesIn({ data, width, height }: Grays, shortest: number, thickest: number): Corners[] {
  const across = bandsIn((along, line) => data[line * width + along] as number, width, height, shortest);
  const down = bandsIn((along, line) => data[along * width + line] as number, height, width, shortest);
  return [
    ...across.filter(({ y0, y1 }) => y1 - y0 <= thickest),
    ...down
      .filter(({ y0, y1 }) => y1 - y0 <= thickest)
      .map(({ x0, y0, x1, y1 }) => ({ x0: y0, y0: x0, x1: y1, y1: x1 })),
  ];
}

/** Long dark stretches, each joined with those that it touches in the line before. */
function bandsIn(
  grayAt: (along: number, line: number) => number,
  length: number,
  lines: number,
  shortest: number,
): Corners[] {
  const bands: Corners[] = [];
  let open: Corners[] = [];
  for (let line = 0; line < lines; line++) {
    for (let start = 0, end = 0; start < length; start = ++end) {
      while (end < length && grayAt(end, line) < LIGHTEST_RULE) end++;
      if (end - start < shortest) continue;
      const band = open.find(({ x0, x1 }) => x0 < end && start < x1);
      if (band) Object.assign(band, { x0: Math.min(band.x0, start), x1: Math.max(band.x1, end), y1: line + 1 });
      else open.push(bands[bands.push({ x0: start, y0: line, x1: end, y1: line + 1 }) - 1] as Corners);
    }
    open = open.filter(({ y1 }) => y1 > line);
  }
  return bands;
}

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
