// Typst holds all that it sets in memory, so a long document is set in batches, each of which begins a page.
import type { Block, Cell, Row, Run, Section } from '../../model/document.js';
import { isFixed } from './parts.js';

/** Weights are in characters, of which a page has about 4,000. */
const WEIGHTS = { page: 2500, picture: 1500, line: 50, cell: 20 };

/** Of a wide row, a preview shows only the start. */
const CELLS_IN_A_PREVIEW = 12;

export class Batches {
  #sections: Section[] = [];
  #weight = 0;
  /** Of the table that is going on, to be repeated if it reaches the next batch. */
  #header: Row[] = [];

  constructor(
    private readonly room: number,
    private readonly isPreview: boolean,
  ) {}

  /** Gives the batches that the piece fills. Its blocks are not changed. */
  *add(piece: Section): Generator<Section[]> {
    const blocks = isFixed(piece) ? piece.blocks : this.#cut(piece.blocks);
    if (!piece.continues) {
      if (this.#weight >= this.room) yield this.take();
      this.#sections.push({ ...piece, blocks: [] });
      this.#weight += WEIGHTS.page;
    }
    for (const block of blocks) {
      const last = this.#sections.at(-1) ?? piece;
      if (this.#weight >= this.room && !isFixed(last) && last.blocks.length > 0) {
        yield this.take();
        this.#sections.push({ ...last, blocks: [] });
      }
      this.#append(block);
    }
    const section = this.#sections.at(-1);
    if (section && piece.size) section.size = piece.size;
  }

  take(): Section[] {
    this.#weight = 0;
    return this.#sections.splice(0);
  }

  #append(block: Block): void {
    const { blocks } = this.#sections.at(-1) as Section;
    const last = block.continues ? blocks.at(-1) : undefined;
    this.#weight += this.#weightOf([block]);
    if (block.type === 'table' && !block.continues)
      this.#header = block.rows.slice(0, 1).filter(({ header }) => header);
    if (block.type === 'table' && last?.type === 'table')
      blocks[blocks.length - 1] = { ...last, rows: last.rows.concat(block.rows) };
    else if (block.type === 'table' && block.continues && !block.rows[0]?.header)
      blocks.push({ ...block, rows: [...this.#header, ...block.rows] });
    else if ('runs' in block && last?.type === block.type && !block.box)
      blocks[blocks.length - 1] = { ...last, runs: last.runs.concat(block.runs) };
    else blocks.push(block);
  }

  /** Into blocks that take at most about a quarter of a batch. */
  *#cut(blocks: Block[]): Generator<Block> {
    const most = this.room / 4;
    const inParts = <Item>(items: Iterable<Item>, weigh: (item: Item) => number) => stretchesOf(items, weigh, most);
    const isHeavy = (cell: Cell) => this.#weightOf(cell.blocks) > this.room;
    for (const block of blocks) {
      let count = 0;
      const next = () => ({ continues: count++ > 0 || block.continues === true });
      if (this.#weightOf([block]) <= most) yield block;
      // Web pages and mail put all their text into one cell, and a row cannot be cut.
      else if (block.type === 'table' && !this.isPreview && block.rows.some(({ cells }) => cells.some(isHeavy)))
        yield* this.#cut(block.rows.flatMap(({ cells }) => cells.flatMap((cell) => cell.blocks)));
      else if (block.type === 'table')
        for (const rows of inParts(block.rows, (row) => this.#rowWeight(row))) yield { ...block, rows, ...next() };
      else if (block.type === 'list')
        for (const items of inParts(block.items, (item) => this.#weightOf(item.blocks))) yield { ...block, items };
      else if ('runs' in block)
        for (const runs of inParts(cutRuns(block.runs, most / 10), runWeight)) yield { ...block, runs, ...next() };
      else if ('blocks' in block) for (const inner of this.#cut(block.blocks)) yield { ...block, blocks: [inner] };
    }
  }

  #rowWeight({ cells }: Row): number {
    const counted = this.isPreview ? cells.slice(0, CELLS_IN_A_PREVIEW) : cells;
    const weight = counted.reduce(
      (sum, { blocks }) => sum + Math.max(0, this.#weightOf(blocks) - WEIGHTS.line) + WEIGHTS.cell,
      WEIGHTS.line,
    );
    return this.isPreview ? 2 * WEIGHTS.line + weight / (counted.length || 1) : weight;
  }

  #weightOf(blocks: Block[]): number {
    let weight = 0;
    for (const block of blocks) {
      if (block.type === 'image') weight += WEIGHTS.picture;
      else if (block.type === 'table') for (const row of block.rows) weight += this.#rowWeight(row);
      else if (block.type === 'list') for (const item of block.items) weight += this.#weightOf(item.blocks);
      else if ('runs' in block) weight += block.runs.reduce((sum, run) => sum + runWeight(run), WEIGHTS.line);
      else if ('blocks' in block) weight += this.#weightOf(block.blocks);
    }
    return weight;
  }
}

function runWeight({ text, picture }: Run): number {
  let weight = text.length + 10 + (picture ? WEIGHTS.picture : 0);
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) weight += WEIGHTS.line;
  return weight;
}

/** After a line where there is one, else after a word. */
function* cutRuns(runs: Run[], longest: number): Generator<Run> {
  for (const run of runs) {
    let start = 0;
    while (!run.formula && run.text.length - start > longest) {
      const ahead = run.text.slice(start, start + longest).replace(/[\ud800-\udbff]$/, '');
      const length = ahead.lastIndexOf('\n') + 1 || ahead.lastIndexOf(' ') + 1 || ahead.length;
      yield { ...run, text: ahead.slice(0, length) };
      start += length;
    }
    yield { ...run, text: run.text.slice(start) };
  }
}

function* stretchesOf<Item>(items: Iterable<Item>, weigh: (item: Item) => number, most: number): Generator<Item[]> {
  let [stretch, weight] = [[] as Item[], 0];
  for (const item of items) {
    stretch.push(item);
    weight += weigh(item);
    if (weight < most) continue;
    yield stretch;
    [stretch, weight] = [[], 0];
  }
  if (stretch.length > 0) yield stretch;
}
