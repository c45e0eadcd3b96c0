import { WHITE, withLightness } from '../../model/colors.js';
import type { Theme } from '../office/drawing/theme.js';

const BRIGHT = '000000 ffffff ff0000 00ff00 0000ff ffff00 ff00ff 00ffff';

/** Excel's indexed colours, of which a workbook may replace all but the first eight. */
export const USUAL_PALETTE = `${BRIGHT} ${BRIGHT}
  800000 008000 000080 808000 800080 008080 c0c0c0 808080 9999ff 993366 ffffcc ccffff 660066 ff8080 0066cc ccccff
  000080 ff00ff ffff00 00ffff 800080 800000 008080 0000ff 00ccff ccffff ccffcc ffff99 99ccff ff99cc cc99ff ffcc99
  3366ff 33cccc 99cc00 ffcc00 ff9900 ff6600 666699 969696 003366 339966 003300 333300 993300 993366 333399 333333`
  .split(/\s+/)
  .map((digits) => `#${digits}`);

const THEME_COLORS = 'lt1 dk1 lt2 dk2 accent1 accent2 accent3 accent4 accent5 accent6 hlink folHlink'.split(' ');

export function themeColor(theme: Theme, index: number): string | undefined {
  return theme.namedColor(THEME_COLORS[index] ?? '');
}

/** From -1, which is black, to 1, which is white. */
export function tinted(color: string | undefined, tint: number): string | undefined {
  if (!color || !tint) return color;
  return withLightness(color, (lightness) => (tint < 0 ? lightness * (1 + tint) : lightness * (1 - tint) + tint));
}

/** White is how authors hide the grid, and no colour. */
export function fillColor(color: string | undefined): string | undefined {
  return color === WHITE ? undefined : color;
}
