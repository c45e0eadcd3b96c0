// How the records of a database or a delimited file become a sheet.
import { headingOf } from '../../model/building.js';
import type { Block, Cell, Row, Section } from '../../model/document.js';
import { asDamage } from '../../model/errors.js';
import type { Warnings } from '../../model/warnings.js';

const CELLS_IN_A_PIECE = 2000;
const CHARACTERS_IN_A_PIECE = 1 << 20;

export class RecordTable {
  #above: Block[];
  #rows: Row[] = [];
  #cells = 0;
  #characters = 0;
  #nextRow = 0;
  #isFirst = true;

  constructor(private readonly name = '') {
    this.#above = headingOf(1, name);
  }

  get isFull(): boolean {
    return this.#cells >= CELLS_IN_A_PIECE || this.#characters >= CHARACTERS_IN_A_PIECE;
  }

  addAbove(blocks: Block[]): void {
    this.#above.push(...blocks);
  }

  /** A record with no values takes a row's number, and no room. */
  add(values: string[], isHeader = false): void {
    const row = this.#nextRow++;
    const cells: Cell[] = [];
    for (let column = 0; column < values.length; column++) {
      const text = values[column];
      if (!text) continue;
      cells.push({ row, column, blocks: [{ type: 'paragraph', runs: [{ text }] }] });
      this.#characters += text.length;
    }
    this.#cells += cells.length;
    if (cells.length > 0) this.#rows.push(isHeader ? { header: true, cells } : { cells });
  }

  take(): Section {
    const { name } = this;
    const continues = !this.#isFirst;
    const table: Block[] =
      this.#rows.length > 0 ? [{ type: 'table', ...(continues && { continues }), rows: this.#rows }] : [];
    const blocks = [...this.#above, ...table];
    [this.#above, this.#rows, this.#cells, this.#characters, this.#isFirst] = [[], [], 0, 0, false];
    return { type: 'sheet', ...(continues ? { continues } : name && { name }), blocks };
  }
}

export interface Records {
  name?: string;
  above?: Block[];
  columns: string[];
  rows: Iterable<string[]> | AsyncIterable<string[]>;
}

/** Damage to the records costs only those after it. */
export async function* recordSections(
  { name, above = [], columns, rows }: Records,
  warnings: Warnings,
): AsyncGenerator<Section> {
  const table = new RecordTable(name);
  table.addAbove(above);
  table.add(columns, true);
  try {
    for await (const values of rows) {
      table.add(values);
      if (table.isFull) yield table.take();
    }
  } catch (error) {
    const { message } = asDamage(error, 'table');
    warnings.add('damaged-part', `The table${name ? ` "${name}"` : ''} could not be read to its end. ${message}`);
  }
  yield table.take();
}
