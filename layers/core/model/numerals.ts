const ROMAN_DIGITS = [
  ['m', 1000],
  ['cm', 900],
  ['d', 500],
  ['cd', 400],
  ['c', 100],
  ['xc', 90],
  ['l', 50],
  ['xl', 40],
  ['x', 10],
  ['ix', 9],
  ['v', 5],
  ['iv', 4],
  ['i', 1],
] as const;

const LARGEST_ROMAN = 3999;
const LETTERS = 26;

/** In lower case. Numbers that Roman numerals cannot show stay decimal. */
export function roman(value: number): string {
  if (value < 1 || value > LARGEST_ROMAN) return String(value);
  let rest = value;
  let numeral = '';
  for (const [digits, worth] of ROMAN_DIGITS) {
    numeral += digits.repeat(Math.floor(rest / worth));
    rest %= worth;
  }
  return numeral;
}

function letter(index: number): string {
  return String.fromCharCode('a'.charCodeAt(0) + (index % LETTERS));
}

/** z, aa, ab, ac: as browsers count. */
export function positionalLetters(value: number): string {
  if (value < 1) return String(value);
  return (value > LETTERS ? positionalLetters(Math.floor((value - 1) / LETTERS)) : '') + letter(value - 1);
}

/** z, aa, bb, cc: as Word counts. */
export function repeatedLetters(value: number): string {
  return value < 1 || value > LETTERS * 30 ? String(value) : letter(value - 1).repeat(Math.ceil(value / LETTERS));
}
