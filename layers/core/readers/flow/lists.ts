import type { Warnings } from '../../model/warnings.js';
import { formatNumber } from './number-formats.js';

export interface ListPlace {
  /** Empty for a paragraph that is in a list and shows no label. */
  label: string;
  level: number;
  ordered: boolean;
  listId: string;
}

export interface ListLevel {
  /** A name from ECMA-376, 17.18.59. */
  format: string;
  /** "%1.%2)", where each digit stands for the number of a level. For a bullet, the bullet. */
  template: string;
  start: number;
  /** Counting starts again after an item of this level, from 1, or an outer one. With 0 it never does. */
  restartAfter?: number | undefined;
  /** Shows every level's number in digits. */
  isLegal?: boolean | undefined;
}

export interface ListInstance {
  levels: (ListLevel | undefined)[];
  /** Lists of one definition share their count: that is how numbering goes on after an interruption. */
  definition: unknown;
  /** Levels that start again when this list first uses them. */
  restarts: Set<number>;
}

export const LIST_LEVELS = 9;

/** The count that Word keeps as it goes through the paragraphs. */
export class ListCounter {
  readonly #lists = new Map<string, ListInstance | undefined>();
  readonly #counters = new Map<unknown, (number | undefined)[]>();

  constructor(
    private readonly resolve: (listId: string) => ListInstance | undefined,
    private readonly warnings: Warnings,
  ) {}

  list(listId: string): ListInstance | undefined {
    if (!this.#lists.has(listId)) this.#lists.set(listId, this.resolve(listId));
    return this.#lists.get(listId);
  }

  /** Counts a paragraph, or gives it its own `value`, and returns its label. Nothing if there is no such list. */
  next(listId: string, level: number, value?: number): ListPlace | undefined {
    const list = this.list(listId);
    const own = list?.levels[level];
    if (!own) return undefined;
    const { levels, definition, restarts } = list;
    const counters = this.#counters.get(definition) ?? [];
    this.#counters.set(definition, counters);

    const startOf = (index: number) => levels[index]?.start ?? 0;
    for (let outer = 0; outer <= level; outer++) if (restarts.delete(outer)) counters[outer] = undefined;
    for (let outer = 0; outer < level; outer++) counters[outer] ??= startOf(outer);
    counters[level] = value ?? (counters[level] ?? startOf(level) - 1) + 1;
    for (let inner = level + 1; inner < counters.length; inner++) {
      if (level < (levels[inner]?.restartAfter ?? inner)) counters[inner] = undefined;
    }

    if (own.format === 'bullet') return { label: bulletOf(own.template), level, ordered: false, listId };
    const label = own.template.replace(/%([1-9])/g, (_, digit: string) => {
      const index = Number(digit) - 1;
      const format = levels[index]?.format ?? 'decimal';
      const shown = own.isLegal && format !== 'decimalZero' ? 'decimal' : format;
      return formatNumber(shown, counters[index] ?? startOf(index), this.warnings);
    });
    return { label: label.trim(), level, ordered: true, listId };
  }
}

/** Office's own bullets are letters or private codes that look right only in Symbol, Wingdings or Courier New. */
export function bulletOf(character: string): string {
  return /^[\p{Co}\p{L}§·¨\u0080-\u009f]$/u.test(character) ? '•' : character.trim();
}
