// Puts the edited runs and labels into their blocks, and takes out the blocks of which all is hidden.
import { hasContent } from '../model/building.js';
import type { Block, Row } from '../model/document.js';
import type { Labelled } from '../model/offsets.js';
import type { Atom, Piece } from './piece.js';
import { hasType, type RunEdits } from './run-edits.js';

export class BlockEdits {
  /** Those of blocks that are gone, until there is another for links to lead to. */
  readonly #anchors: string[] = [];
  /** Nothing is left of the last block and those that it went on from. */
  #isBroken = false;

  constructor(private readonly runs: RunEdits) {}

  apply(piece: Piece): Block[] {
    return piece.section.blocks.filter((block) => {
      if (this.#isBroken) delete block.continues;
      const stays = this.#edit(block, piece);
      this.#isBroken = !stays && !block.continues;
      return stays;
    });
  }

  /** Whether the block stays. */
  #edit(block: Block, piece: Piece): boolean {
    const [anchors, bookmarks] = [[...this.#anchors.splice(0), ...(block.anchors ?? [])], this.runs.waiting.splice(0)];
    const stays = this.#editContent(block, piece);
    if (stays && anchors.length > 0) block.anchors = anchors;
    if (!stays) this.#anchors.unshift(...anchors);
    this.runs.waiting.unshift(...bookmarks);
    // That of hidden text at the very end of a block has no run to stand before.
    if (stays && this.runs.waiting.length > 0) block.bookmarks = this.runs.waiting.splice(0);
    return stays;
  }

  #editContent(block: Block, piece: Piece): boolean {
    if (block.type === 'heading' || block.type === 'note' || block.type === 'comment') this.#editLabel(block, piece);
    if ('runs' in block) {
      const atoms = block.runs.map((run) => piece.atomOf(run) as Atom);
      block.runs = block.runs.flatMap((run, index) => this.runs.runsFor(atoms[index] as Atom, run));
      return hasContent(block.runs) || !atoms.some(({ spans }) => hasType(spans, 'hide'));
    }
    if (block.type === 'image') return this.runs.keepsImage(piece.atomOf(block) as Atom, block.picture);
    if (block.type === 'list') {
      const count = block.items.length;
      block.items = block.items.filter((item) => {
        this.#editLabel(item, piece);
        return this.#editInner(item, piece);
      });
      return count === 0 || block.items.length > 0;
    }
    if (block.type === 'table') {
      const count = block.rows.length;
      block.rows = block.rows.filter((row) => this.#editRow(row, piece));
      return count === 0 || block.rows.length > 0;
    }
    return block.type === 'rule' || this.#editInner(block, piece);
  }

  #editInner(holder: { blocks: Block[] }, piece: Piece): boolean {
    const count = holder.blocks.length;
    holder.blocks = holder.blocks.filter((block) => this.#edit(block, piece));
    return count === 0 || holder.blocks.length > 0;
  }

  #editRow({ cells }: Row, piece: Piece): boolean {
    const emptied = cells.filter((cell) => !this.#editInner(cell, piece));
    return emptied.length === 0 || cells.some(({ blocks }) => blocks.length > 0);
  }

  #editLabel(holder: Labelled, piece: Piece): void {
    const atom = piece.atomOf(holder);
    if (!atom || !(hasType(atom.spans, 'hide') || hasType(atom.spans, 'redact'))) return;
    Object.assign(holder, { ['author' in holder ? 'author' : 'label']: this.runs.labelFor(atom) });
  }
}
