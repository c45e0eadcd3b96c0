// Where annotations lie on the pages of a PDF or an image, which are painted over and not set anew.
import { type Annotation, isSought } from '../model/annotation-options.js';
import type { Block, Box, Run } from '../model/document.js';
import { directionOf, type Letter, stretchesOf } from '../model/letters.js';
import { type Size, sizeInPoints } from '../model/pages.js';
import { letteredTextsIn } from '../model/tree.js';
import type { HiddenWord } from '../render/text-layer.js';
import type { Atom, Piece, Span } from './piece.js';
import type { Redactor } from './redactor.js';
import { caretAt } from './run-edits.js';

/** A line of letters, or a box. An insertion's line has no length. */
export type PageMark = { annotation: Annotation } & ({ line: Letter } | { box: Box });

export interface MarkedPage {
  /** In the units of its marks. */
  size: Size;
  marks: PageMark[];
  /** Its text as it is published. */
  words: HiddenWord[];
  /** Where its text ends, and the margin begins. */
  right: number;
}

/** In ems. */
const WIDEST_GAP = 1.5;

export class PageMarks {
  /** By their numbers. A page that was not read is missing. */
  readonly pages = new Map<number, MarkedPage>();

  constructor(
    private readonly boxes: Annotation[],
    private readonly keepsWords: boolean,
    private readonly redactor: Redactor | undefined,
  ) {}

  addMarks({ number, section, atoms }: Piece): void {
    if (!section.size || section.member) return;
    const own = this.boxes.filter(({ page = number }) => page === number);
    const marks = own.map((annotation) => ({ annotation, box: annotation.box as Box }));
    this.pages.set(number, { size: sizeInPoints(section.size), marks, words: [], right: 0 });
    for (const atom of atoms) for (const span of atom.spans) this.#addSpan(atom, span, number);
    for (const { page = number, box } of section.blocks) {
      const marked = this.pages.get(page);
      if (marked && box) marked.right = Math.max(marked.right, box.x + box.width);
    }
  }

  addWords(blocks: Block[]): void {
    for (const { text, letters } of this.keepsWords ? letteredTextsIn(blocks) : []) {
      for (const { page, x, y, advance, size, angle, from, to } of stretchesOf(text, letters)) {
        const [across, down] = directionOf(angle);
        const along = (index: number) =>
          (letters[from + index]?.x ?? 0) * across + (letters[from + index]?.y ?? 0) * down;
        const lying = [...text.slice(from, to).matchAll(/./gsu)].sort((a, b) => along(a.index) - along(b.index));
        this.pages.get(page)?.words.push({
          letters: lying.map(([character]) => character),
          from: [x, y],
          to: [x + advance * across, y + advance * down],
          size,
          afterSpace: !letters[from - 1],
        });
      }
    }
  }

  #addSpan({ text, letters, node, block }: Atom, { mark, from, to }: Span, number: number): void {
    const { type, text: inserted = '' } = mark.annotation;
    const annotation =
      type === 'insert' ? { ...mark.annotation, text: this.redactor?.text(inserted) ?? inserted } : mark.annotation;
    // Its own box is highlighted already.
    if (type === 'highlight' && annotation.box) return;
    if (letters) {
      const lines =
        type === 'insert'
          ? [caretAt(letters, from)]
          : stretchesOf(text.slice(from, to), letters.slice(from, to), WIDEST_GAP);
      for (const line of lines) if (line) this.pages.get(line.page)?.marks.push({ annotation, line });
      return;
    }
    // A phrase in a comment is found where the page shows it, if it does. The comment's box may lie over other text.
    const placed = (node as Run).box ? (node as Run) : type === 'redact' && !isSought(annotation) ? block : undefined;
    if (placed?.box && type !== 'insert')
      this.pages.get(placed.page ?? number)?.marks.push({ annotation, box: placed.box });
  }
}
