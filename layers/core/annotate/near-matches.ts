// Finds a phrase in text that OCR, or a font without a map, may have got slightly wrong.
import type { Match } from '../enrich/entities/entity.js';
import { type Folded, folded, unfolded } from './plain-letters.js';

/** One letter in so many may be wrong, missing or extra. */
const LETTERS_FOR_A_FAULT = 8;
/** Anything shorter would be found in every other word. */
const SHORTEST = 5;
const LOOK_ALIKES: Record<string, string> = { '0': 'o', '1': 'l', i: 'l', '|': 'l', '!': 'l', '5': 's', '8': 'b' };

/** Its letters and digits alone, and where each is in the folded text. */
function skeletonOf({ text }: Folded): { letters: string[]; places: number[] } {
  const found = [...text.matchAll(/[\p{L}\p{N}|!]/gu)];
  const letters = found.map(([letter]) => LOOK_ALIKES[letter.toLowerCase()] ?? letter.toLowerCase());
  return { letters, places: found.map(({ index }) => index) };
}

/** By the table of edit distances, in which a match may start anywhere. */
export function nearMatches(text: string, phrase: string): Match[] {
  const { letters: sought } = skeletonOf(folded(phrase));
  if (sought.length < SHORTEST) return [];
  const plain = folded(text);
  const { letters, places } = skeletonOf(plain);
  // A number with one other digit is another number.
  const mostFaults = Math.floor((phrase.match(/\p{L}/gu)?.length ?? 0) / LETTERS_FOR_A_FAULT);
  const found: { first: number; last: number; faults: number }[] = [];
  let column = [0, ...sought].map((_, faults) => ({ faults, first: 0 }));
  for (const [last, letter] of letters.entries()) {
    const next = [{ faults: 0, first: last + 1 }];
    for (const [row, wanted] of sought.entries()) {
      const [diagonal, left, above] = [column[row], column[row + 1], next[row]] as [Step, Step, Step];
      const best = [left, above].reduce(
        (least, way) => (way.faults + 1 < least.faults ? { ...way, faults: way.faults + 1 } : least),
        { first: diagonal.first, faults: diagonal.faults + Number(letter !== wanted) },
      );
      next.push(best);
    }
    column = next;
    const { first, faults } = next.at(-1) as Step;
    const before = found.at(-1);
    if (faults > mostFaults) continue;
    if (!before || first > before.last) found.push({ first, last, faults });
    // Of two that are as good, the longer, if it ends in the same word.
    else if (faults < before.faults + Number(places[last] === (places[before.last] as number) + 1))
      Object.assign(before, { last, faults });
  }
  return found.map(({ first, last }) => unfolded(plain, places[first] as number, (places[last] as number) + 1));
}

interface Step {
  faults: number;
  /** Where the cheapest way to it starts. */
  first: number;
}
