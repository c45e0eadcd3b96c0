import { child, elements, type XmlElement } from '../../bytes/xml.js';
import type { Alignment, Style } from '../../model/document.js';
import { isOn, numberSetting, setting, toggle } from './markup.js';

export interface ParagraphFormat {
  styleId?: string | undefined;
  kind?: 'caption' | 'quote' | 'code' | undefined;
  /** From 0; `BODY_TEXT_LEVEL` for what is no heading. */
  outlineLevel?: number | undefined;
  listId?: string | undefined;
  listLevel?: number | undefined;
  align?: Alignment | undefined;
  rightToLeft?: boolean | undefined;
  /** What its runs start from. */
  text: Style;
}

export const BODY_TEXT_LEVEL = 9;

const ALIGNMENTS = new Map<string | undefined, Alignment>([
  ['left', 'left'],
  ['start', 'left'],
  ['center', 'center'],
  ['right', 'right'],
  ['end', 'right'],
  ['both', 'justify'],
  ['distribute', 'justify'],
]);

/** Built-in styles keep their English names in the file, whatever language Word shows. */
const KINDS: [RegExp, ParagraphFormat['kind']][] = [
  [/^(\w+ )?caption$/i, 'caption'],
  [/^(quote|intense quote|block text|quotations)$/i, 'quote'],
  [/^(html preformatted|preformatted text|source code)$/i, 'code'],
];
const CODE_CHARACTER_STYLE = /^(html code|verbatim char|source text)$/i;

/** The styles part, and how styles and direct formatting add up. */
export class Styles {
  readonly #byId: Map<string | undefined, XmlElement>;
  readonly #defaultId: string | undefined;
  readonly #formats = new Map<string | undefined, ParagraphFormat>();

  constructor(part: XmlElement | undefined) {
    const styles = elements(part, 'w:style').filter(({ attributes }) => attributes['w:styleId']);
    this.#byId = new Map(styles.map((style) => [style.attributes['w:styleId'], style]));
    const isDefault = ({ attributes }: XmlElement) =>
      attributes['w:type'] === 'paragraph' && isOn(attributes['w:default']);
    this.#defaultId = styles.find(isDefault)?.attributes['w:styleId'];
  }

  paragraph(properties: XmlElement | undefined): ParagraphFormat {
    return withParagraphProperties(this.ofStyle(setting(properties, 'w:pStyle') ?? this.#defaultId), properties);
  }

  ofStyle(styleId: string | undefined): ParagraphFormat {
    let format = this.#formats.get(styleId);
    if (format) return format;
    // Generators name a heading style that they never define, and Word supplies it.
    format = { styleId, outlineLevel: this.#byId.has(styleId) ? undefined : levelOfName(styleId ?? ''), text: {} };
    for (const style of this.#lineage(styleId)) {
      const name = setting(style, 'w:name') ?? '';
      format = withParagraphProperties(format, child(style, 'w:pPr'));
      format.outlineLevel = levelOfName(name) ?? format.outlineLevel;
      format.kind = KINDS.find(([pattern]) => pattern.test(name))?.[1] ?? format.kind;
      format.text = withRunProperties(format.text, child(style, 'w:rPr'));
    }
    this.#formats.set(styleId, format);
    return format;
  }

  run(inherited: Style, properties: XmlElement | undefined): Style {
    let text = inherited;
    for (const style of this.#lineage(setting(properties, 'w:rStyle'))) {
      text = withRunProperties(text, child(style, 'w:rPr'));
      if (CODE_CHARACTER_STYLE.test(setting(style, 'w:name') ?? '')) text = { ...text, code: true };
    }
    return withRunProperties(text, properties);
  }

  /** The style and those it is based on, the oldest first. */
  #lineage(styleId: string | undefined): XmlElement[] {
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

function levelOfName(name: string): number | undefined {
  const level = /^title$/i.test(name) ? '1' : /^heading ?([1-9])$/i.exec(name)?.[1];
  return level === undefined ? undefined : Number(level) - 1;
}

function withParagraphProperties(format: ParagraphFormat, properties: XmlElement | undefined): ParagraphFormat {
  const numbering = child(properties, 'w:numPr');
  return {
    ...format,
    outlineLevel: numberSetting(properties, 'w:outlineLvl') ?? format.outlineLevel,
    listId: setting(numbering, 'w:numId') ?? format.listId,
    listLevel: numberSetting(numbering, 'w:ilvl') ?? format.listLevel,
    align: ALIGNMENTS.get(setting(properties, 'w:jc')) ?? format.align,
    rightToLeft: toggle(properties, 'w:bidi') ?? format.rightToLeft,
  };
}

const TOGGLES = [
  ['w:b', 'bold'],
  ['w:i', 'italic'],
  ['w:u', 'underline'],
  ['w:strike', 'strike'],
  ['w:vanish', 'hidden'],
] as const;

function withRunProperties(inherited: Style, properties: XmlElement | undefined): Style {
  if (!properties) return inherited;
  const style = { ...inherited };
  for (const [name, key] of TOGGLES) {
    const state = toggle(properties, name);
    if (state) style[key] = true;
    else if (state === false) delete style[key];
  }
  if (toggle(properties, 'w:dstrike')) style.strike = true;
  const position = setting(properties, 'w:vertAlign');
  if (position === 'superscript') style.script = 'super';
  else if (position === 'subscript') style.script = 'sub';
  else if (position) delete style.script;
  return style;
}
