// From PDFium's numbers for characters to text.
import { RIGHT_TO_LEFT } from '../layout/scripts.js';

const LETTER_AND_MARKS = /^\p{L}\p{M}+$/u;
/** The letters of each Arabic ligature that has a character of its own. */
const LIGATURES = new Set(
  Array.from({ length: 0xff00 - 0xfc00 }, (_, index) => String.fromCharCode(0xfc00 + index).normalize('NFKC')),
);
const SPACE = 0x20;
export const UNKNOWN = '\ufffd';
const LAST_CODE_POINT = 0x10ffff;
const BLANK = /^[\s\u200b\ufeff]$/;

/** Adds the next character that one glyph stands for. */
export function withCharacter(text: string, character: string): string {
  const whole = text + character;
  // Word maps each of its mathematical letters to two.
  if (!RIGHT_TO_LEFT.test(character)) return whole.replace(/^([\u{1d400}-\u{1d7ff}])\1$/u, '$1');
  // PDFium reverses right-to-left text letter by letter, also inside a ligature, but not those that it takes apart itself.
  const isTakenApart = LETTER_AND_MARKS.test(whole) || (LIGATURES.has(whole) && !LIGATURES.has(character + text));
  return isTakenApart ? whole : character + text;
}

export function characterOf(code: number): string {
  return code > SPACE && code <= LAST_CODE_POINT ? String.fromCodePoint(code) : UNKNOWN;
}

export function isBlank(code: number, text: string): boolean {
  return code === SPACE || code === 0x09 || code === 0x0a || code === 0x0d || (code > 0x7f && BLANK.test(text));
}
