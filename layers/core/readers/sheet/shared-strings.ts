import type { Warnings } from '../../model/warnings.js';
import type { RichText } from './cells.js';

const TEXTS_IN_A_PAGE = 1024;

/**
 * A workbook's table of texts, which must stay in memory while its sheets stream past. A full page of them is packed
 * into one buffer: a million strings on the heap would cost several times their size.
 */
export class SharedStrings {
  readonly #pages: { bytes: Buffer; ends: Uint32Array }[] = [];
  #open: string[] = [];
  readonly #rich = new Map<number, RichText>();

  constructor(private readonly warnings: Warnings) {}

  add(text: string | RichText): void {
    if (typeof text !== 'string') this.#rich.set(this.#pages.length * TEXTS_IN_A_PAGE + this.#open.length, text);
    if (this.#open.push(typeof text === 'string' ? text : '') < TEXTS_IN_A_PAGE) return;
    const ends = new Uint32Array(TEXTS_IN_A_PAGE);
    const bytes = Buffer.allocUnsafeSlow(this.#open.reduce((sum, one) => sum + Buffer.byteLength(one), 0));
    for (const [index, one] of this.#open.entries()) {
      const start = ends[index - 1] ?? 0;
      ends[index] = start + bytes.write(one, start);
    }
    this.#pages.push({ bytes, ends });
    this.#open = [];
  }

  at(index: number): string | RichText {
    const [page, place] = [Math.floor(index / TEXTS_IN_A_PAGE), index % TEXTS_IN_A_PAGE];
    const packed = this.#pages[page];
    const plain =
      page === this.#pages.length
        ? this.#open[place]
        : packed?.bytes.toString('utf8', packed.ends[place - 1] ?? 0, packed.ends[place]);
    if (plain === undefined)
      this.warnings.add('damaged-part', "A cell's text is missing from the workbook's table of texts.");
    return this.#rich.get(index) ?? plain ?? '';
  }
}
