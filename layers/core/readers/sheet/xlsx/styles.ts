import { child, elements, numberOf, textIn, type XmlElement } from '../../../bytes/xml.js';
import { restyled } from '../../../model/building.js';
import { hexColor } from '../../../model/colors.js';
import type { Style } from '../../../model/document.js';
import type { Theme } from '../../office/drawing/theme.js';
import { unescaped } from '../../office/properties.js';
import { alignmentNamed, type CellLook, type RichText } from '../cells.js';
import { fillColor, themeColor, tinted, USUAL_PALETTE } from '../colors.js';
import { builtInFormat } from '../number-format.js';

/** The styles part of an XLSX, and the text that it gives a look to. */
export class CellStyles {
  readonly #palette: (string | undefined)[];

  constructor(
    private readonly root: XmlElement | undefined,
    private readonly theme: Theme,
  ) {
    const own = elements(child(root, 'x:colors', 'x:indexedColors')).map(({ attributes }) => hexColor(attributes.rgb));
    this.#palette = own.length > 0 ? own.slice(0, USUAL_PALETTE.length) : USUAL_PALETTE;
  }

  looks(): CellLook[] {
    const list = (name: string) => elements(child(this.root, name));
    const formats = new Map(list('x:numFmts').map(({ attributes }) => [attributes.numFmtId, attributes.formatCode]));
    const fonts = list('x:fonts').map((font) => this.#font(font));
    const fills = list('x:fills').map((fill) => child(fill, 'x:patternFill'));
    return list('x:cellXfs').map((look) => {
      const { numFmtId, fontId = 0, fillId = 0 } = look.attributes;
      const fill = fills[Number(fillId)];
      return {
        format: formats.get(numFmtId) ?? builtInFormat(Number(numFmtId)),
        style: fonts[Number(fontId)],
        align: alignmentNamed(child(look, 'x:alignment')?.attributes.horizontal),
        background:
          fill?.attributes.patternType === 'solid' ? fillColor(this.#color(child(fill, 'x:fgColor'))) : undefined,
      };
    });
  }

  /** Of a shared or inline string, or of a note. */
  text(holder: XmlElement | undefined): string | RichText {
    const textOf = (parent: XmlElement | undefined) => unescaped(textIn(child(parent, 'x:t')));
    const runs = elements(holder, 'x:r').map((run) => {
      const properties = child(run, 'x:rPr');
      return { text: textOf(run), style: properties && this.#font(properties) };
    });
    return runs.length === 0 ? textOf(holder) : [{ text: textOf(holder) }, ...runs];
  }

  #font(font: XmlElement): Style {
    const value = (name: string) => child(font, name)?.attributes.val;
    const isOn = (name: string) => Boolean(child(font, name)) && !/^(0|false|none)$/.test(value(name) ?? '');
    const position = value('x:vertAlign');
    return restyled(
      {},
      {
        bold: isOn('x:b'),
        italic: isOn('x:i'),
        underline: isOn('x:u'),
        strike: isOn('x:strike'),
        script: position === 'superscript' ? 'super' : position === 'subscript' && 'sub',
        font: value('x:name') ?? value('x:rFont'),
        size: numberOf(value('x:sz')),
        color: this.#color(child(font, 'x:color')),
      },
    );
  }

  #color(color: XmlElement | undefined): string | undefined {
    const { rgb, theme, indexed, tint } = color?.attributes ?? {};
    const base =
      theme === undefined ? (hexColor(rgb) ?? this.#palette[Number(indexed)]) : themeColor(this.theme, Number(theme));
    return tinted(base, numberOf(tint) ?? 0);
  }
}
