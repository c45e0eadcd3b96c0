// The old spreadsheet formats store cells in any order, so they are gathered first.
import { type LegacyHints, legacyText } from '../../../bytes/legacy-text.js';
import { paragraphsOf } from '../../../model/building.js';
import { addressOf } from '../../../model/cell-addresses.js';
import type { Alignment, Cell, Section } from '../../../model/document.js';
import { unsupported } from '../../../model/errors.js';
import type { Warnings } from '../../../model/warnings.js';
import { commentBlock } from '../../flow/side-text.js';
import { valueCell } from '../cells.js';
import { GENERAL } from '../number-format.js';
import { emptyFrame, sheetRow, sheetSections } from '../sheet.js';

export interface Place {
  sheet: number;
  row: number;
  column: number;
}

/** A Buffer is a text in the file's code page. */
export type StoredValue = number | boolean | string | Buffer;

interface StoredCell {
  value: StoredValue;
  format?: string | undefined;
  align?: Alignment | undefined;
}

interface StoredSheet {
  name?: string | Buffer;
  rows: Map<number, Map<number, StoredCell>>;
  notes: { address: string; text: string }[];
}

export function lockedSheet() {
  return unsupported('Docmill does not open the passwords of this format. Save the spreadsheet without one.');
}

export class Workbook {
  readonly #sheets = new Map<number, StoredSheet>();

  sheet(index: number): StoredSheet {
    const sheet = this.#sheets.get(index) ?? { rows: new Map(), notes: [] };
    this.#sheets.set(index, sheet);
    return sheet;
  }

  set({ sheet, row, column }: Place, cell: StoredCell): void {
    const { rows } = this.sheet(sheet);
    rows.set(row, (rows.get(row) ?? new Map()).set(column, cell));
  }

  addNote({ sheet, row, column }: Place, text: string): void {
    this.sheet(sheet).notes.push({ address: addressOf(row, column), text });
  }

  /** `formatAt` is for formats that keep them apart from the cells. */
  async *sections(
    hints: LegacyHints,
    warnings: Warnings,
    formatAt?: (place: Place) => string | undefined,
  ): AsyncGenerator<Section> {
    const sheets = [...this.#sheets]
      .filter(([, { rows, notes }]) => rows.size + notes.length > 0)
      .sort(([a], [b]) => a - b);
    const values = sheets.flatMap(([, { rows }]) =>
      [...rows.values()].flatMap((cells) => [...cells.values()].map(({ value }) => value)),
    );
    const { decode } = await legacyText(values.filter(Buffer.isBuffer), hints, warnings);
    const shown = <Value>(value: Value | Buffer) => (Buffer.isBuffer(value) ? decode(value) : value);
    for (const [sheet, { name, rows, notes }] of sheets) {
      const cellOf = (row: number, [column, { value, format, align }]: [number, StoredCell]): Cell | undefined =>
        valueCell(row, column, Number.isNaN(value) ? 'ERR' : shown(value), {
          format: format ?? formatAt?.({ sheet, row, column }) ?? GENERAL,
          align,
        });
      const inOrder = function* () {
        for (const [row, cells] of [...rows].sort(([a], [b]) => a - b))
          yield sheetRow(
            [...cells].map((cell) => cellOf(row, cell)),
            false,
          );
      };
      // Sheets go by their letters.
      const title = shown(name) || (sheets.length > 1 ? addressOf(0, sheet).slice(0, -1) : '');
      const rest = () => notes.map(({ address, text }) => commentBlock({ cell: address }, paragraphsOf(text)));
      yield* sheetSections({ ...emptyFrame(), name: title, rows: inOrder(), rest }, warnings);
    }
  }
}
