import { tableCell } from '../../model/building.js';
import type { Block, Cell, Row, Table } from '../../model/document.js';
import { rounded } from '../../model/units.js';

/** Word processors store a merged cell as several, the later ones marked. */
export interface StoredCell {
  blocks: Block[];
  columnSpan?: number | undefined;
  mergesUp?: boolean | undefined;
  mergesLeft?: boolean | undefined;
  background?: string | undefined;
}

export interface StoredRow {
  cells: StoredCell[];
  firstColumn?: number | undefined;
  header?: boolean | undefined;
}

/** Word allows 63 columns; other producers go somewhat beyond. */
const WIDEST_SPAN = 1000;

function bounded(value: number | undefined, least: number): number {
  return Math.min(Math.max(Math.trunc(value ?? least), least), WIDEST_SPAN);
}

/** `widths` are in points. Nothing if there is no row. */
export function buildTable(stored: StoredRow[], widths: (number | undefined)[] = []): Table | undefined {
  /** The cells that the next row can merge into, by column. */
  let reachable = new Map<number, Cell>();
  const rows = stored.map(({ cells: storedCells, firstColumn, header }, row): Row => {
    const cells: Cell[] = [];
    const above = reachable;
    reachable = new Map();
    let column = bounded(firstColumn, 0);
    for (const { blocks, mergesUp, mergesLeft, background, ...span } of storedCells) {
      const columnSpan = bounded(span.columnSpan, 1);
      const upper = mergesUp ? above.get(column) : undefined;
      const left = mergesLeft ? cells.at(-1) : undefined;
      const cell = upper ?? left ?? tableCell(row, column, [], { columnSpan, background });
      if (upper) cell.rowSpan = row - cell.row + 1;
      else if (left) cell.columnSpan = column + columnSpan - cell.column;
      else cells.push(cell);
      for (const block of blocks) cell.blocks.push(block);
      reachable.set(column, cell);
      column += columnSpan;
    }
    return { ...(header && { header }), cells };
  });
  const columns = widths.flatMap((width, column) => (width && width > 0 ? { column, width: rounded(width) } : []));
  return rows.length > 0 ? { type: 'table', ...(columns.length > 0 && { columns }), rows } : undefined;
}

/** Producers round each row's edges on their own. */
const SAME_EDGE_POINTS = 1.5;

/** The lines of a grid, from the edges of its cells, and the index of the line that an edge lies on. */
export function gridLines(edges: number[]): { lines: number[]; lineOf(edge: number): number } {
  const lines: number[] = [];
  const indexes = new Map<number, number>();
  for (const edge of [...new Set(edges)].sort((a, b) => a - b)) {
    if (edge - (lines.at(-1) ?? Number.NEGATIVE_INFINITY) > SAME_EDGE_POINTS) lines.push(edge);
    indexes.set(edge, lines.length - 1);
  }
  return { lines, lineOf: (edge) => indexes.get(edge) ?? 0 };
}

/** DOC and RTF have no grid: each row gives its left edge and the right edge of each cell, here in points. */
export function tableFromEdges(rows: (StoredRow & { edges: number[] })[]): Table | undefined {
  // Rows that are only shifted against each other still begin in the first column.
  const starts = rows.map(({ edges }) => edges[0] ?? 0);
  const leftmost = starts.reduce((least, start) => Math.min(least, start), Number.POSITIVE_INFINITY);
  const { lines, lineOf } = gridLines([leftmost, ...rows.flatMap(({ edges }) => edges.slice(1))]);
  const placed = rows.map(({ edges, cells, header }) => {
    let column = 0;
    const spanning = cells.map((cell, index) => {
      const edge = edges[index + 1];
      const columnSpan = Math.max(1, edge === undefined ? 1 : lineOf(edge) - column);
      column += columnSpan;
      return { ...cell, columnSpan };
    });
    return { header, cells: spanning };
  });
  return buildTable(
    placed,
    lines.slice(1).map((line, index) => line - (lines[index] ?? 0)),
  );
}
