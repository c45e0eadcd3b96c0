import { elements, numberOf, type XmlElement } from '../../bytes/xml.js';
import { tableCell } from '../../model/building.js';
import type { Block, Cell, Row, Table } from '../../model/document.js';
import { hiddenBlocks } from '../../model/tree.js';
import { pointsOf } from '../../model/units.js';
import type { Odf } from './file.js';
import type { Surroundings } from './story.js';
import { fillOf } from './styles.js';

const GROUPS = /^table:table-(header-(rows|columns)|rows|columns|(row|column)-group)$/;
/** In a text, repeats only save space. In a sheet they also fill it to its edge. */
const MOST_REPEATS_IN_TEXT = 1000;

/** Rows and columns, out of the groups that they may be in. */
export function ungrouped(element: XmlElement, isHeader = false): { element: XmlElement; isHeader: boolean }[] {
  if (!GROUPS.test(element.name)) return [{ element, isHeader }];
  return elements(element).flatMap((inner) => ungrouped(inner, isHeader || element.name === 'table:table-header-rows'));
}

export function countOf({ attributes }: XmlElement, what: `${'rows' | 'columns'}-${'repeated' | 'spanned'}`): number {
  return Math.max(1, Math.trunc(numberOf(attributes[`table:number-${what}`]) ?? 1));
}

export function cellsIn(row: XmlElement): XmlElement[] {
  return elements(row).filter(({ name }) => name === 'table:table-cell' || name === 'table:covered-table-cell');
}

export function columnWidth(column: XmlElement, { styles }: Odf): number | undefined {
  return pointsOf(
    styles.properties('table-column', column.attributes['table:style-name'], 'table-column')['style:column-width'],
  );
}

export function placedCell(
  stored: XmlElement,
  row: number,
  column: number,
  blocks: Block[],
  styleName: string | undefined,
  { styles }: Odf,
): Cell {
  const [rowSpan, columnSpan] = [countOf(stored, 'rows-spanned'), countOf(stored, 'columns-spanned')];
  const background = fillOf(styles.properties('table-cell', styleName, 'table-cell')['fo:background-color']);
  return tableCell(row, column, blocks, { rowSpan, columnSpan, background: background || undefined });
}

/** A table in a text or on a slide. */
export function readTable(
  table: XmlElement,
  odf: Odf,
  blocksOf: (cell: XmlElement, around?: Surroundings) => Block[],
): Table | undefined {
  const repeated = (element: XmlElement, what: 'rows' | 'columns') =>
    Array.from({ length: Math.min(countOf(element, `${what}-repeated`), MOST_REPEATS_IN_TEXT) }, () => element);
  const parts = elements(table).flatMap((element) => ungrouped(element));
  const widths = parts
    .flatMap(({ element }) => (element.name === 'table:table-column' ? repeated(element, 'columns') : []))
    .map((one) => columnWidth(one, odf));
  const rows: Row[] = [];
  let last: Cell | undefined;
  for (const { element, isHeader } of parts.filter((part) => part.element.name === 'table:table-row')) {
    for (const stored of repeated(element, 'rows')) {
      const cells = cellsIn(stored)
        .flatMap((cell) => repeated(cell, 'columns'))
        .flatMap((cell, column) => {
          if (cell.name === 'table:table-cell') {
            last = placedCell(cell, rows.length, column, blocksOf(cell), cell.attributes['table:style-name'], odf);
            return last;
          }
          // A covered cell can keep its text.
          last?.blocks.push(...hiddenBlocks(blocksOf(cell)));
          return [];
        });
      const header = isHeader || (rows.length === 0 && table.attributes['table:use-first-row-styles'] === 'true');
      rows.push({ ...(header && { header }), cells });
    }
  }
  const columns = widths.flatMap((width, column) => (width ? { column, width } : []));
  return rows.length > 0 ? { type: 'table', ...(columns.length > 0 && { columns }), rows } : undefined;
}
