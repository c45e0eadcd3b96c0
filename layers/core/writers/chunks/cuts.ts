// Where running text is best cut.

/** From the best to the worst. Each matches up to the place of the cut. */
const BREAKS = [/\n\s*\n/g, /[.!?…]["'”’)\]]*\s+(?=\P{Ll})|[。！？]/gu, /\n/g, /[,;:]\s|[、，；]/g, /\s/g];

/** Not inside a surrogate pair, nor before a combining mark. */
function isBetweenCharacters(text: string, index: number): boolean {
  return !/[\udc00-\udfff]|\p{M}|\u200d/u.test(text.charAt(index));
}

/** How much of `text` to take, of at most `room` units. 0 if it would have to be cut inside a word, unless `mustCut`. */
export function lengthToTake(text: string, room: number, mustCut: boolean): number {
  const window = text.slice(0, room + 1);
  for (const pattern of BREAKS) {
    const ends = [...window.matchAll(pattern)].map(({ index, 0: found }) => index + found.trimEnd().length);
    const last = ends.findLast((end) => end <= room) ?? 0;
    if (last > room / 2 || (last > 0 && pattern === BREAKS.at(-1))) return last;
  }
  if (!mustCut) return 0;
  for (let length = room; length > room / 2; length--) if (isBetweenCharacters(text, length)) return length;
  return /[\udc00-\udfff]/.test(text.charAt(room)) ? room - 1 : room;
}

/** How much of the end of `text` to say again, of at most `room` units: whole sentences, or else whole words. */
export function lengthToRepeat(text: string, room: number): number {
  if (text.length <= room) return text.length;
  const window = text.slice(-room - 1);
  for (const pattern of BREAKS) {
    const [first] = window.matchAll(pattern);
    const length = first ? window.length - first.index - first[0].length : 0;
    if (length > room / 3 || (length > 0 && pattern === BREAKS.at(-1))) return length;
  }
  // Chinese and Japanese have no spaces.
  return /[\u3040-\u9fff]/.test(window.charAt(1)) ? room : 0;
}
