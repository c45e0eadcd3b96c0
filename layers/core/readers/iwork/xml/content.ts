// Text and shapes in the XML of iWork '05 to '09.
import type { XmlPackage } from '../../../bytes/iwork-package.js';
import { child, descendants, elements, numberOf, type XmlElement, xmlElement } from '../../../bytes/xml.js';
import { restyled, styledRun } from '../../../model/building.js';
import type { Block, Style } from '../../../model/document.js';
import type { RevisionMode } from '../../../model/options.js';
import { type Change, changed, UNCHANGED } from '../../flow/changes.js';
import { Flow } from '../../flow/flow.js';
import { formatOfStyleName } from '../../flow/paragraphs.js';
import { commentBlock, type SideText } from '../../flow/side-text.js';
import { chartOf, type TableContext, tableBlocks } from './tables.js';

/** Styles and geometry hold no content, and a template's placeholder is not the user's. */
const NOT_CONTENT =
  /^(sf|key|sl|ls):(stylesheet|style|geometry|thumbnails|proxy-master-layer|ghost-text(-ref)?|footnote-mark)$/;
const BREAKS = new Map(Object.entries({ 'sf:tab': '\t', 'sf:lnbr': '\n', 'sf:crbr': '\n', 'sf:intratopicbr': '\n' }));

interface Setting {
  style: Style;
  link: string | undefined;
  change: Change;
  /** The notes of the text, in the order of their marks. */
  notes: XmlElement[];
}

export class Content implements TableContext {
  readonly #byId = new Map<string | undefined, XmlElement>();
  /** A shape may be both in a list and referred to. */
  readonly #seen = new Set<XmlElement>();

  constructor(
    root: XmlElement,
    private readonly pack: XmlPackage,
    private readonly side: SideText,
    private readonly mode: RevisionMode,
  ) {
    for (const pending = [root]; pending.length > 0; ) {
      const element = pending.pop() as XmlElement;
      for (const id of [element.attributes['sfa:ID'], element.attributes['sf:ident']])
        if (id) this.#byId.set(id, element);
      for (const inner of elements(element)) pending.push(inner);
    }
  }

  withId(id: string | undefined): XmlElement | undefined {
    return this.#byId.get(id);
  }

  resolved(element: XmlElement | undefined): XmlElement | undefined {
    return this.withId(element?.attributes['sfa:IDREF']) ?? element;
  }

  /** All that has not been read yet in `element`. */
  blocksOf(element: XmlElement | undefined): Block[] {
    if (!element || this.#seen.has(element) || NOT_CONTENT.test(element.name)) return [];
    this.#seen.add(element);
    const inner = () => elements(element).flatMap((one) => this.blocksOf(one));
    switch (element.name) {
      case 'sf:text-storage':
      case 'sf:so':
      case 'sf:cell-storage':
        return [...this.#text(element), ...inner()];
      case 'sf:tabular-model':
        return tableBlocks(element, this);
      case 'sf:chart-info':
        return chartOf(element);
      case 'sf:sticky-note':
      case 'key:sticky-note':
      case 'sf:cell-comment-drawable-info':
      case 'sf:annotation': {
        const blocks = inner();
        return blocks.length > 0 ? [commentBlock({ author: element.attributes['sf:author'] }, blocks)] : [];
      }
      case 'sf:unfiltered': {
        const path = child(element, 'sf:data')?.attributes['sf:path'] ?? '';
        return this.pack.has(path) ? [{ type: 'image', picture: { load: () => this.pack.read(path) } }] : [];
      }
      default:
        return inner();
    }
  }

  #text(storage: XmlElement): Block[] {
    const [body, footnotes] = [child(storage, 'sf:text-body'), child(storage, 'sf:footnotes')];
    for (const read of [body, footnotes]) if (read) this.#seen.add(read);
    const flow = new Flow(this.mode);
    const setting = { style: {}, link: undefined, change: UNCHANGED, notes: splitNotes(footnotes) };
    for (const paragraph of descendants(body, 'sf:p')) this.#paragraph(paragraph, flow, setting);
    // Those that no mark leads to.
    return [...flow.finish(), ...setting.notes.flatMap((note) => this.#text(note))];
  }

  #paragraph(paragraph: XmlElement, flow: Flow, setting: Setting): void {
    const style = this.withId(paragraph.attributes['sf:style']);
    const named = style?.attributes['sf:name'] ? style : this.withId(style?.attributes['sf:parent-ident']);
    const level = numberOf(paragraph.attributes['sf:list-level']);
    this.#inline(paragraph, flow, setting);
    flow.endParagraph(formatOfStyleName(named?.attributes['sf:name'] ?? ''), () =>
      level && flow.hasContent && level > 1 ? { label: '•', level, ordered: false, listId: '' } : undefined,
    );
  }

  #inline(parent: XmlElement, flow: Flow, setting: Setting): void {
    const add = (text: string) => flow.add(styledRun(text, setting.style, setting.link), setting.change);
    for (const node of parent.children) {
      if (typeof node === 'string') add(node);
      else if (BREAKS.has(node.name)) add(BREAKS.get(node.name) ?? '');
      else if (node.name === 'sf:attachment-ref' || node.name === 'sf:attachment')
        flow.float(this.blocksOf(this.resolved(node)));
      else if (node.name === 'sf:footnote') {
        const { note, mark } = this.side.addNote('footnote');
        const text = setting.notes.shift();
        flow.add(mark, setting.change);
        if (text) note.blocks = this.#text(text);
      } else if (!NOT_CONTENT.test(node.name)) this.#inline(node, flow, this.#settingIn(node, setting));
    }
  }

  #settingIn({ name, attributes }: XmlElement, outer: Setting): Setting {
    if (name === 'sf:link') return { ...outer, link: attributes.href };
    const kind = this.withId(attributes['sf:ref'])?.attributes['sf:kind'] ?? attributes['sf:kind'];
    if (name === 'sf:changed' && (kind === 'deletion' || kind === 'insertion'))
      return { ...outer, change: changed(outer.change, { kind }) };
    const properties = child(this.withId(attributes['sf:style']), 'sf:property-map');
    const isOn = (property: string) =>
      Boolean(numberOf(child(properties, `sf:${property}`, 'sf:number')?.attributes['sfa:number'])) || undefined;
    return {
      ...outer,
      style: restyled(outer.style, {
        bold: isOn('bold'),
        italic: isOn('italic'),
        underline: isOn('underline'),
        strike: isOn('strikethru'),
      }),
    };
  }
}

/** All the notes are one text, in which each begins with its mark. */
function splitNotes(footnotes: XmlElement | undefined): XmlElement[] {
  const notes: XmlElement[][] = [];
  for (const paragraph of descendants(footnotes, 'sf:p')) {
    if (notes.length === 0 || descendants(paragraph, 'sf:footnote-mark').length > 0) notes.push([]);
    notes.at(-1)?.push(paragraph);
  }
  return notes.map((children) => xmlElement('sf:text-storage', {}, [xmlElement('sf:text-body', {}, children)]));
}
