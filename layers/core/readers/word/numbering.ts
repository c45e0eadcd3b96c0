import { child, elements, type XmlElement } from '../../bytes/xml.js';
import type { Warnings } from '../../model/warnings.js';
import { contentOf, numberSetting, setting, toggle } from './markup.js';
import { numberFormats } from './number-formats.js';
import type { ParagraphFormat, Styles } from './styles.js';

export interface ListPlace {
  label: string;
  level: number;
  ordered: boolean;
  listId: string;
}

interface WordList {
  levels: (XmlElement | undefined)[];
  /** Shared by all the lists of one abstract definition: that is how numbering goes on after an interruption. */
  counters: (number | undefined)[];
  /** Start values that each apply once, when their level is first used. */
  restarts: Map<number, number>;
}

const LEVELS = 9;

/** The numbering part, and the count that Word keeps as it goes through the paragraphs. */
export class Numbering {
  readonly #definitions: Map<string | undefined, XmlElement>;
  readonly #instances: Map<string | undefined, XmlElement>;
  readonly #counters = new Map<XmlElement, WordList['counters']>();
  readonly #lists = new Map<string, WordList | undefined>();

  constructor(
    part: XmlElement | undefined,
    private readonly styles: Styles,
    private readonly warnings: Warnings,
  ) {
    const byId = (name: string, id: string) =>
      new Map(elements(part, name).map((element) => [element.attributes[id], element]));
    this.#definitions = byId('w:abstractNum', 'w:abstractNumId');
    this.#instances = byId('w:num', 'w:numId');
  }

  /** Counts the paragraph, and gives its label. Nothing if it is in no list. */
  next({ listId, listLevel, styleId }: ParagraphFormat): ListPlace | undefined {
    if (!listId) return undefined;
    if (!this.#lists.has(listId)) this.#lists.set(listId, this.#resolve(listId));
    const list = this.#lists.get(listId);
    if (!list) return undefined;
    const { levels, counters, restarts } = list;
    const level =
      listLevel ??
      Math.max(
        0,
        levels.findIndex((candidate) => styleId && setting(candidate, 'w:pStyle') === styleId),
      );
    const definition = levels[level];
    if (!definition) return undefined;

    const startOf = (index: number) => numberSetting(levels[index], 'w:start') ?? 0;
    for (let outer = 0; outer < level; outer++) counters[outer] ??= startOf(outer);
    counters[level] = restarts.get(level) ?? (counters[level] ?? startOf(level) - 1) + 1;
    restarts.delete(level);
    for (let inner = level + 1; inner < LEVELS; inner++) {
      if (level < (numberSetting(levels[inner], 'w:lvlRestart') ?? inner)) counters[inner] = undefined;
    }

    const ordered = formatOf(definition) !== 'bullet';
    const template = setting(definition, 'w:lvlText') ?? '';
    if (!ordered) return { label: bullet(template), level, ordered, listId };
    const label = template.replace(/%([1-9])/g, (_, digit: string) => {
      const index = Number(digit) - 1;
      return this.#format(
        toggle(definition, 'w:isLgl') ? 'decimal' : formatOf(levels[index]),
        counters[index] ?? startOf(index),
      );
    });
    return { label: label.trim(), level, ordered, listId };
  }

  #format(name: string, value: number): string {
    const format = numberFormats.get(name);
    if (!format)
      this.warnings.add('structure-simplified', 'List numbers in words or in a non-Latin script are given as digits.');
    return (format ?? String)(value);
  }

  #resolve(listId: string): WordList | undefined {
    const definitionOf = (id: string | undefined) =>
      this.#definitions.get(setting(this.#instances.get(id), 'w:abstractNumId'));
    const own = definitionOf(listId);
    // A definition may only point to a list style, whose own list has the levels.
    const linkedStyle = setting(own, 'w:numStyleLink');
    const definition = (linkedStyle && definitionOf(this.styles.ofStyle(linkedStyle).listId)) || own;
    if (!definition) return undefined;

    const levels: WordList['levels'] = Array.from({ length: LEVELS }, (_, level) =>
      elements(definition, 'w:lvl').find(({ attributes }) => Number(attributes['w:ilvl']) === level),
    );
    const restarts = new Map<number, number>();
    for (const override of elements(this.#instances.get(listId), 'w:lvlOverride')) {
      const level = Number(override.attributes['w:ilvl']);
      if (!(level in levels)) continue;
      levels[level] = child(override, 'w:lvl') ?? levels[level];
      const start = numberSetting(override, 'w:startOverride');
      if (start !== undefined) restarts.set(level, start);
    }
    const counters = this.#counters.get(definition) ?? [];
    this.#counters.set(definition, counters);
    return { levels, counters, restarts };
  }
}

function formatOf(level: XmlElement | undefined): string {
  return contentOf(level).find(({ name }) => name === 'w:numFmt')?.attributes['w:val'] ?? 'decimal';
}

/** Word's own bullets are letters or private codes that look right only in Symbol, Wingdings or Courier New. */
function bullet(template: string): string {
  return /^[\p{Co}o§]$/u.test(template) ? '•' : template.trim();
}
