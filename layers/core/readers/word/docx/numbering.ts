import { child, elements, type XmlElement } from '../../../bytes/xml.js';
import type { Warnings } from '../../../model/warnings.js';
import { LIST_LEVELS, ListCounter, type ListInstance, type ListLevel, type ListPlace } from '../../flow/lists.js';
import type { WordParagraph } from './formatting.js';
import { contentOf, numberSetting, setting, toggle } from './markup.js';
import type { Styles } from './styles.js';

interface StyledLevel extends ListLevel {
  /** The paragraph style that takes this level when it names none. */
  styleId: string | undefined;
}

/** The numbering part. */
export class Numbering {
  readonly #definitions: Map<string | undefined, XmlElement>;
  readonly #instances: Map<string | undefined, XmlElement>;
  readonly #counter: ListCounter;

  constructor(
    part: XmlElement | undefined,
    private readonly styles: Styles,
    warnings: Warnings,
  ) {
    const byId = (name: string, id: string) =>
      new Map(elements(part, name).map((element) => [element.attributes[id], element]));
    this.#definitions = byId('w:abstractNum', 'w:abstractNumId');
    this.#instances = byId('w:num', 'w:numId');
    this.#counter = new ListCounter((listId) => this.#resolve(listId), warnings);
  }

  /** Counts the paragraph, and gives its label. Nothing if it is in no list. */
  next({ listId, listLevel }: WordParagraph, styleId: string | undefined): ListPlace | undefined {
    if (!listId || listId === '0') return undefined;
    const levels = (this.#counter.list(listId)?.levels ?? []) as (StyledLevel | undefined)[];
    const levelOfStyle = () =>
      Math.max(
        0,
        levels.findIndex((level) => styleId && level?.styleId === styleId),
      );
    return this.#counter.next(listId, listLevel ?? levelOfStyle());
  }

  #resolve(listId: string): ListInstance | undefined {
    const definitionOf = (id: string | undefined) =>
      this.#definitions.get(setting(this.#instances.get(id), 'w:abstractNumId'));
    const own = definitionOf(listId);
    // A definition may only point to a list style, whose own list has the levels.
    const linkedStyle = setting(own, 'w:numStyleLink');
    const definition = (linkedStyle && definitionOf(this.styles.sum(linkedStyle).paragraph.listId)) || own;
    if (!definition) return undefined;

    const restarts = new Set<number>();
    const levels = Array.from({ length: LIST_LEVELS }, (_, index) => {
      const isThis = ({ attributes }: XmlElement) => Number(attributes['w:ilvl']) === index;
      const override = elements(this.#instances.get(listId), 'w:lvlOverride').find(isThis);
      const level = child(override, 'w:lvl') ?? elements(definition, 'w:lvl').find(isThis);
      const start = numberSetting(override, 'w:startOverride');
      if (start !== undefined) restarts.add(index);
      return level && levelOf(level, start);
    });
    return { levels, definition, restarts };
  }
}

function levelOf(level: XmlElement, start: number | undefined): StyledLevel {
  return {
    format: contentOf(level).find(({ name }) => name === 'w:numFmt')?.attributes['w:val'] ?? 'decimal',
    template: setting(level, 'w:lvlText') ?? '',
    start: start ?? numberSetting(level, 'w:start') ?? 0,
    restartAfter: numberSetting(level, 'w:lvlRestart'),
    isLegal: toggle(level, 'w:isLgl'),
    styleId: setting(level, 'w:pStyle'),
  };
}
