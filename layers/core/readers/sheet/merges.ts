import type { CellRange } from '../../model/cell-addresses.js';
import type { Cell } from '../../model/document.js';
import { hiddenBlocks } from '../../model/tree.js';

/** Applies a sheet's merged ranges to its rows as they stream past. */
export class Merges {
  readonly #byCorner: Map<string, CellRange>;
  /** Cells whose spans reach the current row, by column. */
  #open: Cell[] = [];

  constructor(ranges: CellRange[]) {
    this.#byCorner = new Map(ranges.map((range) => [`${range.top} ${range.left}`, range]));
  }

  /** Whether a cell of an earlier row spans down to this one. */
  reach(row: number): boolean {
    if (this.#open.length > 0) this.#open = this.#open.filter((cell) => cell.row + (cell.rowSpan ?? 1) > row);
    return this.#open.length > 0;
  }

  /** At the end of a piece, whose cells can no longer be changed. */
  forget(): void {
    this.#open = [];
  }

  /** The cells of one row that stay. What lies under a span moves into the spanning cell, as hidden text. */
  apply(row: number, cells: Cell[]): Cell[] {
    const above = this.reach(row) ? [...this.#open].sort((a, b) => a.column - b.column) : [];
    const endOf = (cell: Cell) => cell.column + (cell.columnSpan ?? 1);
    const kept: Cell[] = [];
    let next = 0;
    for (const cell of cells) {
      while (above[next] && endOf(above[next] as Cell) <= cell.column) next++;
      const cover = [above[next], kept.at(-1)].find(
        (other) => other && other.column <= cell.column && cell.column < endOf(other),
      );
      if (cover) {
        for (const block of hiddenBlocks(cell.blocks)) cover.blocks.push(block);
        continue;
      }
      const range = this.#byCorner.size > 0 ? this.#byCorner.get(`${row} ${cell.column}`) : undefined;
      if (range && range.bottom > row) cell.rowSpan = range.bottom - row + 1;
      if (range && range.right > cell.column) cell.columnSpan = range.right - cell.column + 1;
      if (cell.rowSpan) this.#open.push(cell);
      kept.push(cell);
    }
    return kept;
  }
}
