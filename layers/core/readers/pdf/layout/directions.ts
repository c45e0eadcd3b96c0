import type { Glyph } from '../page-content.js';
import { turning } from './geometry.js';
import { grouped } from './grouping.js';
import { UNSPACED } from './scripts.js';

const DOWNWARDS = 90;

/** The glyphs of each direction of writing, in coordinates in which that runs from left to right. */
export function byDirection(glyphs: Glyph[]): Map<number, Glyph[]> {
  const oriented = withColumnsTurned(glyphs);
  if (oriented.every(({ angle }) => angle === 0)) return new Map([[0, oriented]]);
  const groups = grouped(oriented, ({ angle }) => angle);
  for (const [angle, group] of groups) {
    const turn = turning(angle);
    const moved = group.map((glyph) => {
      const [x, y] = turn(glyph.x, glyph.y);
      return { ...glyph, x, y };
    });
    groups.set(angle, moved);
  }
  return groups;
}

export function hasVerticalText(glyphs: Glyph[]): boolean {
  return withColumnsTurned(glyphs).some(({ angle }) => angle % 180 === DOWNWARDS);
}

/** Vertical writing has upright glyphs, each under the last. It is read as if it were turned text. */
function withColumnsTurned(glyphs: Glyph[]): Glyph[] {
  if (!glyphs.some(({ text }) => text.charCodeAt(0) >= 0x2e80 && UNSPACED.test(text))) return glyphs;
  const step = (from: Glyph | undefined, to: Glyph | undefined) => {
    if (!from || !to || from.angle !== 0 || to.angle !== 0) return 'far';
    const [across, down] = [(to.x - from.x) / from.size, (to.y - from.y) / from.size];
    if (Math.abs(down) < 0.3 && across > 0 && across < 3) return 'beside';
    return Math.abs(across) < 0.7 && down > 0.3 && down < 1.6 && UNSPACED.test(from.text + to.text) ? 'under' : 'far';
  };
  return glyphs.map((glyph, index) => {
    const steps = [step(glyphs[index - 1], glyph), step(glyph, glyphs[index + 1])];
    const further =
      steps[0] === 'under' ? step(glyphs[index - 2], glyphs[index - 1]) : step(glyphs[index + 1], glyphs[index + 2]);
    if (!steps.includes('under') || steps.includes('beside') || further === 'beside') return glyph;
    return {
      ...glyph,
      angle: DOWNWARDS,
      x: glyph.x + 0.2 * glyph.size,
      y: glyph.y - 0.88 * glyph.size,
      advance: glyph.size,
    };
  });
}
