import type { Block, Comment, Heading, List, ListItem, Note, Row, Run, Section, SectionType } from './document.js';
import { gridOf } from './grid.js';

/** One section, however many pieces it came in, and its range in the text. The ranges tile the text. */
export interface Page {
  section: number;
  type: SectionType;
  number?: number;
  name?: string;
  hidden?: boolean;
  /** CSS lengths. */
  w?: string;
  h?: string;
  ocrConfidence?: number;
  start: number;
  end: number;
}

/** A piece whose blocks, cells and runs all have their offsets. */
export interface PlacedSection extends Section {
  /** Counts sections from 0; the pieces of one section share it. */
  index: number;
  /** What this piece adds to the `text` output. */
  text: string;
  /** Where that starts. */
  offset: number;
  /** Where its section starts: the blank line before that belongs to the one before it. */
  pageStart: number;
}

/** What has text outside any run: a label, or a comment's author. */
export type Labelled = Heading | ListItem | Note | Comment;

const BLANK_LINE = '\n\n';
const LIST_INDENT = '  ';

function publishedText({ text, revision }: Run): string {
  return revision?.kind === 'deletion' ? '' : text;
}

/**
 * Defines the one offset space. It lays pieces out as plain text, and stamps each block, cell and run with its
 * range, so that `text.slice(run.start, run.end) === run.text`, tracked deletions aside.
 */
export class TextLayout {
  readonly #pages: Page[] = [];
  #parts: string[] = [];
  #length = 0;
  #trailingBreaks = 0;
  /** Owed before the next text. Held back, so that blocks with no text leave no gaps. */
  #gap = '';

  /** `onLabel` is told where each label starts. */
  constructor(private readonly onLabel?: (holder: Labelled, start: number) => void) {}

  place(section: Section): PlacedSection {
    const offset = this.#length;
    let page = this.#pages.at(-1);
    if (!page || !section.continues) {
      if (this.#length > 0 && !section.blocks[0]?.continues)
        this.#emit('\n'.repeat(Math.max(0, BLANK_LINE.length - this.#trailingBreaks)));
      this.#gap = '';
      if (page) page.end = this.#length;
      page = { section: this.#pages.length, type: section.type, start: this.#length, end: this.#length };
      this.#pages.push(page);
    }
    if (section.number) page.number = section.number;
    if (section.name) page.name = section.name;
    if (section.hidden) page.hidden = true;
    if (section.ocrConfidence !== undefined) page.ocrConfidence = section.ocrConfidence;
    if (section.size) {
      page.w = `${Number(section.size.width.toFixed(2))}${section.size.unit}`;
      page.h = `${Number(section.size.height.toFixed(2))}${section.size.unit}`;
    }
    for (const block of section.blocks) {
      if (block.continues) this.#gap = block.type === 'table' ? '\n' : '';
      else if (this.#length > page.start) this.#gap = BLANK_LINE;
      this.#block(block, BLANK_LINE, '');
    }
    return { ...section, index: page.section, text: this.#take(), offset, pageStart: page.start };
  }

  /** Returns the end of the text, which is its last line break, and the pages. */
  finish(): { text: string; pages: Page[] } {
    if (this.#length > 0 && this.#trailingBreaks === 0) this.#emit('\n');
    const last = this.#pages.at(-1);
    if (last) last.end = this.#length;
    return { text: this.#take(), pages: this.#pages };
  }

  #take(): string {
    const text = this.#parts.join('');
    this.#parts = [];
    return text;
  }

  #emit(text: string): void {
    if (!text) return;
    this.#parts.push(text);
    this.#length += text.length;
    let breaks = 0;
    while (breaks < BLANK_LINE.length && text[text.length - 1 - breaks] === '\n') breaks++;
    this.#trailingBreaks = breaks === text.length ? this.#trailingBreaks + breaks : breaks;
  }

  /** Writes `text` after the gap that is owed, and returns where it starts. */
  #write(text: string): number {
    if (!text) return this.#length;
    this.#emit(this.#gap);
    this.#gap = '';
    this.#emit(text);
    return this.#length - text.length;
  }

  #label(holder: Labelled, before: string, label: string, after: string): void {
    const start = this.#write(before + label + after);
    this.onLabel?.(holder, start + before.length);
  }

  /** Runs `layOut`, and stamps `node` with the range of what it wrote, less the gap before it. */
  #measure(node: { start?: number; end?: number }, layOut: () => void): void {
    const before = this.#length;
    const gap = this.#gap.length;
    layOut();
    node.start = this.#length > before ? before + gap : before;
    node.end = this.#length;
  }

  #blocks(blocks: Block[], separator: string, indent: string): void {
    const before = this.#length;
    for (const block of blocks) {
      if (this.#length > before) this.#gap = separator;
      this.#block(block, separator, indent);
    }
  }

  #block(block: Block, separator: string, indent: string): void {
    this.#measure(block, () => {
      switch (block.type) {
        case 'heading':
          if (block.label) this.#label(block, '', block.label, ' ');
          return this.#runs(block.runs);
        case 'paragraph':
        case 'code':
          return this.#runs(block.runs);
        case 'list':
          return this.#list(block, indent);
        case 'table':
          return this.#rows(block.rows);
        case 'note':
          if (block.label) this.#label(block, '[', block.label, '] ');
          return this.#blocks(block.blocks, separator, indent);
        case 'comment':
          if (block.author) this.#label(block, block.cell ? `[${block.cell}] ` : '', block.author, ': ');
          else if (block.cell) this.#write(`[${block.cell}] `);
          return this.#blocks(block.blocks, separator, indent);
        case 'quote':
        case 'header':
        case 'footer':
          return this.#blocks(block.blocks, separator, indent);
        case 'image':
        case 'rule':
          return;
        default:
          block satisfies never;
      }
    });
  }

  #runs(runs: Run[]): void {
    // The gap goes first even if a picture opens the line, so that every run lies inside its block.
    if (runs.some(publishedText)) {
      this.#emit(this.#gap);
      this.#gap = '';
    }
    for (const run of runs) {
      run.start = this.#write(publishedText(run));
      run.end = this.#length;
    }
  }

  #list(list: List, indent: string): void {
    const before = this.#length;
    for (const item of list.items) {
      if (this.#length > before) this.#gap = '\n';
      if (item.label) this.#label(item, indent, item.label, item.blocks[0]?.type === 'list' ? '\n' : ' ');
      this.#blocks(item.blocks, '\n', indent + LIST_INDENT);
    }
  }

  /** A line for each row, and a tab between columns. */
  #rows(rows: Row[]): void {
    const before = this.#length;
    const { placeOf } = gridOf(rows);
    for (const row of rows) {
      if (this.#length > before) this.#gap = '\n';
      let column = 0;
      for (const cell of row.cells) {
        const place = placeOf(cell).column;
        if (place > column) this.#write('\t'.repeat(place - column));
        column = place;
        this.#measure(cell, () => this.#blocks(cell.blocks, row.cells.length > 1 ? ' ' : '\n', ''));
        // A separator that the cell's last, empty block left owing belongs to no text.
        if (cell.end !== cell.start) this.#gap = '';
      }
    }
  }
}
