import { paragraphsOf } from '../../../model/building.js';
import type { Block } from '../../../model/document.js';
import { chartTables } from '../../office/chart-table.js';
import { warnOfUndrawnGraphic } from '../../office/notices.js';
import { plainText } from '../cells.js';
import { displayedValue } from '../number-format.js';
import type { Book } from './book.js';
import { CellRecords } from './cell-records.js';
import { type BiffRecord, Fields } from './records.js';

const CHART = { series: 0x1003, text: 0x100d, label: 0x1025, data: 0x1065 };
const DATA = { values: 1, categories: 2 };

/** A chart's titles, and the data that it keeps a copy of. */
export class Chart {
  readonly #titles: string[] = [];
  readonly #names: string[] = [];
  readonly #data = new Map<number, CellRecords>();
  #inSeries = false;
  #openData: CellRecords | undefined;

  /** A chart of Microsoft Graph has a sheet of its own for its data. */
  constructor(
    private readonly book: Book,
    private readonly hasDataSheet = false,
  ) {}

  read(record: BiffRecord): void {
    const fields = new Fields(record.segments, this.book);
    if (record.type === CHART.series || record.type === CHART.label) {
      this.#inSeries = record.type === CHART.series;
      if (this.#inSeries) this.#names.push('');
    } else if (record.type === CHART.text) {
      const text = fields.text(fields.skip(2).u8());
      if (this.#inSeries) this.#names[this.#names.length - 1] = text;
      else this.#titles.push(text);
    } else if (record.type === CHART.data) {
      this.#openData = new CellRecords(this.book);
      this.#data.set(fields.u16(), this.#openData);
    } else {
      this.#openData?.read(record);
    }
  }

  blocks(): Block[] {
    warnOfUndrawnGraphic(this.book.warnings);
    // The data has a column for each series, and a row for each point.
    const points = (kind: number, series: number) =>
      new Map(
        (this.#data.get(kind)?.cells ?? [])
          .filter(({ column }) => column === series)
          .map(({ row, value, look }) => [
            row,
            typeof value === 'number'
              ? displayedValue(value, look.format, this.book.uses1904)
              : typeof value === 'object'
                ? plainText(value)
                : String(value),
          ]),
      );
    const series = this.#names.map((name, index) => ({
      name,
      categories: points(DATA.categories, index),
      values: points(DATA.values, index),
    }));
    return [...this.#titles.flatMap(paragraphsOf), ...(this.hasDataSheet ? [] : chartTables(series))];
  }
}
