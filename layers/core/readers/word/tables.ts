import { child, type XmlElement } from '../../bytes/xml.js';
import type { Block, Cell, Row, Table } from '../../model/document.js';
import { contentOf, isDeleted, isOn, numberSetting, setting, toggle } from './markup.js';

/** Word allows 63 columns; other producers go somewhat beyond. */
const WIDEST_SPAN = 1000;

export function readTable(table: XmlElement, blocksOf: (cell: XmlElement) => Block[]): Table {
  const rows: Row[] = [];
  const marksFirstRow = firstRowIsHeader(child(table, 'w:tblPr'));
  /** The cells that the next row can merge into, by column. */
  let mergeable = new Map<number, Cell>();
  for (const tr of named(table, 'w:tr')) {
    const rowProperties = child(tr, 'w:trPr');
    if (isDeleted(rowProperties)) continue;
    const row = rows.length;
    const cells: Cell[] = [];
    const above = mergeable;
    mergeable = new Map();
    let column = bounded(numberSetting(rowProperties, 'w:gridBefore'), 0);
    for (const tc of named(tr, 'w:tc')) {
      const properties = child(tc, 'w:tcPr');
      const columnSpan = bounded(numberSetting(properties, 'w:gridSpan'), 1);
      const continues = (name: string) => child(properties, name) && setting(properties, name) !== 'restart';
      const upper = continues('w:vMerge') ? above.get(column) : undefined;
      const left = continues('w:hMerge') && cells.at(-1);
      const cell = upper || left || { row, column, ...(columnSpan > 1 && { columnSpan }), blocks: [] };
      if (upper) cell.rowSpan = row - cell.row + 1;
      else if (left) cell.columnSpan = column + columnSpan - cell.column;
      else cells.push(cell);
      for (const block of blocksOf(tc)) cell.blocks.push(block);
      if (child(properties, 'w:vMerge')) mergeable.set(column, cell);
      column += columnSpan;
    }
    const header = toggle(rowProperties, 'w:tblHeader') || (row === 0 && marksFirstRow);
    rows.push({ ...(header && { header }), cells });
  }
  return { type: 'table', rows };
}

function named(parent: XmlElement, name: string): XmlElement[] {
  return contentOf(parent).filter((element) => element.name === name);
}

function bounded(value: number | undefined, least: number): number {
  return Math.min(Math.max(value ?? least, least), WIDEST_SPAN);
}

const FIRST_ROW_BIT = 0x20;

/** The "Header Row" box of Word's table design. */
function firstRowIsHeader(properties: XmlElement | undefined): boolean {
  const look = child(properties, 'w:tblLook')?.attributes ?? {};
  const firstRow = look['w:firstRow'];
  return firstRow === undefined ? (Number.parseInt(look['w:val'] ?? '0', 16) & FIRST_ROW_BIT) !== 0 : isOn(firstRow);
}
