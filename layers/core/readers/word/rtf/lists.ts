import type { Warnings } from '../../../model/warnings.js';
import { bulletOf, ListCounter, type ListInstance, type ListLevel, type ListPlace } from '../../flow/lists.js';
import { numberFormatOfCode } from '../../flow/number-formats.js';
import { templateOfLevelText } from '../conventions.js';
import type { RtfHeader } from './header.js';
import { type Group, groupsIn, valueIn } from './syntax.js';

export class RtfLists {
  readonly #definitions = new Map<number | undefined, Group>();
  readonly #instances = new Map<string, Group>();
  readonly #counter: ListCounter;

  constructor(
    private readonly header: RtfHeader,
    warnings: Warnings,
  ) {
    this.#counter = new ListCounter((number) => this.#resolve(number), warnings);
  }

  /** Returns whether the group was one of the two tables of lists. */
  readGroup(group: Group): boolean {
    if (group.name === 'listtable')
      for (const list of groupsIn(group, 'list')) this.#definitions.set(valueIn(list, 'listid'), list);
    else if (group.name === 'listoverridetable')
      for (const one of groupsIn(group)) this.#instances.set(String(valueIn(one, 'ls')), one);
    else return false;
    return true;
  }

  /** `written` is the label as its writer showed it, which is all that older files have. */
  next(number: number | undefined, level: number, written: string | undefined): ListPlace | undefined {
    const counted = number ? this.#counter.next(String(number), level) : undefined;
    const label = written?.trim();
    if (counted || !label) return counted;
    const ordered = /[\p{L}\p{N}]/u.test(label) && (label.length > 1 || /\d/.test(label));
    return { label: ordered ? label : bulletOf(label), level, ordered, listId: String(number) };
  }

  #resolve(number: string): ListInstance | undefined {
    const instance = this.#instances.get(number);
    const definition = instance && this.#definitions.get(valueIn(instance, 'listid'));
    if (!definition) return undefined;
    const overrides = groupsIn(instance, 'lfolevel');
    const restarts = new Set<number>();
    const levels = groupsIn(definition, 'listlevel').map((level, index) => {
      const override = overrides[index];
      if (valueIn(override, 'listoverridestartat')) restarts.add(index);
      return this.#level(groupsIn(override, 'listlevel')[0] ?? level, valueIn(override, 'levelstartat'));
    });
    return { levels, definition, restarts };
  }

  #level(level: Group, start: number | undefined): ListLevel {
    // Its first character is its length.
    const text = this.header.textOf(groupsIn(level, 'leveltext')[0]).trimEnd().replace(/^ /, '');
    return {
      format: numberFormatOfCode(valueIn(level, 'levelnfcn') ?? valueIn(level, 'levelnfc') ?? 0),
      template: templateOfLevelText(text.slice(1).replace(/;$/, '')),
      start: start ?? valueIn(level, 'levelstartat') ?? 1,
      isLegal: Boolean(valueIn(level, 'levellegal')),
      restartAfter: valueIn(level, 'levelnorestart') ? 0 : undefined,
    };
  }
}
