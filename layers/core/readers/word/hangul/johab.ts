// The 16-bit characters of Hangul 3: syllables by their three letters, and the rest by their place in KS X 1001.
import { decode } from '../../../bytes/encodings.js';

const SYLLABLES = 0x8000;
const HANJA = { first: 0x4000, count: 4888, firstRow: 0xca };
const SYMBOLS = { first: 0x3400, end: 0x3800, inARow: 96 };
const FIRST_CELL = 0xa1;
/** The codes of the 21 vowels and of the 28 finals, in Unicode's order. The first final is "none". */
const VOWELS = [3, 4, 5, 6, 7, 10, 11, 12, 13, 14, 15, 18, 19, 20, 21, 22, 23, 26, 27, 28, 29];
const FINALS = Array.from({ length: 29 }, (_, index) => index + 1).filter((code) => code !== 18);
const INITIALS = 'ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ';

const fromKs = (row: number, cell: number) => decode(Buffer.of(row, cell), 'euc-kr');

/** U+FFFD for the program's own symbols, and for old letters. */
export function johabCharacter(code: number): string {
  if (code < 0x7f || (code >= 0xa0 && code <= 0xff)) return String.fromCharCode(code);
  if (code >= SYLLABLES) {
    const [initial, vowel, final] = [
      ((code >> 10) & 31) - 2,
      VOWELS.indexOf((code >> 5) & 31),
      FINALS.indexOf(code & 31),
    ];
    if (INITIALS[initial] && vowel >= 0 && final >= 0)
      return String.fromCharCode(0xac00 + (initial * 21 + vowel) * 28 + final);
    if (final !== 0) return '\ufffd';
    return vowel < 0 ? (INITIALS[initial] ?? '\ufffd') : String.fromCharCode(0x314f + vowel);
  }
  const [hanja, symbol] = [code - HANJA.first, code - SYMBOLS.first];
  if (hanja >= 0 && hanja < HANJA.count)
    return fromKs(HANJA.firstRow + Math.floor(hanja / 94), FIRST_CELL + (hanja % 94));
  if (symbol < 0 || code >= SYMBOLS.end) return '\ufffd';
  return fromKs(FIRST_CELL + Math.floor(symbol / SYMBOLS.inARow), FIRST_CELL - 1 + (symbol % SYMBOLS.inARow));
}
