import { beforeZero, Cursor } from '../../../bytes/cursor.js';
import { restyled, type StyleChanges } from '../../../model/building.js';
import type { Alignment, Style } from '../../../model/document.js';
import { TWIPS_IN_A_POINT } from '../../../model/units.js';
import type { Warnings } from '../../../model/warnings.js';
import { formatOfStyleName, isCodeStyleName, type ParagraphFormat } from '../../flow/paragraphs.js';
import { paletteColor } from '../conventions.js';
import type { DocFile } from './file.js';
import { CHARACTER, colorAt, type Modifier, modifiersOf, PARAGRAPH, Properties, shadingOf } from './properties.js';

interface StoredStyle {
  /** In English, if it is built in. */
  name: string;
  base: number;
  paragraph: Modifier[];
  text: Modifier[];
}

export interface DocParagraph {
  format: ParagraphFormat;
  text: Style;
  list: number;
  listLevel: number;
}

const KIND = { paragraph: 1, character: 2 };
const BUILT_IN_NAMES = new Map([
  ...[1, 2, 3, 4, 5, 6, 7, 8, 9].map((level) => [level, `heading ${level}`] as const),
  [34, 'caption'],
  [62, 'title'],
]);
const DEFAULT_FONT_AT = 12;
const DEFAULT_SIZE = 10;
const FONT_NAME_AT = 39;
const ALIGNMENTS: Alignment[] = ['left', 'center', 'right', 'justify', 'justify'];
const TOGGLES = new Map<number, 'bold' | 'italic' | 'strike' | 'hidden'>([
  [CHARACTER.bold, 'bold'],
  [CHARACTER.italic, 'italic'],
  [CHARACTER.strike, 'strike'],
  [CHARACTER.hidden, 'hidden'],
]);
const AS_IN_THE_STYLE = 0x80;

/** The style sheet and the fonts, and how styles and direct formatting add up. */
export class DocStyles {
  readonly fonts: string[] = [];
  readonly #styles: (StoredStyle | undefined)[] = [];
  readonly #sums = new Map<number, { modifiers: Modifier[]; format: ParagraphFormat; text: Style }>();
  #defaultText: Style = {};

  constructor(file: DocFile, warnings: Warnings) {
    warnings.sparing('The names of fonts', () => {
      const cursor = new Cursor(file.structure('fonts'));
      const count = cursor.left > 0 ? cursor.u32() & 0xffff : 0;
      cursor.repeat(count, () =>
        this.fonts.push(beforeZero(cursor.bytes(cursor.u8()).toString('utf16le', FONT_NAME_AT))),
      );
    });
    warnings.sparing('The styles', () => {
      const cursor = new Cursor(file.structure('styles'));
      const header = cursor.bytes(cursor.u16());
      this.#defaultText = restyled({}, { font: this.fonts[header.readUInt16LE(DEFAULT_FONT_AT)], size: DEFAULT_SIZE });
      for (let count = header.readUInt16LE(); count > 0 && cursor.left > 0; count--) {
        this.#styles.push(storedStyle(cursor.bytes(cursor.u16()), header.readUInt16LE(2)));
      }
    });
  }

  paragraph(own: Properties): DocParagraph {
    const { modifiers, format, text } = this.#sum(own.number(PARAGRAPH.style) ?? 0);
    const all = new Properties([...modifiers, ...own.modifiers]);
    const points = (code: number, older: number) => (all.number(code) ?? all.number(older) ?? 0) / TWIPS_IN_A_POINT;
    const shading = all.operand(PARAGRAPH.shading) ?? all.operand(PARAGRAPH.olderShading);
    const align = all.modifiers.findLast(([code]) => code === PARAGRAPH.align || code === PARAGRAPH.olderAlign);
    return {
      text,
      list: Math.abs(all.number(PARAGRAPH.list) ?? 0),
      listLevel: all.number(PARAGRAPH.listLevel) ?? 0,
      format: {
        kind: format.kind,
        outlineLevel: own.number(PARAGRAPH.outlineLevel) ?? format.outlineLevel,
        align: ALIGNMENTS[align?.[1][0] ?? 0],
        rightToLeft: all.isOn(PARAGRAPH.rightToLeft),
        indent: points(PARAGRAPH.indent, PARAGRAPH.olderIndent),
        firstLineIndent: points(PARAGRAPH.firstLine, PARAGRAPH.olderFirstLine),
        background: shading && shadingOf(shading),
        isDropCap: ((all.number(PARAGRAPH.dropCap) ?? 0) & 7) !== 0,
      },
    };
  }

  run(ofParagraph: Style, own: Properties): Style {
    let styled = ofParagraph;
    for (const { name, text } of this.#lineage(own.number(CHARACTER.style))) {
      styled = this.#modified(isCodeStyleName(name) ? restyled(styled, { code: true }) : styled, text);
    }
    return this.#modified(styled, own.modifiers);
  }

  #sum(index: number) {
    const sum = this.#sums.get(index) ?? { modifiers: [], format: {}, text: this.#defaultText };
    for (const { name, paragraph, text } of this.#sums.has(index) ? [] : this.#lineage(index)) {
      const outlineLevel = new Properties(paragraph).number(PARAGRAPH.outlineLevel) ?? sum.format.outlineLevel;
      sum.modifiers.push(...paragraph);
      sum.format = { ...sum.format, outlineLevel, ...formatOfStyleName(name) };
      sum.text = this.#modified(sum.text, text);
    }
    this.#sums.set(index, sum);
    return sum;
  }

  #lineage(index = -1): StoredStyle[] {
    const lineage: StoredStyle[] = [];
    for (let style = this.#styles[index]; style && !lineage.includes(style); style = this.#styles[style.base])
      lineage.unshift(style);
    return lineage;
  }

  #modified(inherited: Style, modifiers: Modifier[]): Style {
    if (modifiers.length === 0) return inherited;
    const style: StyleChanges = {};
    for (const [code, operand] of modifiers) {
      const byte = operand[0] ?? 0;
      const toggled = (before: unknown) => Boolean(byte & 1) !== (byte >= AS_IN_THE_STYLE && Boolean(before));
      const key = TOGGLES.get(code);
      if (key) style[key] = toggled(inherited[key]);
      else if (code === CHARACTER.doubleStrike && byte) style.strike = true;
      else if (code === CHARACTER.capitals) style.capitals = toggled(inherited.capitals) && 'all';
      else if (code === CHARACTER.smallCapitals) style.capitals ||= toggled(inherited.capitals) && 'small';
      else if (code === CHARACTER.underline) style.underline = byte !== 0;
      else if (code === CHARACTER.script) style.script = byte === 1 ? 'super' : byte === 2 && 'sub';
      else if (code === CHARACTER.size) style.size = operand.readUInt16LE() / 2;
      else if (code === CHARACTER.font) style.font = this.fonts[operand.readUInt16LE()];
      else if (code === CHARACTER.paletteColor) style.color = paletteColor(byte) ?? false;
      else if (code === CHARACTER.color) style.color = colorAt(operand, 0) ?? false;
      else if (code === CHARACTER.highlight) style.background = paletteColor(byte) ?? style.background;
      else if (code === CHARACTER.shading || code === CHARACTER.olderShading)
        style.background = shadingOf(operand) ?? style.background;
    }
    return restyled(inherited, style);
  }
}

function storedStyle(bytes: Buffer, headerBytes: number): StoredStyle | undefined {
  if (bytes.length === 0) return undefined;
  const [builtIn, kind, base] = [bytes.readUInt16LE() & 0xfff, bytes.readUInt16LE(2) & 0xf, bytes.readUInt16LE(2) >> 4];
  const cursor = new Cursor(bytes, headerBytes);
  const name = cursor.utf16(cursor.u16());
  cursor.skip(2);
  const next = () =>
    cursor.skip(cursor.offset % 2).left >= 2 ? cursor.bytes(Math.min(cursor.u16(), cursor.left)) : Buffer.alloc(0);
  const paragraph = kind === KIND.paragraph ? modifiersOf(next().subarray(2)) : [];
  return {
    name: BUILT_IN_NAMES.get(builtIn) ?? name,
    base,
    paragraph,
    text: kind <= KIND.character ? modifiersOf(next()) : [],
  };
}
