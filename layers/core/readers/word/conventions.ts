// Values that DOCX, DOC and RTF share.
import { BLACK, blended, WHITE } from '../../model/colors.js';
import { localDate } from '../../model/metadata.js';

/** Word's sixteen colours by name, in the order of their numbers from 1. */
const PALETTE = Object.entries({
  black: '#000000',
  blue: '#0000ff',
  cyan: '#00ffff',
  green: '#00ff00',
  magenta: '#ff00ff',
  red: '#ff0000',
  yellow: '#ffff00',
  white: '#ffffff',
  darkblue: '#000080',
  darkcyan: '#008080',
  darkgreen: '#008000',
  darkmagenta: '#800080',
  darkred: '#800000',
  darkyellow: '#808000',
  darkgray: '#808080',
  lightgray: '#c0c0c0',
});

export function paletteColor(nameOrNumber: string | number): string | undefined {
  if (typeof nameOrNumber === 'number') return PALETTE[nameOrNumber - 1]?.[1];
  return PALETTE.find(([name]) => name === nameOrNumber.toLowerCase().replace('-', ''))?.[1];
}

/** A shading is a pattern that covers `share` of a fill. Nothing where it leaves the page as it is. */
export function shadingColor(pattern: string | undefined, share: number, fill: string | undefined): string | undefined {
  const color = share > 0 ? blended(pattern ?? BLACK, Math.min(share, 1), fill ?? WHITE) : fill;
  return color === WHITE ? undefined : color;
}

/** A DTTM ([MS-DOC] 2.9.65). */
export function packedDate(bits: number): string | undefined {
  return localDate(
    1900 + ((bits >>> 20) & 0x1ff),
    (bits >>> 16) & 0xf,
    (bits >>> 11) & 0x1f,
    (bits >>> 6) & 0x1f,
    bits & 0x3f,
  );
}

/** In a list's label, DOC and RTF have the characters 0 to 8 for the numbers of the levels. */
export function templateOfLevelText(text: string): string {
  return text.replace(/[\0-\x08]/g, (level) => `%${level.charCodeAt(0) + 1}`);
}

export const NON_BREAKING_HYPHEN = '\u2011';
