import { child, descendants, elements, type XmlElement } from '../../bytes/xml.js';
import { restyled } from '../../model/building.js';
import { hexColor, WHITE } from '../../model/colors.js';
import type { Alignment, Style } from '../../model/document.js';
import { pointsOf, rounded } from '../../model/units.js';
import { formatOfStyleName, fromLineStart, isCodeStyleName, type ParagraphFormat } from '../flow/paragraphs.js';

type Attributes = XmlElement['attributes'];

const ALIGNMENTS = new Map<string | undefined, Alignment>([
  ['center', 'center'],
  ['end', 'right'],
  ['right', 'right'],
  ['justify', 'justify'],
]);

/** Named and automatic styles. Each part of a package has automatic ones of its own, under the same names. */
export class OdfStyles {
  readonly #byKey = new Map<string, XmlElement>();
  readonly #merged = new Map<string, Attributes>();

  constructor(private readonly outer?: OdfStyles) {}

  add(container: XmlElement): void {
    for (const style of elements(container)) {
      const { 'style:name': name = '', 'style:family': family } = style.attributes;
      // OpenOffice 1 has other words for these.
      const kind = (family ?? style.name)
        .replace('graphics', 'graphic')
        .replace('font-decl', 'font-face')
        .replace('page-master', 'page-layout');
      this.#byKey.set(`${kind} ${style.name === 'text:outline-style' ? '' : name}`, style);
    }
  }

  /** `kind` is a style's family, or the name of the element for anything else. A family's default has no name. */
  find(kind: string, name: string | undefined): XmlElement | undefined {
    return name === undefined ? undefined : (this.#byKey.get(`${kind} ${name}`) ?? this.outer?.find(kind, name));
  }

  /** The style and its ancestors, the oldest first. */
  lineage(family: string, name: string | undefined): XmlElement[] {
    const lineage: XmlElement[] = [];
    for (
      let style = this.find(family, name);
      style && !lineage.includes(style);
      style = this.find(family, style.attributes['style:parent-style-name'])
    ) {
      lineage.unshift(style);
    }
    return lineage;
  }

  /** The attributes of one kind of properties, such as "text", with those that are inherited. */
  properties(family: string, name: string | undefined, kind: string): Attributes {
    const key = `${family} ${name} ${kind}`;
    let merged = this.#merged.get(key);
    if (merged) return merged;
    merged = {};
    for (const style of this.lineage(family, name)) {
      const own = (child(style, `style:${kind}-properties`) ?? child(style, 'style:properties'))?.attributes;
      const size = own?.['fo:font-size']?.endsWith('%')
        ? fontSize(own['fo:font-size'], pointsOf(merged['fo:font-size']))
        : undefined;
      Object.assign(merged, own, size && { 'fo:font-size': `${size}pt` });
    }
    this.#merged.set(key, merged);
    return merged;
  }

  text(inherited: Style, family: string, name: string | undefined): Style {
    if (name === undefined) return inherited;
    const own = this.properties(family, name, 'text');
    const given = <Value>(key: string, meaning: (value: string) => Value) =>
      own[key] === undefined ? undefined : meaning(own[key]);
    const isDrawn = (value: string) => value !== 'none';
    const face = this.find('style:font-face', own['style:font-name'])?.attributes;
    const font =
      face?.['svg:font-family'] ?? face?.['fo:font-family'] ?? own['style:font-name'] ?? own['fo:font-family'];
    return restyled(inherited, {
      bold: given('fo:font-weight', (weight) => weight === 'bold' || Number(weight) >= 600),
      italic: given('fo:font-style', (slant) => slant !== 'normal'),
      underline: given('style:text-underline-style', isDrawn) ?? given('style:text-underline', isDrawn),
      strike: given('style:text-line-through-style', isDrawn) ?? given('style:text-crossing-out', isDrawn),
      hidden: given('text:display', (display) => display === 'none'),
      code:
        (family === 'text' && this.lineage(family, name).some((style) => isCodeStyleName(displayName(style)))) ||
        undefined,
      script: given('style:text-position', (position) =>
        /^(sub|-)/.test(position) ? 'sub' : /^(super|[1-9])/.test(position) && 'super',
      ),
      capitals:
        given('fo:text-transform', (kind) => kind === 'uppercase' && 'all') ||
        given('fo:font-variant', (kind) => kind === 'small-caps' && 'small'),
      font: font?.split(',')[0]?.replace(/['"]/g, ''),
      size: given('fo:font-size', (size) => fontSize(size, inherited.size)),
      color: own['style:use-window-font-color'] === 'true' ? false : hexColor(own['fo:color']),
      background: given('style:text-background-color', fillOf) ?? given('fo:background-color', fillOf),
    });
  }

  paragraph(name: string | undefined): ParagraphFormat {
    const own = this.properties('paragraph', name, 'paragraph');
    const rightToLeft = own['style:writing-mode']?.startsWith('rl');
    const side = own['fo:text-align'] && (ALIGNMENTS.get(own['fo:text-align']) ?? 'left');
    return {
      ...Object.assign({}, ...this.lineage('paragraph', name).map((style) => formatOfStyleName(displayName(style)))),
      align: side ? fromLineStart(side, rightToLeft) : undefined,
      rightToLeft,
      indent: pointsOf(own['fo:margin-left']),
      firstLineIndent: pointsOf(own['fo:text-indent']),
      background: fillOf(own['fo:background-color']) || undefined,
    };
  }

  /** The list style that a paragraph's or a shape's style names or holds. */
  listStyleOf(family: string, name: string | undefined): XmlElement | undefined {
    const held = () =>
      this.lineage(family, name)
        .flatMap((style) => descendants(style, 'text:list-style'))
        .at(-1);
    return this.find('text:list-style', this.#listStyleName(family, name)) ?? held();
  }

  /** A heading's style can take it out of the outline's numbering. */
  hasNoList(name: string | undefined): boolean {
    return this.#listStyleName('paragraph', name) === '';
  }

  #listStyleName(family: string, name: string | undefined): string | undefined {
    return this.lineage(family, name)
      .map(({ attributes }) => attributes['style:list-style-name'])
      .findLast((listStyle) => listStyle !== undefined);
  }

  pageSize(master: XmlElement | undefined): { width: number; height: number } {
    const name = master?.attributes['style:page-layout-name'] ?? master?.attributes['style:page-master-name'];
    const page = this.properties('style:page-layout', name, 'page-layout');
    return { width: pointsOf(page['fo:page-width']) ?? 0, height: pointsOf(page['fo:page-height']) ?? 0 };
  }
}

function displayName({ attributes }: XmlElement): string {
  return attributes['style:display-name'] ?? attributes['style:name']?.replaceAll('_20_', ' ') ?? '';
}

function fontSize(written: string, inherited: number | undefined): number | undefined {
  return written.endsWith('%')
    ? inherited && rounded((inherited * Number.parseFloat(written)) / 100)
    : pointsOf(written);
}

/** False where it leaves the page as it is. */
export function fillOf(written: string | undefined): string | false {
  const color = hexColor(written);
  return color !== undefined && color !== WHITE && color;
}
