import { child, textIn, type XmlElement } from '../../bytes/xml.js';
import { appendRun } from '../../model/building.js';
import type { Block, Run, Style } from '../../model/document.js';
import { linearEquation } from '../office/equations.js';
import { type DrawingParts, readDrawing } from './drawings.js';
import { Fields, linkOfField, withAnchor } from './fields.js';
import { contentOf, isOn } from './markup.js';
import type { NoteKind } from './note-marks.js';
import type { WordPart } from './part.js';
import { symbolCharacter } from './symbols.js';

export interface ParagraphContent {
  runs: Run[];
  anchors: string[];
  /** Text boxes, charts and diagrams that are anchored in the paragraph, and follow it. */
  floating: Block[];
}

const FIXED_TEXT = new Map([
  ['w:tab', '\t'],
  ['w:ptab', '\t'],
  ['w:br', '\n'],
  ['w:cr', '\n'],
  ['w:noBreakHyphen', '\u2011'],
]);
const NOTE_REFERENCES = new Map<string, NoteKind>([
  ['w:footnoteReference', 'footnote'],
  ['w:endnoteReference', 'endnote'],
]);
const DRAWINGS = new Set(['w:drawing', 'w:pict', 'w:object']);

/** Word's own memory of the last edit. */
const LAST_EDIT_BOOKMARK = '_GoBack';

/** Reads what lies inside paragraphs. It holds content until it is taken, since one paragraph may run into the next. */
export class InlineReader {
  readonly #fields = new Fields();
  #content: ParagraphContent = { runs: [], anchors: [], floating: [] };

  constructor(
    private readonly part: WordPart,
    private readonly drawingParts: DrawingParts,
  ) {}

  take(): ParagraphContent {
    const content = this.#content;
    this.#content = { runs: [], anchors: [], floating: [] };
    return content;
  }

  /** Hands the bookmarks of an empty paragraph on to the next. */
  keepAnchors(anchors: string[]): void {
    this.#content.anchors = anchors;
  }

  read(element: XmlElement, style: Style, link?: string): void {
    const { name, attributes } = element;
    const within = (innerLink = link) => {
      for (const inner of contentOf(element)) this.read(inner, style, innerLink);
    };
    if (name === 'w:r') {
      this.#run(element, style, link);
    } else if (name === 'w:hyperlink') {
      within(withAnchor(this.part.relationships.get(attributes['r:id'])?.target, attributes['w:anchor']));
    } else if (name === 'w:fldSimple') {
      within(linkOfField(attributes['w:instr'] ?? ''));
    } else if (name === 'w:bookmarkStart') {
      if (attributes['w:name'] && attributes['w:name'] !== LAST_EDIT_BOOKMARK)
        this.#content.anchors.push(attributes['w:name']);
    } else if (name === 'm:oMath') {
      this.part.warnings.add('structure-simplified', 'Equations are given as one line of plain text.');
      this.#add({ text: linearEquation(element) }, style, link);
    } else if (name !== 'w:pPr') {
      within();
    }
  }

  #run(run: XmlElement, inherited: Style, link: string | undefined): void {
    const style = this.part.styles.run(inherited, child(run, 'w:rPr'));
    const add = (text: string) => this.#add({ text }, style, link);
    for (const element of contentOf(run)) {
      const { name, attributes } = element;
      const noteKind = NOTE_REFERENCES.get(name);
      if (noteKind) {
        const customLabel = isOn(attributes['w:customMarkFollows']) ? textIn(child(run, 'w:t')) : undefined;
        const { id, label } = this.part.noteMarks.add(noteKind, attributes['w:id'] ?? '', customLabel);
        this.#add({ text: `[${label || '*'}]`, note: id }, {}, undefined);
        if (customLabel) return;
      } else if (name === 'w:t') add(textIn(element).replace(/\r\n?|\n/g, ' '));
      else if (name === 'w:sym') add(symbolCharacter(attributes['w:font'] ?? '', attributes['w:char'] ?? ''));
      else if (name === 'w:fldChar') add(this.#fields.mark(element));
      else if (name === 'w:instrText') this.#fields.addInstruction(textIn(element));
      else if (name === 'w:ruby') this.#ruby(element, style, link);
      else if (DRAWINGS.has(name)) this.#drawing(element, link);
      else add(FIXED_TEXT.get(name) ?? '');
    }
  }

  /** The reading follows in brackets, as browsers without ruby show it. */
  #ruby(ruby: XmlElement, style: Style, link: string | undefined): void {
    for (const run of contentOf(child(ruby, 'w:rubyBase'))) this.read(run, style, link);
    this.#add({ text: ' (' }, style, link);
    for (const run of contentOf(child(ruby, 'w:rt'))) this.read(run, style, link);
    this.#add({ text: ')' }, style, link);
  }

  #drawing(drawing: XmlElement, link: string | undefined): void {
    const { pictures, blocks } = readDrawing(drawing, this.drawingParts);
    for (const picture of pictures) this.#add({ text: '', picture }, {}, link);
    this.#content.floating.push(...blocks);
  }

  #add(run: Run, style: Style, outerLink: string | undefined): void {
    if (this.#fields.hidesText) return;
    if (Object.keys(style).length > 0) run.style = style;
    const link = outerLink ?? this.#fields.link;
    if (link) run.link = link;
    appendRun(this.#content.runs, run);
  }
}
