import { child, descendants, elements, numberOf, textIn, type XmlElement } from '../../bytes/xml.js';
import { styledRun } from '../../model/building.js';
import type { Block, Comment, Run, Style } from '../../model/document.js';
import { isoDate } from '../../model/metadata.js';
import { Flow } from '../flow/flow.js';
import type { ListPlace } from '../flow/lists.js';
import type { ParagraphFormat } from '../flow/paragraphs.js';
import { commentBlock } from '../flow/side-text.js';
import { isDrawing, noteControls, readDrawing } from './drawings.js';
import type { Odf } from './file.js';
import type { OdfList } from './lists.js';
import { readTable } from './tables.js';

/** What the shape or the cell around a flow of text gives it. */
export interface Surroundings {
  style?: Style;
  format?: ParagraphFormat;
  listStyle?: XmlElement | undefined;
}

interface Scope {
  style: Style;
  link?: string | undefined;
}

/** A list item whose paragraphs are being read. Only the first has the label. */
interface Item {
  list: OdfList;
  level: number;
  isCounted: boolean;
  value?: number | undefined;
}

const LISTS = new Set(['text:list', 'text:ordered-list', 'text:unordered-list']);
const FIXED_TEXT = new Map([
  ['text:tab', '\t'],
  ['text:tab-stop', '\t'],
  ['text:line-break', '\n'],
]);
/** Settings, and second forms of what is read elsewhere. */
const NOT_TEXT =
  /-(decls?|source|configuration)$|^(text:number|dc:|meta:|svg:|office:(event|script|binary)|loext:sender)/;
const MOST_SPACES = 10_000;

/** One flow of text: the body, a note, a cell, a text box. */
export class Story {
  readonly flow: Flow;
  readonly #base: Style;
  #open: { format: ParagraphFormat; count(): ListPlace | undefined } = { format: {}, count: () => undefined };
  #afterSpace = true;

  constructor(
    private readonly odf: Odf,
    private readonly around: Surroundings = {},
  ) {
    this.flow = new Flow(odf.mode);
    this.#base = around.style ?? odf.styles.text({}, 'paragraph', '');
  }

  static blocksOf(content: XmlElement[], odf: Odf, around?: Surroundings): Block[] {
    const story = new Story(odf, around);
    for (const element of content) story.add(element);
    return story.flow.finish();
  }

  add(element: XmlElement, item?: Item, base = this.#base): void {
    const { odf, flow } = this;
    const { name, attributes } = element;
    if (isParagraph(element)) {
      this.#paragraphContent(element, this.#begin(element, item, base));
      this.#end();
    } else if (LISTS.has(name)) {
      this.#list(element, item, base);
    } else if (name === 'text:numbered-paragraph') {
      const list = {
        count: `id ${attributes['text:list-id']}`,
        style: odf.styles.find('text:list-style', attributes['text:style-name']),
      };
      const own = {
        list,
        level: (numberOf(attributes['text:level']) ?? 1) - 1,
        isCounted: true,
        value: numberOf(attributes['text:start-value']),
      };
      for (const inner of elements(element)) this.add(inner, own, base);
    } else if (name === 'table:table' || name === 'table:sub-table') {
      const table = readTable(element, odf, (cell, around) =>
        Story.blocksOf(elements(cell), odf, { style: base, ...around }),
      );
      if (flow.keeps(odf.changes.current)) flow.addBlock(table);
    } else if (name === 'text:change') {
      odf.changes.replay(element, (deleted) => deleted.forEach((one) => void this.add(one, item, base)));
    } else if (name === 'text:tracked-changes') {
      odf.changes.list(element);
    } else if (name === 'office:forms') {
      noteControls(element, odf);
    } else if (isDrawing(element) || /^(text:change-|office:annotation)/.test(name)) {
      this.#inline(element, { style: base });
      if (isDrawing(element)) flow.addBlock(undefined);
    } else if (!NOT_TEXT.test(name)) {
      if (name === 'text:section') flow.anchor(attributes['text:name']);
      for (const inner of elements(element))
        this.add(inner, item, attributes['text:display'] === 'none' ? { ...base, hidden: true } : base);
    }
  }

  #list(element: XmlElement, outer: Item | undefined, base: Style): void {
    const { styles, lists } = this.odf;
    const [first] = descendants(element, 'text:p');
    const style =
      styles.find('text:list-style', element.attributes['text:style-name']) ??
      outer?.list.style ??
      styles.listStyleOf('paragraph', first?.attributes['text:style-name']) ??
      this.around.listStyle;
    const list = outer ? { ...outer.list, style } : lists.open(element, style);
    for (const entry of elements(element)) {
      const own = styles.find('text:list-style', entry.attributes['text:style-override']) ?? style;
      const value = numberOf(entry.attributes['text:start-value']);
      const item = {
        list: { ...list, style: own },
        level: outer ? outer.level + 1 : 0,
        isCounted: entry.name === 'text:list-item',
        value,
      };
      for (const inner of elements(entry)) this.add(inner, item, base);
    }
  }

  /** Returns what the paragraph's text starts from. */
  #begin({ name, attributes }: XmlElement, item: Item | undefined, base: Style): Style {
    const { styles, lists } = this.odf;
    const styleName = attributes['text:style-name'];
    const own = Object.entries(styles.paragraph(styleName)).filter(([, value]) => value !== undefined);
    const format: ParagraphFormat = { ...this.around.format, ...Object.fromEntries(own) };
    const level = (numberOf(attributes['text:outline-level'] ?? attributes['text:level']) ?? 1) - 1;
    if (name === 'text:h') format.outlineLevel = Math.min(level, 8);
    const outline =
      name === 'text:h' && !item && !styles.hasNoList(styleName) ? styles.find('text:outline-style', '') : undefined;
    const value =
      attributes['text:restart-numbering'] === 'true' ? (numberOf(attributes['text:start-value']) ?? 1) : undefined;
    const place = item ?? (outline && { list: { count: 'outline', style: outline }, level, isCounted: true, value });
    const isCounted = Boolean(place?.isCounted) && attributes['text:is-list-header'] !== 'true';
    if (item) item.isCounted = false;
    // Where two paragraphs run together, the first decides how they look.
    if (!this.flow.hasContent)
      this.#open = { format, count: () => place && lists.next(place.list, place.level, isCounted, place.value) };
    this.#afterSpace = true;
    return styles.text(base, 'paragraph', styleName);
  }

  #end(): void {
    this.flow.endParagraph(this.#open.format, this.#open.count, this.odf.changes.current);
  }

  #paragraphContent(parent: XmlElement, style: Style, link?: string): void {
    for (const node of parent.children) {
      if (typeof node !== 'string') {
        this.#inline(node, { style, link });
        continue;
      }
      const collapsed = node.replace(/[ \t\r\n]+/g, ' ');
      const text = this.#afterSpace ? collapsed.replace(/^ /, '') : collapsed;
      if (text) this.#add(styledRun(text, style, link));
      if (text) this.#afterSpace = text.endsWith(' ');
    }
  }

  #inline(element: XmlElement, { style, link }: Scope): void {
    const { odf } = this;
    const { name, attributes } = element;
    const fixed =
      name === 'text:s'
        ? ' '.repeat(Math.min(Math.max(1, numberOf(attributes['text:c']) ?? 1), MOST_SPACES))
        : FIXED_TEXT.get(name);
    const shown = fixed ?? odf.fields?.get(name);
    if (shown !== undefined) this.#add(styledRun(shown, style, link));
    else if (name === 'text:span')
      this.#paragraphContent(element, odf.styles.text(style, 'text', attributes['text:style-name']), link);
    else if (name === 'text:a')
      this.#paragraphContent(element, style, attributes['xlink:href']?.replace(/^(#.*)\|\w+$/, '$1'));
    else if (name === 'text:bookmark-ref') this.#paragraphContent(element, style, `#${attributes['text:ref-name']}`);
    else if (name === 'text:bookmark' || name === 'text:bookmark-start') this.flow.anchor(attributes['text:name']);
    else if (name === 'text:change-start' || name === 'text:change-end') odf.changes.mark(element);
    else if (name === 'text:change') odf.changes.replay(element, (deleted) => this.#deleted(deleted));
    else if (/^text:(foot|end)?note$/.test(name)) this.#note(element);
    else if (name === 'office:annotation') odf.side.comments.push(readAnnotation(element, odf));
    else if (name === 'text:ruby-text') this.#add(styledRun(` (${textIn(element)})`, style, link));
    else if (name === 'text:hidden-text')
      this.#add(
        styledRun(textIn(element) || (attributes['text:string-value'] ?? ''), {
          ...style,
          hidden: attributes['text:is-hidden'] === 'true',
        }),
      );
    else if (isDrawing(element)) this.#drawing(element, link);
    else if (!NOT_TEXT.test(name)) this.#paragraphContent(element, style, link);
  }

  /** What was deleted inside a paragraph is stored as if its first start tag and its last end tag were not there. */
  #deleted(content: XmlElement[]): void {
    if (!this.flow.keeps(this.odf.changes.current)) return;
    for (const [index, element] of content.entries()) {
      if (!isParagraph(element)) {
        if (index === 0) this.#end();
        this.add(element);
        continue;
      }
      const own = () => this.odf.styles.text(this.#base, 'paragraph', element.attributes['text:style-name']);
      this.#afterSpace = false;
      this.#paragraphContent(element, index === 0 ? own() : this.#begin(element, undefined, this.#base));
      if (index < content.length - 1) this.#end();
    }
  }

  #note(element: XmlElement): void {
    const { odf } = this;
    if (!this.flow.keeps(odf.changes.current)) return;
    const kind = (element.attributes['text:note-class'] ?? element.name).includes('endnote') ? 'endnote' : 'footnote';
    const [citation, body] = ['-citation', '-body'].map((ending) =>
      elements(element).find(({ name }) => name.endsWith(ending)),
    );
    const { note, mark } = odf.side.addNote(kind, citation?.attributes['text:label'], textIn(citation).trim());
    this.#add(mark);
    note.blocks = Story.blocksOf(elements(body), odf);
  }

  #drawing(element: XmlElement, link: string | undefined): void {
    const { odf, flow } = this;
    if (!flow.keeps(odf.changes.current)) return;
    const address = element.name === 'draw:a' ? element.attributes['xlink:href'] : link;
    for (const { runs, blocks } of readDrawing(element, odf, Story.blocksOf)) {
      for (const run of runs) this.#add(address ? { ...run, link: address } : run);
      flow.float(blocks, odf.changes.current);
    }
  }

  #add(run: Run): void {
    this.#afterSpace = false;
    this.flow.add(run, this.odf.changes.current);
  }
}

function isParagraph({ name }: XmlElement): boolean {
  return name === 'text:p' || name === 'text:h';
}

export function readAnnotation(annotation: XmlElement, odf: Odf, cell?: string): Comment {
  const { 'office:author': author = textIn(child(annotation, 'dc:creator')), 'office:create-date': date } =
    annotation.attributes;
  return commentBlock(
    { author, cell, date: isoDate(date ?? textIn(child(annotation, 'dc:date'))) },
    Story.blocksOf(elements(annotation), odf),
  );
}
