import { elements, numberOf, type XmlElement } from '../../bytes/xml.js';
import type { Warnings } from '../../model/warnings.js';
import { LIST_LEVELS, ListCounter, type ListInstance, type ListLevel, type ListPlace } from '../flow/lists.js';

/** By how the format's first number looks. */
const FORMATS = new Map(
  Object.entries({
    '': 'none',
    1: 'decimal',
    '01': 'decimalZero',
    a: 'lowerAlphabetic',
    A: 'upperAlphabetic',
    i: 'lowerRoman',
    I: 'upperRoman',
    '1st': 'ordinal',
    One: 'cardinalText',
    First: 'ordinalText',
    '１': 'decimalFullWidth',
    '①': 'decimalEnclosedCircle',
    一: 'chineseCounting',
    壹: 'chineseLegalSimplified',
    甲: 'ideographTraditional',
    子: 'ideographZodiac',
    ア: 'aiueoFullWidth',
    イ: 'irohaFullWidth',
    가: 'ganada',
    ㄱ: 'chosung',
    а: 'russianLower',
    А: 'russianUpper',
    α: 'lowerGreek',
    Α: 'upperGreek',
    א: 'hebrew2',
    أ: 'arabicAlpha',
    '١': 'arabicIndic',
    '१': 'hindiNumbers',
  }),
);

const BULLET: ListLevel = { format: 'bullet', template: '•', start: 1 };

/** A list as the text has it: which count it shares, and how it looks. */
export interface OdfList {
  count: string;
  style: XmlElement | undefined;
}

export class OdfLists {
  readonly #counter: ListCounter;
  readonly #instances = new Map<string, ListInstance>();
  readonly #styles = new Map<XmlElement | undefined, { number: number; levels: ListLevel[] }>();
  readonly #countById = new Map<string | undefined, string>();
  readonly #lastCount = new Map<XmlElement | undefined, string>();
  #opened = 0;

  constructor(warnings: Warnings) {
    this.#counter = new ListCounter((key) => this.#instances.get(key), warnings);
  }

  /** For a list that is in no other. It counts from the start unless it says that it goes on from one before. */
  open({ attributes }: XmlElement, style: XmlElement | undefined): OdfList {
    const previous = attributes['text:continue-numbering'] === 'true' ? this.#lastCount.get(style) : undefined;
    const count = this.#countById.get(attributes['text:continue-list']) ?? previous ?? String(++this.#opened);
    this.#countById.set(attributes['xml:id'] ?? '', count);
    this.#lastCount.set(style, count);
    return { count, style };
  }

  /** `level` is from 0. `isCounted` is false for a paragraph that is in the list and has no label. */
  next({ count, style }: OdfList, level: number, isCounted: boolean, value?: number): ListPlace | undefined {
    const known = this.#styles.get(style) ?? { number: this.#styles.size, levels: levelsOf(style) };
    this.#styles.set(style, known);
    const key = `${count} ${known.number}`;
    if (!this.#instances.has(key))
      this.#instances.set(key, { levels: known.levels, definition: count, restarts: new Set() });
    const place = isCounted
      ? this.#counter.next(key, Math.min(level, LIST_LEVELS - 1), value)
      : { label: '', ordered: false };
    return place && { ...place, level, listId: count };
  }
}

function levelsOf(style: XmlElement | undefined): ListLevel[] {
  return Array.from({ length: LIST_LEVELS }, (_, index) => {
    const level = elements(style).find(({ attributes }) => Number(attributes['text:level']) === index + 1);
    const {
      'style:num-prefix': prefix = '',
      'style:num-suffix': suffix = '',
      'style:num-format': written = '',
      ...more
    } = level?.attributes ?? {};
    if (style?.name !== 'text:outline-style' && level?.name !== 'text:list-level-style-number') {
      return { ...BULLET, template: more['text:bullet-char'] ?? BULLET.template };
    }
    const format = FORMATS.get(written.split(',')[0] ?? '') ?? 'unknown';
    const shown = Math.min(index + 1, numberOf(more['text:display-levels']) ?? 1);
    const numbers = Array.from({ length: shown }, (__, place) => `%${index + 2 - shown + place}`).join('.');
    return {
      format: more['style:num-letter-sync'] === 'true' ? format.replace('Alphabetic', 'Letter') : format,
      template:
        more['loext:num-list-format']?.replace(/(%\d+)%/g, '$1') ??
        prefix + (format === 'none' ? '' : numbers) + suffix,
      start: numberOf(more['text:start-value']) ?? 1,
    };
  });
}
