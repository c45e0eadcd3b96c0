import { appendRun, BLOCKS_IN_A_PIECE, type FlatItem, hasContent, nestLists } from '../../model/building.js';
import type { Block, Run } from '../../model/document.js';
import type { RevisionMode } from '../../model/options.js';
import { runsIn } from '../../model/tree.js';
import { type Change, survives, UNCHANGED } from './changes.js';
import type { ListPlace } from './lists.js';
import { type ParagraphFormat, paragraphBlock } from './paragraphs.js';
import { withSymbolsMapped } from './symbols.js';

/** Word's own memory of the last edit. */
const LAST_EDIT_BOOKMARK = '_GoBack';

/** A list is cut only if it is this many times as long as a piece. */
const LONGEST_LIST_IN_PIECES = 20;

/**
 * Turns what word processors store, runs and ends of paragraphs, into blocks. There is one for each flow of text: the
 * body, a note, a cell, a text box. Tracked changes are accepted, rejected or kept here, for every format.
 */
export class Flow {
  readonly #entries: (Block | FlatItem)[] = [];
  #runs: Run[] = [];
  #anchors: string[] = [];
  #floating: Block[] = [];

  constructor(private readonly mode: RevisionMode = 'accept') {}

  /** In the paragraph that is open. */
  get hasContent(): boolean {
    return hasContent(this.#runs);
  }

  keeps(change: Change): boolean {
    return survives(change, this.mode);
  }

  add(run: Run, change = UNCHANGED): void {
    if (!this.keeps(change)) return;
    const revision = this.#shown(change);
    if (revision) run.revision = revision;
    appendRun(this.#runs, withSymbolsMapped(run));
  }

  anchor(name: string | undefined): void {
    if (name && name !== LAST_EDIT_BOOKMARK) this.#anchors.push(name);
  }

  /** Text boxes, charts and diagrams follow the paragraph that they are anchored in. */
  float(blocks: Block[], change = UNCHANGED): void {
    if (!this.keeps(change)) return;
    const revision = this.#shown(change);
    if (revision) for (const run of runsIn(blocks)) run.revision ??= revision;
    this.#floating = this.#floating.concat(blocks);
  }

  /**
   * `count` gives the paragraph its place in a list, and is called only if the paragraph stays: one whose mark does not
   * survive runs on into the next.
   */
  endParagraph(format: ParagraphFormat, count?: () => ListPlace | undefined, mark = UNCHANGED): void {
    if (format.isDropCap || !this.keeps(mark)) return;
    // An empty paragraph takes a number too. A deleted one that is only shown does not.
    const place = this.#shown(mark)?.kind === 'deletion' ? undefined : count?.();
    const isBlankLineOfCode = format.kind === 'code' && this.#entries.at(-1)?.type === 'code';
    if (hasContent(this.#runs) || isBlankLineOfCode) {
      const isPlaced = Boolean(place?.label) || format.kind === 'quote';
      const label = place?.ordered ? place.label : undefined;
      this.#append(paragraphBlock(this.#runs, this.#anchors, format, { label, isPlaced }), format, place);
      this.#anchors = [];
    }
    this.#runs = [];
    for (const block of this.#floating.splice(0)) this.#entries.push(block);
  }

  addBlock(block: Block | undefined): void {
    this.endParagraph({});
    if (block) this.#entries.push(block);
  }

  /** The blocks so far, if they are enough for a piece. */
  takePiece(): Block[] | undefined {
    const last = this.#entries.at(-1);
    if (this.#entries.length < BLOCKS_IN_A_PIECE * (last?.type === 'item' ? LONGEST_LIST_IN_PIECES : 1))
      return undefined;
    return nestLists(this.#entries.splice(0));
  }

  finish(): Block[] {
    this.endParagraph({});
    return nestLists(this.#entries.splice(0));
  }

  #shown({ insertion, deletion }: Change) {
    return this.mode === 'show' ? (deletion ?? insertion) : undefined;
  }

  /** Word processors have no quotation or listing, only paragraphs in a row with such a style. */
  #append(block: Block, { kind }: ParagraphFormat, place: ListPlace | undefined): void {
    const last = this.#entries.at(-1);
    if (place && block.type !== 'heading') {
      if (place.label) return void this.#entries.push({ type: 'item', ...place, blocks: [block] });
      if (last?.type === 'item' && last.level === place.level && last.listId === place.listId) {
        return void last.blocks.push(block);
      }
    }
    if (block.type === 'code' && last?.type === 'code') last.runs.push({ text: '\n' }, ...block.runs);
    else if (kind !== 'quote') this.#entries.push(block);
    else if (last?.type === 'quote') last.blocks.push(block);
    else this.#entries.push({ type: 'quote', blocks: [block] });
  }
}
