import { child, elements, isOn, type XmlElement } from '../../../bytes/xml.js';
import { restyled, type StyleChanges } from '../../../model/building.js';
import type { Style } from '../../../model/document.js';
import { formatOfStyleName, isCodeStyleName } from '../../flow/paragraphs.js';
import type { Theme } from '../../office/drawing/theme.js';
import { paragraphFormat, runFormat, type WordParagraph } from './formatting.js';
import { setting, shadingOf } from './markup.js';

/** What a style and those that it is based on add up to. */
export interface StyleSum {
  paragraph: WordParagraph;
  text: StyleChanges;
  /** Of a table's cell. */
  background?: string | undefined;
}

export const NO_STYLE: StyleSum = { paragraph: {}, text: {} };

/** The styles part, and how styles and direct formatting add up. */
export class Styles {
  readonly #byId: Map<string | undefined, XmlElement>;
  readonly #defaultId: string | undefined;
  readonly #defaultText: Style;
  readonly #sums = new Map<string, StyleSum>();

  constructor(
    part: XmlElement | undefined,
    private readonly theme: Theme,
  ) {
    const styles = elements(part, 'w:style').filter(({ attributes }) => attributes['w:styleId']);
    this.#byId = new Map(styles.map((style) => [style.attributes['w:styleId'], style]));
    const isDefault = ({ attributes }: XmlElement) =>
      attributes['w:type'] === 'paragraph' && isOn(attributes['w:default']);
    this.#defaultId = styles.find(isDefault)?.attributes['w:styleId'];
    this.#defaultText = restyled({}, runFormat(child(part, 'w:docDefaults', 'w:rPrDefault', 'w:rPr'), theme));
  }

  /** `text` is what the paragraph's runs start from. `ofTable` lies under the paragraph's own style. */
  paragraph(
    properties: XmlElement | undefined,
    ofTable: StyleSum,
  ): { format: WordParagraph; text: Style; styleId?: string } {
    const styleId = setting(properties, 'w:pStyle') ?? this.#defaultId;
    const { paragraph, text } = this.sum(styleId);
    return {
      styleId,
      format: { ...ofTable.paragraph, ...paragraph, ...paragraphFormat(properties) },
      text: restyled(this.#defaultText, { ...ofTable.text, ...text }),
    };
  }

  run(inherited: Style, properties: XmlElement | undefined): Style {
    if (!properties) return inherited;
    const text = { ...this.sum(setting(properties, 'w:rStyle')).text };
    // A character style's emphasis undoes the same in the paragraph's style.
    for (const key of ['bold', 'italic'] as const) if (text[key] && inherited[key]) text[key] = false;
    return restyled(inherited, { ...text, ...runFormat(properties, this.theme) });
  }

  /** `regions` are those of a table that a cell lies in, such as "firstRow", the weakest first. */
  sum(styleId: string | undefined, regions: string[] = []): StyleSum {
    if (styleId === undefined) return NO_STYLE;
    const key = `${styleId}\n${regions}`;
    let sum = this.#sums.get(key);
    if (sum) return sum;
    const lineage = this.#lineage(styleId);
    const ofRegions = regions.flatMap((region) =>
      lineage.flatMap((style) =>
        elements(style, 'w:tblStylePr').filter(({ attributes }) => attributes['w:type'] === region),
      ),
    );
    // Generators name a heading style that they never define, and Word supplies it.
    sum = { paragraph: lineage.length === 0 ? formatOfStyleName(styleId) : {}, text: {} };
    for (const layer of [...lineage, ...ofRegions]) {
      const name = setting(layer, 'w:name') ?? '';
      const shading = child(layer, 'w:tcPr', 'w:shd') ?? child(layer, 'w:tblPr', 'w:shd');
      Object.assign(sum.paragraph, paragraphFormat(child(layer, 'w:pPr')), formatOfStyleName(name));
      Object.assign(sum.text, runFormat(child(layer, 'w:rPr'), this.theme), isCodeStyleName(name) && { code: true });
      if (shading) sum.background = shadingOf(shading);
    }
    this.#sums.set(key, sum);
    return sum;
  }

  /** The style and those it is based on, the oldest first. */
  #lineage(styleId: string): XmlElement[] {
    const lineage: XmlElement[] = [];
    for (
      let style = this.#byId.get(styleId);
      style && !lineage.includes(style);
      style = this.#byId.get(setting(style, 'w:basedOn'))
    ) {
      lineage.unshift(style);
    }
    return lineage;
  }
}
