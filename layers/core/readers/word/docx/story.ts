import { child, elements, type XmlElement } from '../../../bytes/xml.js';
import type { Block } from '../../../model/document.js';
import { type Change, UNCHANGED } from '../../flow/changes.js';
import { Flow } from '../../flow/flow.js';
import { changeIn, changeWithin, propertiesOf, unwrapped } from './markup.js';
import { InlineReader } from './paragraph-content.js';
import type { WordPart } from './part.js';
import { NO_STYLE } from './styles.js';
import { readTable } from './tables.js';

/** One flow of text, in Word's term: the body, a note, a header, a cell, a text box. */
export class Story {
  readonly flow: Flow;
  readonly #inline: InlineReader;

  constructor(
    private readonly word: WordPart,
    private readonly tableStyle = NO_STYLE,
  ) {
    this.flow = new Flow(word.mode);
    this.#inline = new InlineReader(word, this.flow, (box) => Story.blocksOf(box, word));
  }

  static blocksOf(container: XmlElement, word: WordPart, tableStyle = NO_STYLE, change = UNCHANGED): Block[] {
    const story = new Story(word, tableStyle);
    for (const element of elements(container)) story.add(element, change);
    return story.flow.finish();
  }

  add(wrapped: XmlElement, outer = UNCHANGED): void {
    const { word, flow } = this;
    for (const element of unwrapped([wrapped])) {
      const change = changeWithin(element, outer);
      if (change !== outer) {
        if (flow.keeps(change)) for (const inner of elements(element)) this.add(inner, change);
      } else if (element.name === 'w:p') {
        this.#paragraph(element, change);
      } else if (element.name === 'w:tbl') {
        flow.addBlock(readTable(element, word, change, (cell, ...within) => Story.blocksOf(cell, word, ...within)));
      } else if (element.name === 'w:altChunk') {
        word.part.file.warnings.add(
          'structure-simplified',
          'Content that Word would merge in on opening is a child document instead.',
        );
      } else {
        this.#inline.read(element, { style: {}, change });
      }
    }
  }

  #paragraph(paragraph: XmlElement, change: Change): void {
    const { styles, numbering, mode } = this.word;
    const { format, text, styleId } = styles.paragraph(propertiesOf(paragraph, 'w:pPr', mode), this.tableStyle);
    this.#inline.read(paragraph, { style: text, change });
    const mark = changeIn(child(paragraph, 'w:pPr', 'w:rPr'), change);
    this.flow.endParagraph(format, () => numbering.next(format, styleId), mark);
  }
}
