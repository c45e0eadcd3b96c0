// Charts and diagrams that are drawn, whose labels are neither tables nor headings.
import type { Graphics } from '../page-content.js';
import { around, clusters, heightOf, holds, holdsCentre, type Rect, touches, widthOf } from './geometry.js';
import { CAPTION } from './labels.js';
import type { Line } from './lines.js';

const PARTS_APART = 24;
const SMALLEST_SIDE = 40;
const MOST_PARTS = 3000;
const MOST_PICTURES = 100;

const isProse = ({ words }: Line) => words.length >= 8;

/** A chart may be a picture with only its labels as text. */
export function labelledPictures(pictures: Rect[], lines: Line[], page: Rect): Rect[] {
  return pictures.slice(0, MOST_PICTURES).filter((picture) => {
    const own = lines.filter((line) => holdsCentre(picture, line));
    return (
      widthOf(picture) < 0.8 * widthOf(page) &&
      own.length >= 5 &&
      own.every(({ words, face }) => words.length < 5 && !face.invisible)
    );
  });
}

export function figureAreas({ shapes, fills, rules }: Graphics, lines: Line[], page: Rect): Rect[] {
  const [prose, worded] = [lines.filter(isProse), lines.filter(({ text }) => /\p{L}{2}/u.test(text))];
  const isGround = (part: Rect) =>
    widthOf(part) > 0.9 * widthOf(page) || prose.filter((line) => holdsCentre(part, line)).length >= 2;
  // A bar has no words on it, though it may have its value.
  const isBar = (fill: Rect) => !worded.some((line) => holdsCentre(fill, line));
  const parts = [...shapes.slice(0, MOST_PARTS), ...fills.slice(0, MOST_PARTS).filter(isBar)].filter(
    (part) => Math.min(widthOf(part), heightOf(part)) > 1 && !isGround(part),
  );
  const areas = clusters(parts, PARTS_APART).flatMap((cluster) => {
    const drawn = around(cluster);
    const isLarge = (part: Rect) => Math.max(widthOf(part), heightOf(part)) > 16;
    if (!cluster.some(isLarge) && cluster.length < 10) return [];
    const axes = rules.filter(
      (rule) => touches(rule, drawn, 2) && widthOf(rule) < 0.9 * widthOf(page) && heightOf(rule) < 0.5 * heightOf(page),
    );
    return [{ ...around([drawn, ...axes]), count: cluster.length }];
  });
  return clusters(areas, 0)
    .map((cluster) => ({ ...around(cluster), count: cluster.reduce((sum, { count }) => sum + count, 0) }))
    .filter((area) => area.count >= 3 && Math.min(widthOf(area), heightOf(area)) > SMALLEST_SIDE && !isGround(area));
}

/** The lines that are a figure's labels: those in it, and the short ones around it. */
export function labelsOf(area: Rect, lines: Line[], bodySize: number): Line[] {
  const candidates = lines.filter((line) => !isProse(line) && !CAPTION.test(line.text));
  const labels = new Set(candidates.filter((line) => holds(area, line, 2)));
  for (const _ of ['values and ticks', 'titles of axes, and the legend']) {
    const reach = around([area, ...labels]);
    for (const line of candidates) {
      const isMinor = line.size < 0.95 * bodySize || !/\p{L}{3}/u.test(line.text);
      if (isMinor && touches(reach, line, 1.5 * line.size) && !/^(source|note)s?\b/i.test(line.text)) labels.add(line);
    }
  }
  return [...labels];
}
