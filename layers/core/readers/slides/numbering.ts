import type { Warnings } from '../../model/warnings.js';
import type { ListPlace } from '../flow/lists.js';
import { formatNumber } from '../flow/number-formats.js';

/** By how the names of DrawingML's schemes begin, such as "romanLcParenR". */
const FORMATS = Object.entries({
  alphaLc: 'lowerLetter',
  alphaUc: 'upperLetter',
  romanLc: 'lowerRoman',
  romanUc: 'upperRoman',
  circleNum: 'decimalEnclosedCircle',
  arabicDb: 'decimalFullWidth',
  arabic1: 'arabicAlpha',
  arabic2: 'arabicAbjad',
  hebrew2: 'hebrew2',
  ea1: 'chineseCounting',
  thaiAlpha: 'thaiLetters',
  thaiNum: 'thaiNumbers',
  hindiNum: 'hindiNumbers',
  hindiAlpha: 'unknown',
});

/** Labels the paragraphs of one text box. A count ends at any paragraph of its level, or an outer one, that differs. */
export class SlideNumbering {
  readonly #open: ({ key: string; value: number } | undefined)[] = [];

  constructor(private readonly warnings: Warnings) {}

  numbered(level: number, scheme: string, start: number): ListPlace {
    const key = `${scheme} ${start}`;
    const previous = this.#open[level];
    const value = previous?.key === key ? previous.value + 1 : start;
    this.#open.splice(level);
    this.#open[level] = { key, value };
    const format = FORMATS.find(([beginning]) => scheme.startsWith(beginning))?.[1] ?? 'decimal';
    const [before, after] = punctuationOf(scheme);
    return { label: before + formatNumber(format, value, this.warnings) + after, level, ordered: true, listId: key };
  }

  unnumbered(level: number, bullet: string | undefined): ListPlace | undefined {
    this.#open.splice(level);
    return bullet ? { label: bullet, level, ordered: false, listId: '' } : undefined;
  }
}

function punctuationOf(scheme: string): [before: string, after: string] {
  if (scheme.endsWith('ParenBoth')) return ['(', ')'];
  if (scheme.endsWith('ParenR')) return ['', ')'];
  if (scheme.endsWith('Minus')) return ['', '-'];
  return ['', scheme.endsWith('Plain') ? '' : '.'];
}
