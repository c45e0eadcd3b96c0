import { hexColor } from '../../model/colors.js';
import type { Cell, Column, Table } from '../../model/document.js';
import { gridOf, rowsSpanned } from '../../model/grid.js';
import { type Css, onBackground, type Surround } from './look.js';
import { type Attributes, element, startTag } from './markup.js';

/** Writes a cell's element around its blocks. */
type CellWriter = (tag: string, attributes: Attributes, cell: Cell, surround: Surround, css: Css) => string;

/** HTML's own limit. */
const WIDEST_SPAN = 1000;

/** The widths of the columns, as far as they are known without a gap. */
export function columnsHtml({ columns = [] }: Table, { ground }: Surround): string {
  const known = ground ? columns.filter(({ column, width }, index) => column === index && width) : [];
  const col = ({ width }: Column) => startTag('col', { style: `width:${Number(width)}pt` });
  return known.length > 0 ? element('colgroup', {}, known.map(col).join('')) : '';
}

export function rowsHtml({ rows, columns = [] }: Table, surround: Surround, write: CellWriter): string {
  const { placeOf, width } = gridOf(rows);
  // A table that has widths is drawn as a grid, so its short rows are filled up.
  const filledWidth = surround.ground && columns.length > 0 ? width : 0;
  const hiddenColumns = new Set(columns.filter(({ hidden }) => hidden).map(({ column }) => column));
  /** For each column, the first row that no span from above covers. */
  const freeFrom: number[] = [];
  return rows
    .map(({ cells, header, hidden }, index) => {
      const tag = header ? 'th' : 'td';
      let column = 0;
      const emptyCellsUpTo = (end: number) => {
        let html = '';
        for (; column < end; column++) if ((freeFrom[column] ?? 0) <= index) html += element(tag, {}, '');
        return html;
      };
      const cellHtml = (cell: Cell) => {
        const { column: start, columnSpan } = placeOf(cell);
        const place = { column: start, columnSpan: columnSpan && Math.min(columnSpan, WIDEST_SPAN) };
        const rowSpan = rowsSpanned(rows, index, cell);
        const skipped = emptyCellsUpTo(place.column);
        for (; column < place.column + (place.columnSpan ?? 1); column++) freeFrom[column] = index + rowSpan;
        const attributes = {
          rowspan: rowSpan > 1 && rowSpan,
          colspan: place.columnSpan,
          class: !hidden && hiddenColumns.has(cell.column) && 'hidden',
        };
        const css = { background: surround.ground && hexColor(cell.background) };
        return skipped + write(tag, attributes, cell, onBackground(surround, cell.background), css);
      };
      return `\n${element('tr', { class: hidden && 'hidden' }, cells.map(cellHtml).join('') + emptyCellsUpTo(filledWidth))}`;
    })
    .join('');
}
