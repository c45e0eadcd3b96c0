// Finds the words of pages that were drawn from a document in that document's text, which has them in another order.
import type { Span } from '../../model/view-format.js';
import type { Word } from './words.js';

/** In letters, around the last match. Text so short that it may stand anywhere is sought only close by. */
const [NEAR, FAR] = [60, 40_000];
const [SHORT, TELLING] = [4, 12];
/** Lines are broken at them, and add them. */
const IGNORED = /[\s\p{Cf}\u2010\u2011-]/u;

function keyOf(character: string): string {
  if (character > ' ' && character < '\x7f') return character === '-' ? '' : character.toLowerCase();
  return IGNORED.test(character) ? '' : character.normalize('NFKD').toLowerCase();
}

export class Alignment {
  /** The text without spaces, case or ligatures, and where each of its letters is in the text. */
  readonly #keys: string;
  readonly #offsets: number[] = [];
  readonly #isTaken: Uint8Array;
  #reached = 0;

  /** The text starts at `offset`. With `isOnePage`, any of it is close by. */
  constructor(
    private readonly text: string,
    private readonly offset: number,
    private readonly isOnePage: boolean,
  ) {
    const keys = text.split('').map(keyOf);
    for (const [index, key] of keys.entries()) for (let unit = 0; unit < key.length; unit++) this.#offsets.push(index);
    this.#keys = keys.join('');
    this.#isTaken = new Uint8Array(this.#keys.length);
  }

  /** Gives each word of a line that it finds its offset, and the spelling of the text. */
  place(line: Word[]): void {
    const keys = line.map(({ text }) => text.split('').map(keyOf).join(''));
    const isBroken = /[-\u00ad\u2010]$/.test(line.at(-1)?.text ?? '');
    const find = (first: number, count: number) => {
      const isToEnd = first + count === line.length;
      return this.#find(keys.slice(first, first + count).join(''), isToEnd && first === 0, isToEnd && isBroken);
    };
    for (let first = 0; first < line.length; ) {
      let count = line.length - first;
      let at = find(first, count);
      // The cells of a row, or a bullet and its item, are one line. So take as many words as go together.
      for (let more = 1; at === undefined && more < count; more++)
        if (find(first, more + 1) === undefined) [count, at] = [more, find(first, more)];
      for (let index = first; at !== undefined && index < first + count; index++)
        at = this.#take(line[index] as Word, at, keys[index]?.length ?? 0);
      first += count;
    }
  }

  #take(word: Word, at: number, length: number): number {
    if (length === 0) return at;
    const [start, end] = this.#spanOf(at, length);
    word.start = this.offset + start;
    word.text = this.text.slice(start, end);
    this.#isTaken.fill(1, at, at + length);
    this.#reached = at + length;
    return this.#reached;
  }

  #spanOf(at: number, length: number): Span {
    return [this.#offsets[at] as number, (this.#offsets[at + length - 1] as number) + 1];
  }

  /** With `isBroken`, it ends at a hyphen, and so perhaps inside a word. */
  #find(key: string, isWholeLine: boolean, isBroken: boolean): number | undefined {
    if (!key) return undefined;
    const reached = this.#reached;
    const isFree = (at: number) => {
      const [start, end] = this.#spanOf(at, key.length);
      const cutsWord = (at !== reached && this.#isInWord(start)) || (!isBroken && this.#isInWord(end));
      return !this.#isTaken[at] && !this.#isTaken[at + key.length - 1] && (key.length >= TELLING || !cutsWord);
    };
    const near = this.#search(key, reached, reached + NEAR, isFree);
    if (near !== undefined || (key.length < SHORT && !this.isOnePage)) return near;
    const far = this.#search(key, reached, reached + FAR, isFree) ?? this.#search(key, reached - FAR, reached, isFree);
    // A running head is on every page, and once in the text.
    const mayRepeat = isWholeLine && key.length >= TELLING;
    return far ?? (mayRepeat ? this.#search(key, 0, this.#keys.length, () => true) : undefined);
  }

  #search(key: string, from: number, to: number, accepts: (at: number) => boolean): number | undefined {
    const start = Math.max(0, from);
    const stretch = this.#keys.slice(start, to + key.length);
    for (let at = stretch.indexOf(key); at >= 0; at = stretch.indexOf(key, at + 1))
      if (accepts(start + at)) return start + at;
    return undefined;
  }

  #isInWord(offset: number): boolean {
    return /^[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}\d]{2}$/u.test(
      this.text.slice(Math.max(0, offset - 1), offset + 1),
    );
  }
}
