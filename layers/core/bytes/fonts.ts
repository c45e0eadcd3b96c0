// The fonts that Docmill brings, since a Lambda has none. The build copies them out of their packages.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

export type FontStyle = 'Regular' | 'Bold' | 'Italic' | 'BoldItalic';

/** These have the measures of Arial, Times New Roman, Courier New, Calibri and Cambria, and all four styles. */
export const TEXT_FAMILIES = ['Arimo', 'Tinos', 'Cousine', 'Carlito', 'Caladea'] as const;

export type TextFamily = (typeof TEXT_FAMILIES)[number];

// biome-ignore format: a list
const SCRIPTS = [
  'Arabic', 'Armenian', 'Georgian', 'Devanagari', 'Bengali', 'Gurmukhi', 'Gujarati', 'Tamil', 'Telugu', 'Kannada', 'Malayalam',
  'Sinhala', 'Thai', 'Lao', 'Khmer', 'Myanmar', 'Ethiopic',
];

export const [HAN_FAMILY, HANGUL_FAMILY] = ['Noto Sans SC', 'Noto Sans KR'];

/** For the characters that a text family lacks, in the order in which they are tried. Each has one style. */
export const FALLBACK_FAMILIES = [
  HAN_FAMILY,
  HANGUL_FAMILY,
  ...SCRIPTS.map((script) => `Noto Sans ${script}`),
  'Noto Sans Symbols',
  'Noto Sans Symbols 2',
  'Noto Emoji',
];

const COVERED = [
  ...SCRIPTS,
  'Latin',
  'Greek',
  'Cyrillic',
  'Hebrew',
  'Hiragana',
  'Katakana',
  'Bopomofo',
  'Hangul',
  'Common',
];

/** Han characters beyond the basic plane are rare, and left out of the font. */
export const LETTER_WITHOUT_FONT = new RegExp(
  `(?![${COVERED.map((script) => `\\p{sc=${script}}`).join('')}\\u0370-\\u03ff\\u3000-\\u9fff\\uf900-\\ufaff])\\p{L}`,
  'u',
);

export const fontsFolder = join(dirname(createRequire(import.meta.url).resolve('#package')), 'dist/layers/core/fonts');

export function fontPath(family: string, style: FontStyle = 'Regular'): string {
  return join(fontsFolder, `${family.replaceAll(' ', '')}-${style}.ttf`);
}

export function fontStyle(bold: boolean, italic: boolean): FontStyle {
  return bold ? (italic ? 'BoldItalic' : 'Bold') : italic ? 'Italic' : 'Regular';
}
