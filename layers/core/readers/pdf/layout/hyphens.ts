import type { Settings } from '../../../model/options.js';

const WORD = /\p{L}+(?:-\p{L}+)*/gu;

/** First halves that English seldom joins to the next word without a hyphen. */
const OPENS_COMPOUNDS =
  /^(self|non|well|half|high|low|long|short|cross|one|two|three|four|five|seven|eight|nine|twenty|thirty|forty|fifty)$/;

/** Judges hyphens at line ends by the words that the page has elsewhere. */
export class Hyphenation {
  #known: Set<string> | undefined;

  constructor(
    private readonly lines: string[],
    private readonly mode: Settings['pdf']['hyphens'] = 'join',
  ) {}

  /** Whether `line` ends in a hyphen that goes when `next` is joined to it. */
  dropsHyphen(line: string, next: string): boolean {
    if (this.mode === 'keep' || !/\S[-‐\u00ad]$/.test(line)) return false;
    return this.mode === 'remove' || line.endsWith('\u00ad') || this.breaksWord(line.replace(/‐$/, '-'), next);
  }

  get #words(): Set<string> {
    const unbroken = () =>
      this.lines
        .join('\n')
        .toLowerCase()
        .replace(/\p{L}{1,40}-\n\p{L}+/gu, ' ');
    this.#known ??= new Set(unbroken().match(WORD));
    return this.#known;
  }

  /** Whether the hyphen that ends `line` only breaks a word, and is not part of a compound such as "three-week". */
  breaksWord(line: string, next: string): boolean {
    const head = /[\p{L}-]*\p{Ll}(?=-$)/u.exec(line.slice(-60))?.[0].toLowerCase();
    const tail = /^\p{Ll}[\p{L}-]*/u.exec(next)?.[0];
    // A typesetter adds none to an address, or to a code with digits in it.
    if (/(\d\p{L}*|(:\/\/|www\.)\S*)-$/u.test(line.slice(-200))) return false;
    if (!head || !tail || this.#words.has(`${head}-${tail}`)) return false;
    if (this.#words.has(head + tail)) return true;
    const areBothWords = head.length > 2 && this.#words.has(head) && this.#words.has(tail);
    return !areBothWords && !OPENS_COMPOUNDS.test(head) && !head.includes('-') && !tail.includes('-');
  }
}
