export interface Counts {
  /** UTF-16 units, as offsets are. */
  characters: number;
  words: number;
  lines: number;
}

/** Scripts without spaces count a word for each character, as word processors do. */
const IDEOGRAPH = '\\u3041-\\u30fa\\u3400-\\u9fff\\u{20000}-\\u{3134f}';
const WORD = new RegExp(`[${IDEOGRAPH}]|[\\p{L}\\p{N}][^\\s${IDEOGRAPH}]*`, 'gu');
const WORD_GOES_ON = new RegExp(`[^\\s${IDEOGRAPH}]*`, 'uy');
const IS_IDEOGRAPH = new RegExp(`^[${IDEOGRAPH}]`, 'u');

/** Counts a text that arrives in chunks, cut anywhere but inside a character. */
export class Counter {
  readonly counts: Counts = { characters: 0, words: 0, lines: 0 };
  #insideWord = false;

  add(chunk: string): void {
    this.counts.characters += chunk.length;
    for (let index = chunk.indexOf('\n'); index >= 0; index = chunk.indexOf('\n', index + 1)) this.counts.lines++;
    WORD_GOES_ON.lastIndex = 0;
    WORD.lastIndex = this.#insideWord && WORD_GOES_ON.test(chunk) ? WORD_GOES_ON.lastIndex : 0;
    this.#insideWord &&= WORD.lastIndex === chunk.length;
    for (let match = WORD.exec(chunk); match; match = WORD.exec(chunk)) {
      this.counts.words++;
      this.#insideWord = WORD.lastIndex === chunk.length && !IS_IDEOGRAPH.test(match[0]);
    }
  }
}
