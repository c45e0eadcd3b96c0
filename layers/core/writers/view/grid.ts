// A sheet or a listing, piece by piece. The model has no heights of rows, so they follow from the text.
import { addressOf } from '../../model/cell-addresses.js';
import { type Block, type Cell, MEMBER_NUMBER, type Row, type Table } from '../../model/document.js';
import type { PlacedSection } from '../../model/offsets.js';
import { runsIn } from '../../model/tree.js';
import { POINTS_IN_A_PIXEL } from '../../model/units.js';
import type { ViewGrid, ViewRow } from '../../model/view-format.js';
import { AxisSizes } from './axis.js';
import { Cells } from './cells.js';
import type { Parts } from './parts.js';

/** In pixels, as the viewer's stylesheet has them. */
const [USUAL_WIDTH, WIDEST_GUESS, LETTER_WIDTH, PADDING] = [80, 320, 7.4, 14];
const [USUAL_HEIGHT, USUAL_POINTS, LINE_HEIGHT] = [24, 10, 1.2];
/** A long text wraps in a column that is wide enough to be meant for it. */
const [LEAST_WRAPPING_WIDTH, MOST_LINES] = [150, 8];

export class Grid {
  readonly #rows = new AxisSizes(USUAL_HEIGHT);
  readonly #columns = new Map<number, { width: number; isStated: boolean; hidden?: boolean | undefined }>();
  #columnCount = 0;
  #frozenColumns = 0;
  #hasTable = false;

  constructor(private readonly parts: Parts) {}

  toGrid(): ViewGrid {
    const columns = new AxisSizes(USUAL_WIDTH);
    for (const [index, { width, hidden }] of [...this.#columns].sort(([a], [b]) => a - b))
      columns.add(index, width, hidden);
    columns.frozen = this.#frozenColumns;
    return { rows: this.#rows.toAxis(), columns: columns.toAxis(this.#columnCount) };
  }

  async add(piece: PlacedSection): Promise<void> {
    const { index: page, blocks, text, offset, frozen, name } = piece;
    const first = blocks.find((block) => block.type === 'table');
    // Any later one is a chart's, or stands on its own.
    const table = first && (!this.#hasTable || first.continues) ? first : undefined;
    if (table && !this.#hasTable && table.rows[0]?.header && table.rows[0].cells[0]?.row === 0) this.#rows.frozen ||= 1;
    if (frozen) [this.#rows.frozen, this.#frozenColumns] = [frozen.rows, frozen.columns];
    this.#hasTable ||= Boolean(table);
    const isName = (block: Block) =>
      block.type === 'heading' && block.runs.length === 1 && block.runs[0]?.text === name && !block.runs[0]?.annotation;
    const beside = blocks.filter((block) => block !== table && !isName(block));
    if (!table) return this.parts.add({ page }, { text }, beside);

    this.#addColumns(table);
    const commented = new Set(blocks.flatMap((block) => (block.type === 'comment' && block.cell) || []));
    const cells = new Cells(offset);
    const top = table.rows.find((row) => row.cells.length > 0)?.cells[0]?.row ?? 0;
    let bottom = top;
    const rows = table.rows.flatMap((row): ViewRow[] => {
      const index = row.cells[0]?.row;
      if (index === undefined) return [];
      const lines = this.#addRow(index, row, piece);
      const shown = row.cells.map((cell, place) => {
        bottom = Math.max(bottom, index + (cell.rowSpan ?? 1) - 1);
        const comment = commented.size > 0 && commented.has(addressOf(index, cell.column));
        return cells.cellOf(cell, { wraps: (lines[place] ?? 0) > 1 || undefined, comment: comment || undefined });
      });
      const child = row[MEMBER_NUMBER];
      return [child ? [index, shown, child] : [index, shown]];
    });
    this.#rows.reach(bottom + 1);
    await this.parts.add({ page, rows: [top, bottom] }, { text, rows, looks: cells.looks }, beside);
  }

  /** One that has no width gets room for what it has in the piece where it first comes by. */
  #addColumns({ columns = [], rows }: Table): void {
    const guesses = new Map<number, number>();
    for (const { cells } of rows) {
      for (const { column, columnSpan = 1, start = 0, end = 0 } of cells) {
        this.#columnCount = Math.max(this.#columnCount, column + columnSpan);
        if (this.#columns.has(column)) continue;
        const isTitle = columnSpan > 1 || (cells.length === 1 && rows.length > 1 && this.#columnCount > 1);
        guesses.set(
          column,
          Math.max(guesses.get(column) ?? USUAL_WIDTH, isTitle ? 0 : (end - start) * LETTER_WIDTH + PADDING),
        );
      }
    }
    const guessed = (column: number) => Math.ceil(Math.min(WIDEST_GUESS, guesses.get(column) ?? USUAL_WIDTH));
    for (const { column, width, hidden } of columns) {
      if (this.#columns.has(column)) continue;
      this.#columns.set(column, {
        width: width ? Math.ceil(width / POINTS_IN_A_PIXEL + PADDING / 2) : guessed(column),
        isStated: Boolean(width),
        hidden,
      });
    }
    for (const column of guesses.keys())
      if (!this.#columns.has(column)) this.#columns.set(column, { width: guessed(column), isStated: false });
  }

  /** Gives the number of lines in each cell. */
  #addRow(index: number, { cells, hidden }: Row, piece: PlacedSection): number[] {
    let height = USUAL_HEIGHT;
    const lines = cells.map((cell, place) => {
      const [block] = cell.blocks;
      const points =
        (block?.type === 'paragraph' ? block.runs[0] : runsIn(cell.blocks)[0])?.style?.size ?? USUAL_POINTS;
      const count = this.#linesIn(cell, cells[place + 1], piece, points);
      height = Math.max(
        height,
        Math.ceil(((count * LINE_HEIGHT * points) / POINTS_IN_A_PIXEL + 5) / (cell.rowSpan ?? 1)),
      );
      return count;
    });
    this.#rows.add(index, height, hidden);
    return lines;
  }

  #linesIn(
    { column, columnSpan = 1, start = 0, end = 0 }: Cell,
    next: Cell | undefined,
    { text, offset }: PlacedSection,
    points: number,
  ): number {
    const own = text.slice(start - offset, end - offset);
    const { width: first = USUAL_WIDTH, isStated } = this.#columns.get(column) ?? {};
    const width = first * columnSpan;
    // Beside an empty cell, text runs on into that.
    const wraps =
      isStated &&
      width >= LEAST_WRAPPING_WIDTH &&
      (columnSpan > 1 || next?.column === column + 1 || own.length * LETTER_WIDTH > 3 * width);
    if (!wraps && !own.includes('\n')) return 1;
    const letters = Math.max(1, (width - PADDING / 2) / ((0.85 * LETTER_WIDTH * points) / USUAL_POINTS));
    return Math.min(
      MOST_LINES,
      own.split('\n').reduce((sum, line) => sum + Math.max(1, Math.ceil(line.length / letters)), 0),
    );
  }
}
