/** A year of two digits below this is in the 2000s. Counting from today would let a repeated run give another result. */
const CENTURY_PIVOT = 50;

export function fullYearOf(digits: string): number {
  const year = Number(digits);
  return digits.length === 2 ? year + (year < CENTURY_PIVOT ? 2000 : 1900) : year;
}
