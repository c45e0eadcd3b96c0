import { child, elements, type XmlElement } from '../../bytes/xml.js';
import { type FlatItem, hasContent, nestLists, paragraphOrImage } from '../../model/building.js';
import type { Block, Paragraph, Picture, Run } from '../../model/document.js';
import { withoutBlanks } from '../../model/metadata.js';
import { chartBlocks, drawingParagraphs } from '../office/graphics.js';
import { isDeleted, unwrapped } from './markup.js';
import { InlineReader, type ParagraphContent } from './paragraph-content.js';
import type { WordPart } from './part.js';
import { BODY_TEXT_LEVEL, type ParagraphFormat } from './styles.js';
import { readTable } from './tables.js';

/** One flow of text, in Word's term: the body, a note, a header, a cell, a text box. */
export class Story {
  readonly #inline: InlineReader;
  #flow: (Block | FlatItem)[] = [];

  constructor(private readonly part: WordPart) {
    this.#inline = new InlineReader(part, {
      picture: (id) => this.#picture(id),
      graphic: (id) => this.#graphic(id),
      textBox: (content) => Story.blocksOf(content, part),
    });
  }

  static blocksOf(container: XmlElement, part: WordPart): Block[] {
    const story = new Story(part);
    for (const element of elements(container)) story.add(element);
    return story.finish();
  }

  add(wrapped: XmlElement): void {
    for (const element of unwrapped([wrapped])) {
      if (element.name === 'w:p') {
        this.#paragraph(element);
      } else if (element.name === 'w:tbl') {
        this.#endLooseContent();
        const table = readTable(element, (cell) => Story.blocksOf(cell, this.part));
        if (table.rows.length > 0) this.#flow.push(table);
      } else if (element.name === 'w:altChunk') {
        this.part.warnings.add(
          'structure-simplified',
          'Content that Word would merge in on opening is a child document instead.',
        );
      } else {
        this.#inline.read(element, {});
      }
    }
  }

  /** The blocks so far, if there are that many and no list is open. */
  takePiece(leastBlocks: number): Block[] | undefined {
    return this.#flow.length >= leastBlocks && this.#flow.at(-1)?.type !== 'item'
      ? nestLists(this.#flow.splice(0))
      : undefined;
  }

  finish(): Block[] {
    this.#endLooseContent();
    return nestLists(this.#flow.splice(0));
  }

  #endLooseContent(): void {
    this.#endParagraph({ text: {} });
  }

  #paragraph(paragraph: XmlElement): void {
    const properties = child(paragraph, 'w:pPr');
    const format = this.part.styles.paragraph(properties);
    this.#inline.read(paragraph, format.text);
    // A dropped capital is a paragraph of its own. It runs on into the next, as does one whose mark was deleted.
    const isDropCap = /^(drop|margin)$/.test(child(properties, 'w:framePr')?.attributes['w:dropCap'] ?? '');
    if (!isDropCap && !isDeleted(child(properties, 'w:rPr'))) this.#endParagraph(format);
  }

  #endParagraph(format: ParagraphFormat): void {
    const content = this.#inline.take();
    // An empty paragraph takes a number too.
    const place = this.part.numbering.next(format);
    const isBlankLineOfCode = format.kind === 'code' && this.#flow.at(-1)?.type === 'code';
    if (hasContent(content.runs) || isBlankLineOfCode) {
      const block = toBlock(content, format, place?.ordered ? place.label : undefined);
      if (place && block.type !== 'heading') this.#flow.push({ type: 'item', ...place, blocks: [block] });
      else this.#append(block, format);
    } else {
      this.#inline.keepAnchors(content.anchors);
    }
    for (const block of content.floating) this.#flow.push(block);
  }

  /** Word has no quotation or listing, only paragraphs in a row with such a style. */
  #append(block: Block, { kind }: ParagraphFormat): void {
    const last = this.#flow.at(-1);
    if (block.type === 'code' && last?.type === 'code') last.runs.push({ text: '\n' }, ...block.runs);
    else if (kind !== 'quote') this.#flow.push(block);
    else if (last?.type === 'quote') last.blocks.push(block);
    else this.#flow.push({ type: 'quote', blocks: [block] });
  }

  #picture(id: string | undefined): Pick<Picture, 'load' | 'link'> {
    const { pack, relationships, warnings } = this.part;
    const related = relationships.get(id);
    if (related?.external) return { link: related.target };
    if (related && pack.zip.has(related.target)) return { load: () => pack.zip.read(related.target) };
    warnings.add('missing-picture', 'The text refers to a picture that is not in the file.');
    return {};
  }

  #graphic(id: string | undefined): Block[] {
    const graphic = this.part.graphics.get(this.part.relationships.get(id)?.target ?? '');
    if (!graphic) return [];
    this.part.warnings.add('structure-simplified', 'Charts and diagrams are given as their text and data, not drawn.');
    return graphic.name === 'c:chartSpace' ? chartBlocks(graphic) : drawingParagraphs(graphic);
  }
}

function toBlock(content: ParagraphContent, format: ParagraphFormat, label: string | undefined): Block {
  const { outlineLevel = BODY_TEXT_LEVEL, kind, align, rightToLeft } = format;
  const anchors = withoutBlanks({ anchors: content.anchors });
  if (kind === 'code') return { type: 'code', ...anchors, runs: content.runs };
  const runs = trimmed(content.runs);
  // In a right-to-left paragraph Word's "left" means the start, and its "right" the end.
  const side = rightToLeft && align === 'right' ? 'left' : align === 'left' ? undefined : align;
  const look: Pick<Paragraph, 'anchors' | 'align' | 'direction'> = {
    ...anchors,
    ...(side && { align: side }),
    ...(rightToLeft && { direction: 'rtl' }),
  };
  if (outlineLevel >= 0 && outlineLevel < BODY_TEXT_LEVEL && runs.some(({ text }) => text)) {
    return { type: 'heading', level: outlineLevel + 1, ...(label && { label }), ...look, runs };
  }
  return paragraphOrImage({ type: 'paragraph', ...(kind === 'caption' && { role: kind }), ...look, runs });
}

/** Page breaks, and the space after a note's own mark, leave white space at the ends. */
function trimmed(runs: Run[]): Run[] {
  const isContent = (run: Run) => hasContent([run]);
  const kept = runs.slice(runs.findIndex(isContent), runs.findLastIndex(isContent) + 1);
  const [first, last] = [kept[0], kept.at(-1)];
  if (first) first.text = first.text.trimStart();
  if (last) last.text = last.text.trimEnd();
  return kept;
}
