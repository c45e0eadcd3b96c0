import { repeatedLetters, roman } from '../../model/numerals.js';

const ORDINALS = new Intl.PluralRules('en', { type: 'ordinal' });
const ORDINAL_SUFFIXES: Record<string, string> = { one: 'st', two: 'nd', few: 'rd' };
const CIRCLED_ONE = 0x2460;

/** By the names of ECMA-376, 17.18.59. */
export const numberFormats = new Map<string, (value: number) => string>([
  ['decimal', String],
  ['decimalZero', (value) => String(value).padStart(2, '0')],
  [
    'decimalEnclosedCircle',
    (value) => (value >= 1 && value <= 20 ? String.fromCharCode(CIRCLED_ONE + value - 1) : String(value)),
  ],
  ['lowerLetter', repeatedLetters],
  ['upperLetter', (value) => repeatedLetters(value).toUpperCase()],
  ['lowerRoman', roman],
  ['upperRoman', (value) => roman(value).toUpperCase()],
  ['ordinal', (value) => `${value}${ORDINAL_SUFFIXES[ORDINALS.select(value)] ?? 'th'}`],
  ['none', () => ''],
  ['bullet', () => ''],
]);
