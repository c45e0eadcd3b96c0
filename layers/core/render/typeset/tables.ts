import { hexColor } from '../../model/colors.js';
import type { Block, Cell, Table } from '../../model/document.js';
import { gridOf, rowsSpanned } from '../../model/grid.js';
import { type Band, bandsOf, CELL_PADDING, columnNeeds } from './columns.js';
import type { Frame } from './frame.js';
import type { CellNode, Node } from './nodes.js';

const HEADER_GROUND = '#f3f4f6';
/** A header is repeated on every page, so it must leave room. */
const [MOST_HEADER_ROWS, LONGEST_HEADER_CELL] = [3, 120];

type Setter = (blocks: Block[], frame: Frame) => Node[];

interface Placed extends Omit<CellNode, 'nodes' | 'fill'> {
  cell: Cell;
}

export function tableNodes(table: Table, frame: Frame, set: Setter): Node[] {
  const { bands, scale } = bandsOf(columnNeeds(table, frame), frame.width);
  const placed = placedCells(table);
  const headerRows = headerRowsOf(table, placed);
  const hiddenColumns = new Set(table.columns?.filter(({ hidden }) => hidden).map(({ column }) => column));
  const padding = CELL_PADDING * scale;

  const bandNode = ({ first, widths }: Band): Node[] => {
    const cells: CellNode[] = [];
    let [lastRow, y] = [-1, -1];
    const own = placed.filter(({ x }) => x >= first && x < first + widths.length);
    for (const { cell, ...place } of own) {
      if (frame.job.lettersLeft <= 0 && place.y !== lastRow) break;
      // Rows that have nothing in a further band take no room in it.
      y = first === 0 ? place.y : y + Number(place.y !== lastRow);
      lastRow = place.y;
      const [x, row] = [place.x - first, table.rows[place.y]];
      const columns = Math.min(place.columns, widths.length - x);
      const fill = hexColor(cell.background) ?? (row?.header && frame.kind !== 'slide' ? HEADER_GROUND : undefined);
      const nodes = set(cell.blocks, {
        ...frame,
        width: Math.max(1, widths.slice(x, x + columns).reduce((total, width) => total + width) - 2 * padding),
        height: frame.height * 0.8,
        look: { ...frame.look, bold: row?.header },
        ground: fill ?? frame.ground,
        scale: frame.scale * scale,
        gap: 0.25,
        isHidden: frame.isHidden || row?.hidden || hiddenColumns.has(cell.column),
      });
      cells.push({ x, y, columns, rows: first === 0 ? place.rows : 1, fill, nodes });
    }
    const headerEnd = own.findIndex((place) => place.y >= headerRows);
    const header = cells.splice(0, Math.max(0, headerEnd));
    return header.length + cells.length > 0 ? [{ type: 'table', widths, padding, header, cells }] : [];
  };
  return (frame.job.isPreview ? bands.slice(0, 1) : bands).flatMap(bandNode);
}

/** Typst refuses cells that overlap, so a span ends where another cell begins. */
function placedCells({ rows }: Table): Placed[] {
  const { placeOf } = gridOf(rows);
  const placed: Placed[] = [];
  let spanning: Placed[] = [];
  for (const [y, { cells }] of rows.entries()) {
    spanning = spanning.filter((above) => above.y + above.rows > y);
    let previous: Placed | undefined;
    for (const cell of cells) {
      const { column: x, columnSpan = 1 } = placeOf(cell);
      if (previous && x <= previous.x) {
        previous.cell = { ...previous.cell, blocks: [...previous.cell.blocks, ...cell.blocks] };
        continue;
      }
      if (previous) previous.columns = Math.min(previous.columns, x - previous.x);
      previous = { cell, x, y, columns: Math.max(1, columnSpan), rows: rowsSpanned(rows, y, cell) };
      for (const above of spanning)
        if (above.y < y && above.x < x + previous.columns && x < above.x + above.columns)
          above.rows = Math.min(above.rows, y - above.y);
      placed.push(previous);
      if (previous.rows > 1) spanning.push(previous);
    }
  }
  return placed;
}

function headerRowsOf({ rows }: Table, placed: Placed[]): number {
  const count = rows.findIndex(({ header }) => !header);
  const isShort = ({ blocks }: Cell) =>
    blocks.every((block) => 'runs' in block && block.runs.every(({ picture }) => !picture)) &&
    blocks.reduce(
      (length, block) => length + ('runs' in block ? block.runs.reduce((own, { text }) => own + text.length, 20) : 0),
      0,
    ) <= LONGEST_HEADER_CELL;
  const repeats = placed.every(({ cell, y, rows: span }) => y >= count || (y + span <= count && isShort(cell)));
  return repeats && count <= MOST_HEADER_ROWS ? Math.max(0, count) : 0;
}
