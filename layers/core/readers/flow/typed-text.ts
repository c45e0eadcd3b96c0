// For formats that store text as it was typed: characters, with codes among them that switch a style or begin a cell.
import { restyled, type StyleChanges, styledRun } from '../../model/building.js';
import type { Block, Run, Style } from '../../model/document.js';
import { Flow } from './flow.js';
import type { ParagraphFormat } from './paragraphs.js';
import { buildTable, type StoredCell, type StoredRow } from './tables.js';

export class TypedText {
  readonly #body = new Flow();
  #flow = this.#body;
  #style: Style = {};
  #text = '';
  #rows: StoredRow[] = [];

  type(text: string): void {
    this.#text += text;
  }

  restyle(changes: StyleChanges): void {
    this.#endRun();
    this.#style = restyled(this.#style, changes);
  }

  add(run: Run): void {
    this.#endRun();
    this.#flow.add(run);
  }

  /** They follow the paragraph that is open. */
  float(blocks: Block[]): void {
    this.#flow.float(blocks);
  }

  endParagraph(format: ParagraphFormat = {}): void {
    this.#endRun();
    this.#flow.endParagraph(format);
  }

  /** The first one begins a table. */
  beginCell(beginsRow: boolean, cell: Omit<StoredCell, 'blocks'> = {}): void {
    this.#endCell();
    if (beginsRow || this.#rows.length === 0) this.#rows.push({ cells: [] });
    this.#rows.at(-1)?.cells.push({ ...cell, blocks: [] });
    this.#flow = new Flow();
  }

  endTable(): void {
    this.#endCell();
    this.#flow = this.#body;
    this.#body.addBlock(buildTable(this.#rows.splice(0).filter(({ cells }) => cells.length > 0)));
  }

  /** For formats that mark a row apart from its first cell. */
  beginRow(): void {
    this.#endCell();
    this.#rows.push({ cells: [] });
  }

  finish(): Block[] {
    this.endTable();
    return this.#body.finish();
  }

  #endCell(): void {
    this.endParagraph();
    const cell = this.#rows.at(-1)?.cells.at(-1);
    if (cell && this.#flow !== this.#body) cell.blocks = cell.blocks.concat(this.#flow.finish());
  }

  #endRun(): void {
    if (this.#text) this.#flow.add(styledRun(this.#text, this.#style));
    this.#text = '';
  }
}
