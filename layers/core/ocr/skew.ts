// Tesseract's own measure of a page's slope fails where there are few lines.
import type { Grays } from '../render/encode.js';

const MOST_DEGREES = 15;
/** Across a page, less than this moves a line by under two points. */
const LEAST_DEGREES = 0.2;
const LEAST_CONTRAST = 48;
const MOST_POINTS = 40_000;
/** A photograph is about as sharp at any angle. */
const LEAST_GAIN = 1.1;

/** The degrees, clockwise, by which the lines slope, whether they run across or down. */
export function skewOf(image: Grays): number {
  const points = edgePoints(image);
  const sharpness = (degrees: number) => sharpnessAt(points, degrees, image.width + image.height);
  const level = sharpness(0);
  let best = { degrees: 0, sharpness: level };
  for (const [reach, step] of [
    [MOST_DEGREES, 0.5],
    [0.4, 0.05],
  ] as const) {
    const centre = best.degrees;
    for (let degrees = centre - reach; degrees <= centre + reach; degrees += step) {
      const own = sharpness(degrees);
      if (own > best.sharpness) best = { degrees, sharpness: own };
    }
  }
  return Math.abs(best.degrees) >= LEAST_DEGREES && best.sharpness > LEAST_GAIN * level ? best.degrees : 0;
}

/** As x and y in turn. Edges serve where the paper is unevenly lit, and ink would not. */
function edgePoints({ data, width, height }: Grays): number[] {
  const edges: number[] = [];
  for (let at = width + 1; at < width * height; at++) {
    const gray = data[at] as number;
    const contrast = Math.abs(gray - (data[at - 1] as number)) + Math.abs(gray - (data[at - width] as number));
    if (contrast >= LEAST_CONTRAST && at % width > 0) edges.push(at);
  }
  const step = Math.ceil(edges.length / MOST_POINTS);
  return edges.filter((_, index) => index % step === 0).flatMap((at) => [at % width, Math.floor(at / width)]);
}

const BAND_PIXELS = 3;

/** Seen along the lines, the points crowd into few bands. */
function sharpnessAt(points: number[], degrees: number, span: number): number {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const bands = () => new Int32Array(Math.ceil((2 * span) / BAND_PIXELS));
  const [rows, columns] = [bands(), bands()];
  for (let index = 0; index < points.length; index += 2) {
    const [x, y] = [points[index] as number, points[index + 1] as number];
    const [row, column] = [
      ((span + y * cos - x * sin) / BAND_PIXELS) | 0,
      ((span + x * cos + y * sin) / BAND_PIXELS) | 0,
    ];
    rows[row] = (rows[row] as number) + 1;
    columns[column] = (columns[column] as number) + 1;
  }
  const steps = (counts: Int32Array) =>
    counts.reduce((sum, count, index) => sum + (count - (counts[index - 1] ?? 0)) ** 2, 0);
  return Math.max(steps(rows), steps(columns));
}
