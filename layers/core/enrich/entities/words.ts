// Finds any number of words and phrases in one pass. Each word of the text is hashed as it is read, and asked of a table
// small enough for the processor's cache, so the time hardly depends on how many are sought.
import type { Match } from './entity.js';

const [SIGN, LETTER, DIGIT, SPACE] = [0, 1, 2, 3];
const [IS_TERM, STARTS_TERM] = [1, 2];
const SLOTS_FOR_AN_ENTRY = 32;
const HASH_START = 0x811c9dc5 | 0;
const HASH_PRIME = 0x01000193;
const SCATTER = 0x9e3779b1 | 0;

/** These scripts put no spaces between words, or none before endings, so a word may end at any character. */
const UNSPACED = /[\p{sc=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Hang}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmr}\p{sc=Mymr}]/u;
const PLAIN_FORMS: Record<string, string> = { '\u2019': "'", '\u2010': '-', '\u2011': '-' };

let kindTable: Uint8Array | undefined;
const foldTables = new Map<boolean, Uint16Array>();

function kinds(): Uint8Array {
  kindTable ??= new Uint8Array(0x10000).map((_, code) => {
    const character = String.fromCharCode(code);
    if (/\s/.test(character)) return SPACE;
    if (UNSPACED.test(character)) return SIGN;
    if (/[\p{L}\p{M}]/u.test(character)) return LETTER;
    return /\p{Nd}/u.test(character) ? DIGIT : SIGN;
  });
  return kindTable;
}

function folds(ignoreCase: boolean): Uint16Array {
  const fold = (_: number, code: number) => {
    const character = String.fromCharCode(code);
    if (kinds()[code] === SPACE) return 0x20;
    // By way of the capital, since Greek has two small sigmas.
    const upper = character.toUpperCase();
    const folded = ignoreCase ? (upper.length === 1 ? upper : character).toLowerCase() : character;
    return (PLAIN_FORMS[character] ?? folded).charCodeAt(0);
  };
  const table = foldTables.get(ignoreCase) ?? new Uint16Array(0x10000).map(fold);
  foldTables.set(ignoreCase, table);
  return table;
}

/** Whether a letter or digit lies on both sides of that place. */
function isInsideWord(text: string, index: number): boolean {
  const isWordly = (at: number) => [LETTER, DIGIT].includes(kinds()[text.charCodeAt(at)] ?? SIGN);
  return isWordly(index - 1) && isWordly(index);
}

export class WordIndex {
  readonly #kinds = kinds();
  readonly #folds: Uint16Array;
  readonly #values = new Map<string, string>();
  /** Two bits a slot. A bit that is set may be a collision, which `#values` settles. */
  readonly #flags: Uint8Array;
  /** Whether any term starts with a character. A list of names passes over most words by this alone. */
  readonly #initials = new Uint8Array(0x10000);
  readonly #shift: number;
  readonly #wholeWords: boolean;

  /** With `wholeWords`, "B2" is not found in "B2B". Without, a change between letters and digits ends a word too. */
  constructor(
    terms: Iterable<readonly [term: string, value: string]>,
    { ignoreCase, wholeWords }: { ignoreCase: boolean; wholeWords: boolean },
  ) {
    this.#wholeWords = wholeWords;
    this.#folds = folds(ignoreCase);
    for (const [term, value] of terms) {
      const forms = /[^\0-\x7f]/.test(term) ? [term.normalize('NFC'), term.normalize('NFD')] : [term];
      for (const form of forms) {
        const key = this.#folded(form.trim());
        if (!key || this.#values.has(key)) continue;
        this.#values.set(key, value);
        this.#initials[key.charCodeAt(0)] = 1;
      }
    }
    let entries = 0;
    for (const key of this.#values.keys()) this.#eachMark(key, () => entries++);
    const bits = Math.min(28, Math.max(12, Math.ceil(Math.log2(entries * SLOTS_FOR_AN_ENTRY))));
    this.#shift = 32 - bits;
    this.#flags = new Uint8Array(2 ** (bits - 2));
    const mark = (hash: number, flag: number) => {
      const slot = Math.imul(hash, SCATTER) >>> this.#shift;
      this.#flags[slot >>> 2] = (this.#flags[slot >>> 2] as number) | (flag << ((slot & 3) * 2));
    };
    for (const key of this.#values.keys()) this.#eachMark(key, mark);
  }

  /** Of those that start at one place, the longest. */
  find(text: string): Match[] {
    const [kindOf, fold, table, shift] = [this.#kinds, this.#folds, this.#flags, this.#shift];
    const initials = this.#initials;
    const matches: Match[] = [];
    for (let start = 0; start < text.length; ) {
      const first = text.charCodeAt(start);
      if (!initials[fold[first] as number]) {
        const kind = kindOf[first];
        start++;
        while (kind !== SIGN && start < text.length && kindOf[text.charCodeAt(start)] === kind) start++;
        continue;
      }
      let longest: Match | undefined;
      let firstEnd = 0;
      let hash = HASH_START;
      for (let end = start, flags = STARTS_TERM; flags & STARTS_TERM && end < text.length; ) {
        const kind = kindOf[text.charCodeAt(end)];
        hash = Math.imul(hash ^ (fold[text.charCodeAt(end++)] as number), HASH_PRIME);
        for (; kind !== SIGN && end < text.length; end++) {
          const code = text.charCodeAt(end);
          if (kindOf[code] !== kind) break;
          if (kind !== SPACE) hash = Math.imul(hash ^ (fold[code] as number), HASH_PRIME);
        }
        firstEnd ||= end;
        const slot = Math.imul(hash, SCATTER) >>> shift;
        flags = (table[slot >>> 2] as number) >> ((slot & 3) * 2);
        if (flags & IS_TERM) longest = this.#confirmed(text, start, end) ?? longest;
      }
      if (longest) matches.push(longest);
      start = longest ? longest.end : firstEnd;
    }
    return matches;
  }

  #confirmed(text: string, start: number, end: number): Match | undefined {
    const value = this.#values.get(this.#folded(text.slice(start, end)));
    if (value === undefined || (this.#wholeWords && (isInsideWord(text, start) || isInsideWord(text, end))))
      return undefined;
    return { start, end, value };
  }

  #folded(text: string): string {
    let isFolded = true;
    for (let index = 0; index < text.length; index++)
      isFolded &&= this.#folds[text.charCodeAt(index)] === text.charCodeAt(index);
    const fold = (unit: string) => String.fromCharCode(this.#folds[unit.charCodeAt(0)] as number);
    return (isFolded ? text : text.replace(/./gs, fold)).replace(/ {2,}/g, ' ');
  }

  /** Gives the hash at each place where `find` will ask. */
  #eachMark(key: string, mark: (hash: number, flag: number) => void): void {
    let hash = HASH_START;
    for (let index = 0; index < key.length; index++) {
      hash = Math.imul(hash ^ key.charCodeAt(index), HASH_PRIME);
      const kind = this.#kinds[key.charCodeAt(index)];
      if (index === key.length - 1) mark(hash, IS_TERM);
      else if (kind === SIGN || kind !== this.#kinds[key.charCodeAt(index + 1)]) mark(hash, STARTS_TERM);
    }
  }
}
