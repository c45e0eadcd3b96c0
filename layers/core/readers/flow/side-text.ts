import type { Block, Comment, Note, Run, Section } from '../../model/document.js';
import { asFailure } from '../../model/errors.js';
import { withoutBlanks } from '../../model/metadata.js';
import { roman } from '../../model/numerals.js';
import type { Warnings } from '../../model/warnings.js';
import { Flow } from './flow.js';
import { formatNumber } from './number-formats.js';

export type NoteKind = 'footnote' | 'endnote';

export function commentBlock(
  signature: { [Key in 'author' | 'date' | 'cell']?: string | undefined },
  blocks: Block[],
): Comment {
  return { type: 'comment', ...withoutBlanks(signature), blocks };
}

/** Gathers a text document's headers, footers, notes and comments, and puts them around its body. */
export class SideText {
  /** Word's defaults. */
  readonly numbering = { footnote: { format: 'decimal', start: 1 }, endnote: { format: 'lowerRoman', start: 1 } };
  readonly comments: Comment[] = [];
  pageSize: { width: number; height: number } | undefined;
  readonly #notes: Note[] = [];
  readonly #counts = { footnote: 0, endnote: 0 };
  readonly #margins = { header: [] as Block[], footer: [] as Block[] };
  readonly #seenMargins = new Set<string>();

  constructor(private readonly warnings: Warnings) {}

  /**
   * Numbers a note as it is met. One with a mark of its own, such as an asterisk, takes no number.
   * `shownNumber` is for formats that store it.
   */
  addNote(kind: NoteKind, ownLabel?: string, shownNumber?: string): { note: Note; mark: Run } {
    const count = ownLabel === undefined ? ++this.#counts[kind] : 0;
    const { format, start } = this.numbering[kind];
    const label = ownLabel ?? (shownNumber || formatNumber(format, start + count - 1, this.warnings));
    const id = count === 0 ? `mark-${this.#notes.length + 1}` : kind === 'endnote' ? roman(count) : String(count);
    const note: Note = { type: 'note', kind, id, label, blocks: [] };
    this.#notes.push(note);
    return { note, mark: { text: `[${label || '*'}]`, note: id } };
  }

  /** Each different one once: a document repeats them for every section. */
  addMargin(type: 'header' | 'footer', blocks: Block[]): void {
    const key = JSON.stringify([type, blocks]);
    if (blocks.length > 0 && !this.#seenMargins.has(key)) this.#margins[type].push({ type, blocks });
    this.#seenMargins.add(key);
  }

  /** For a body that has been read already. */
  around(blocks: Block[]): AsyncGenerator<Section> {
    const body = new Flow();
    function* steps() {
      for (const block of blocks) yield body.addBlock(block);
    }
    return this.sections(body, steps());
  }

  /**
   * A document has no pages until it is typeset, so all of it is one section. Each of `steps` has added to `body`.
   * `readRest` runs after them, even where the body broke off.
   */
  async *sections(
    body: Flow,
    steps: AsyncIterable<unknown> | Iterable<unknown>,
    readRest?: () => Promise<void> | void,
  ): AsyncGenerator<Section> {
    let isFirst = true;
    const piece = (blocks: Block[]): Section => {
      const continues = !isFirst;
      isFirst = false;
      if (continues) return { type: 'page', continues, blocks };
      return { type: 'page', blocks: this.#margins.header.splice(0).concat(blocks) };
    };
    let fault: unknown;
    try {
      for await (const _ of steps) {
        const blocks = body.takePiece();
        if (blocks) yield piece(blocks);
      }
    } catch (error) {
      if (asFailure(error).code !== 'damaged') throw error;
      fault = error;
    }
    const end = body.finish();
    await readRest?.();
    const notes = (kind: NoteKind) => this.#notes.filter((note) => note.kind === kind);
    const last = piece([end, notes('footnote'), notes('endnote'), this.comments].flat());
    last.blocks = last.blocks.concat(this.#margins.header, this.#margins.footer);
    const { width = 0, height = 0 } = this.pageSize ?? {};
    if (width > 0 && height > 0) last.size = { width, height, unit: 'pt' };
    if (!fault || last.blocks.length > 0) yield last;
    if (fault) throw fault;
  }
}
