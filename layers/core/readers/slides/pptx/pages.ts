// Slides and notes pages, and what they inherit from their layouts and masters.
import { child, elements, type XmlElement } from '../../../bytes/xml.js';
import { placeholderOf, readShapes, type ShapeContext } from '../../office/drawing/shapes.js';
import { Theme } from '../../office/drawing/theme.js';
import type { OfficeFile, OfficePart } from '../../office/office-file.js';
import { type Shape, withText } from '../shapes.js';

export interface Page {
  part: OfficePart;
  /** Missing where the part is damaged. */
  root: XmlElement | undefined;
  /** Its layout and that one's master, or its master alone. */
  ancestors: Page[];
  theme: Theme;
}

/** The kinds of placeholder that a master has. Any other inherits from its body. */
const MASTER_KINDS = new Set(['title', 'dt', 'ftr', 'hdr', 'sldNum', 'sldImg']);

function masterKind(placeholder: XmlElement): string {
  const { type = '' } = placeholder.attributes;
  return type === 'ctrTitle' ? 'title' : MASTER_KINDS.has(type) ? type : 'body';
}

function shapeTree({ root }: Page): XmlElement | undefined {
  return child(root, 'p:cSld', 'p:spTree');
}

export class Pages {
  readonly #templates = new Map<string, Page>();

  constructor(
    private readonly file: OfficeFile,
    private readonly defaultTextStyle: XmlElement | undefined,
  ) {}

  /** `parentKinds` are the relationships that lead up, and a master's links to its layouts do not. */
  async open(name: string, parentKinds = ['slideLayout', 'notesMaster']): Promise<Page> {
    const part = await this.file.part(name);
    const root = await this.file.xml(name);
    const [parentName] = part.relationships.parts(...parentKinds);
    if (parentName === undefined) {
      return {
        part,
        root,
        ancestors: [],
        theme: new Theme(await part.related('theme'), child(root, 'p:clrMap')?.attributes),
      };
    }
    const parent =
      this.#templates.get(parentName) ??
      (await this.open(parentName, parentKinds.includes('slideLayout') ? ['slideMaster'] : []));
    this.#templates.set(parentName, parent);
    return { part, root, ancestors: [parent, ...parent.ancestors], theme: parent.theme };
  }

  shapes(page: Page, slideNumber: number, skipsPlaceholders = false): Shape[] {
    const { part, theme } = page;
    const inheritance: ShapeContext['inheritance'] = (placeholder) => this.#inheritance(page, placeholder);
    return readShapes(shapeTree(page), { part, theme, slideNumber, inheritance, skipsPlaceholders });
  }

  shownFromMasters(slide: Page, slideNumber: number): Shape[] {
    const hiding = [slide, ...slide.ancestors].findIndex(({ root }) =>
      /^(0|false)$/.test(root?.attributes.showMasterSp ?? ''),
    );
    const shown = hiding < 0 ? slide.ancestors : slide.ancestors.slice(0, hiding);
    return withText(shown.flatMap((page) => this.shapes(page, slideNumber, true)));
  }

  #inheritance({ ancestors }: Page, placeholder: XmlElement | undefined) {
    if (!placeholder) return { shapes: [], listStyles: [this.defaultTextStyle] };
    const master = ancestors.at(-1);
    let wanted = placeholder;
    const shapes = ancestors.flatMap((page) => {
      const matching = (matches: (candidate: XmlElement) => boolean) =>
        elements(shapeTree(page)).find((shape) => {
          const candidate = placeholderOf(shape);
          return candidate && matches(candidate);
        });
      const byIndex =
        page !== master && matching(({ attributes }) => (attributes.idx ?? '0') === (wanted.attributes.idx ?? '0'));
      const found = byIndex || matching((candidate) => masterKind(candidate) === masterKind(wanted));
      wanted = (found && placeholderOf(found)) ?? wanted;
      return found ?? [];
    });
    const kind = masterKind(wanted);
    const ofKind = child(
      master?.root,
      'p:txStyles',
      kind === 'title' || kind === 'body' ? `p:${kind}Style` : 'p:otherStyle',
    );
    return { shapes, listStyles: [ofKind ?? child(master?.root, 'p:notesStyle'), this.defaultTextStyle] };
  }
}
