// Text that lies beyond the page's edges, as the other half of a cropped spread does.
import { holdsPoint } from './layout/geometry.js';
import { grouped, stretches } from './layout/grouping.js';
import type { Glyph, PageContent } from './page-content.js';

/** A line that starts on the page and runs off it stays whole. */
export function splitAtEdges({ glyphs, width, height }: PageContent): { shown: Glyph[]; outside: Glyph[] } {
  const page = { left: -1, top: 0, right: width, bottom: height + 1 };
  const isShown = ({ x, y }: Glyph) => holdsPoint(page, x, y);
  if (glyphs.every(isShown)) return { shown: glyphs, outside: [] };
  const lines = stretches(
    glyphs,
    (glyph, previous) => Math.hypot(glyph.x - previous.x, glyph.y - previous.y) < previous.advance + previous.size,
  );
  return {
    shown: lines.filter((line) => line.some(isShown)).flat(),
    outside: lines.filter((line) => !line.some(isShown)).flat(),
  };
}

export function markHidden(glyphs: Glyph[]): void {
  for (const [face, own] of grouped(glyphs, (glyph) => glyph.face)) {
    const hidden = { ...face, invisible: true };
    for (const glyph of own) glyph.face = hidden;
  }
}

/** A damaged matrix costs a text its place, and no more: it is set along the top of the page. */
export function placeTheLost(glyphs: Glyph[]): void {
  const lost = glyphs.filter(({ x, y, advance, size, angle }) => !Number.isFinite(x + y + advance + size + angle));
  for (const [x, glyph] of lost.entries()) Object.assign(glyph, { x, y: 1, advance: 1, size: 1, angle: 0 });
}
