import type { Block } from '../../model/document.js';
import type { RevisionMode } from '../../model/options.js';
import type { Change } from '../flow/changes.js';
import { Flow } from '../flow/flow.js';
import { type StoredCell, type StoredRow, tableFromEdges } from '../flow/tables.js';

/** What a row says of its cells. `edges` are in points: its left one, and the right one of each cell. */
export interface RowLayout {
  edges: number[];
  cells: Omit<StoredCell, 'blocks'>[];
  header: boolean;
  /** The "Header Row" box of the table's design, which each row repeats. */
  stylesFirstRow?: boolean;
}

interface OpenTable {
  rows: (StoredRow & { edges: number[] })[];
  cells: Block[][];
  flow: Flow;
}

const DEEPEST_TABLE = 64;

/** In DOC and RTF a table is only paragraphs that say how deep in tables they lie, and marks that end cells and rows. */
export class NestedTables {
  readonly outermost: Flow;
  readonly #open: OpenTable[] = [];

  constructor(private readonly mode: RevisionMode) {
    this.outermost = new Flow(mode);
  }

  get hasUnfinishedRow(): boolean {
    return Boolean(this.#open[0]?.cells.length);
  }

  /** Where a paragraph of this depth goes. Deeper tables end here. */
  flowAt(depth: number): Flow {
    while (this.#open.length > Math.max(0, depth)) this.#close();
    while (this.#open.length < Math.min(depth, DEEPEST_TABLE))
      this.#open.push({ rows: [], cells: [], flow: new Flow(this.mode) });
    return this.#open.at(-1)?.flow ?? this.outermost;
  }

  endCell(depth: number): void {
    const blocks = this.flowAt(depth).finish();
    this.#open.at(-1)?.cells.push(blocks);
  }

  endRow(depth: number, layout: RowLayout, change: Change): void {
    const flow = this.flowAt(depth);
    const table = this.#open.at(-1);
    if (!table) return;
    const unended = flow.finish();
    const contents = table.cells.splice(0).concat(unended.length > 0 ? [unended] : []);
    // LibreOffice ends a cell once more for each one of a table inside it.
    while (layout.cells.length > 0 && contents.length > layout.cells.length && contents.at(-1)?.length === 0)
      contents.pop();
    // A row that is marked as gone but still has text was not wholly changed.
    if (contents.length === 0 || (!flow.keeps(change) && contents.every((blocks) => blocks.length === 0))) return;
    const cells = contents.map((blocks, index) => ({ ...layout.cells[index], blocks }));
    const header = layout.header || (table.rows.length === 0 && layout.stylesFirstRow);
    table.rows.push({ cells, edges: layout.edges.slice(0, cells.length + 1), header });
  }

  finish(): Block[] {
    return this.flowAt(0).finish();
  }

  #close(): void {
    this.endRow(this.#open.length, { edges: [], cells: [], header: false }, {});
    const { rows = [] } = this.#open.pop() ?? {};
    (this.#open.at(-1)?.flow ?? this.outermost).addBlock(tableFromEdges(rows));
  }
}
