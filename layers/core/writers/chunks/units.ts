// The pieces of structure that chunks are packed from.
import type { Block, Row, Table } from '../../model/document.js';
import type { PlacedSection } from '../../model/offsets.js';

export interface Range {
  start: number;
  end: number;
}

/** The rows that say what a table's columns are. */
export interface TableHeader extends Range {
  text: string;
}

export interface Unit extends Range {
  /** A row is never cut. A heading, and a table's header, stay with what follows. */
  kind: 'heading' | 'text' | 'header' | 'row';
  header?: TableHeader | undefined;
  /** It is what is left of a text that has been cut, so there is no keeping that whole. */
  isRest?: boolean | undefined;
}

/** A title or two may stand above a sheet's header. */
const ROWS_BEFORE_A_HEADER = 5;

/** Cuts the blocks of one document into units, which between them have all its text. */
export class Units {
  /** Of the last table, which the next piece may go on with. */
  #header: TableHeader | undefined;

  of(block: Block, { text, offset }: PlacedSection): Unit[] {
    const slice = (start: number, end: number) => text.slice(start - offset, end - offset);
    const units: Unit[] = [];
    let done = block.start ?? 0;
    /** It takes in the labels before it. */
    const add = (kind: Unit['kind'], end = 0, header?: TableHeader) => {
      if (end > done) units.push({ kind, start: done, end, header });
      done = Math.max(done, end);
    };
    const visitTable = (table: Table) => {
      const heads = table.continues ? [] : headerRows(table.rows, slice);
      if (!table.continues) this.#header = undefined;
      let header = this.#header;
      let headerStart: number | undefined;
      for (const row of table.rows) {
        const end = row.cells.at(-1)?.end ?? 0;
        if (heads.includes(row)) {
          headerStart ??= done + slice(done, end).search(/[^\n]|$/);
          header = { start: headerStart, end, text: slice(headerStart, end) };
          add('header', end);
        } else if (isFrame(row)) for (const { blocks } of row.cells) blocks.forEach(visit);
        else add('row', end, header);
      }
      this.#header = header;
    };
    const visit = (inner: Block): void => {
      if (inner.type === 'table') visitTable(inner);
      else if (inner.type === 'list') for (const { blocks } of inner.items) blocks.forEach(visit);
      else if ('blocks' in inner) inner.blocks.forEach(visit);
      else add(inner === block && inner.type === 'heading' ? 'heading' : 'text', inner.end);
    };
    visit(block);
    add('text', block.end);
    return units;
  }
}

const filledCells = ({ cells }: Row) => cells.filter(({ start, end }) => start !== end);

/** Mail and web pages put whole articles into one cell, for the sake of their look. That is no row of data. */
function isFrame(row: Row): boolean {
  const [only, other] = filledCells(row);
  return only !== undefined && !other && (only.blocks.length > 1 || only.blocks[0]?.type === 'table');
}

/** Those that the document marks, or else the first row that has only words. */
function headerRows(rows: Row[], slice: (start: number, end: number) => string): Row[] {
  const first = rows.findIndex(({ header }) => header);
  if (first >= 0) {
    const end = rows.findIndex(({ header }, index) => index > first && !header);
    return rows.slice(first, end < 0 ? first + 1 : end);
  }
  const widest = rows.slice(0, ROWS_BEFORE_A_HEADER).find((row) => filledCells(row).length > 1);
  const isWords =
    widest && filledCells(widest).every(({ start = 0, end = 0 }) => /\p{L}|^\d{4}$/u.test(slice(start, end)));
  return isWords ? [widest] : [];
}
