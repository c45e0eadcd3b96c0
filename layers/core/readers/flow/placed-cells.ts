import { tableCell } from '../../model/building.js';
import type { Block, Row, Table } from '../../model/document.js';

export interface PlacedCell {
  row: number;
  column: number;
  rowSpan?: number | undefined;
  columnSpan?: number | undefined;
  blocks: Block[];
}

const WIDEST_SPAN = 1000;

/** For formats that give each cell its address, in any order. Nothing if there is no cell. */
export function tableOfCells(cells: PlacedCell[], headerRows = 0): Table[] {
  const rows = new Map<number, Row>();
  const bounded = (span = 1) => Math.min(Math.trunc(span), WIDEST_SPAN);
  const isPlaced = ({ row, column }: PlacedCell) =>
    [row, column].every((index) => Number.isInteger(index) && index >= 0);
  for (const cell of cells.filter(isPlaced).sort((a, b) => a.row - b.row || a.column - b.column)) {
    const { row, column, blocks } = cell;
    const own = rows.get(row) ?? { ...(row < headerRows && { header: true }), cells: [] };
    rows.set(row, own);
    const last = own.cells.at(-1);
    if (last?.column === column) last.blocks = last.blocks.concat(blocks);
    else
      own.cells.push(
        tableCell(row, column, blocks, { rowSpan: bounded(cell.rowSpan), columnSpan: bounded(cell.columnSpan) }),
      );
  }
  return rows.size > 0 ? [{ type: 'table', rows: [...rows.values()] }] : [];
}
