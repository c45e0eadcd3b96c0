import type { CellRange } from '../../../model/cell-addresses.js';
import type { Block, Picture } from '../../../model/document.js';
import type { PictureStore } from '../../office/art/pictures.js';
import { POINTS_IN_A_DIGIT } from '../cells.js';
import { type MarginCodes, marginBlocks } from '../margins.js';
import { emptyFrame, frozenAt, type Sheet, type SheetFrame } from '../sheet.js';
import type { Book } from './book.js';
import { CellRecords } from './cell-records.js';
import { Chart } from './charts.js';
import { readLink } from './links.js';
import { SheetObjects } from './objects.js';
import { type BiffRecord, Fields, RECORD, substreamAt } from './records.js';

const KIND = { chart: 0x20, graph: 0x8000 };
const MORE_MARGINS_LENGTHS = 30;

export interface Drawings {
  pictures: PictureStore;
  /** By the name of an embedded document's storage. */
  previews: Map<string, Picture>;
}

export function readSheet(
  stream: Buffer,
  { name, hidden, offset }: Book['sheets'][number],
  book: Book,
  drawings: Drawings,
): Sheet {
  const { warnings } = book;
  const frame = emptyFrame();
  const margins: MarginCodes = { header: [], footer: [] };
  const cells = new CellRecords(book);
  const objects = new SheetObjects(book);
  const inCharts = new SheetObjects(book);
  const charts: Chart[] = [];
  const kind = offset + 8 <= stream.length ? stream.readUInt16LE(offset + 6) : undefined;
  const chartDepth = kind === KIND.chart || kind === KIND.graph ? 1 : 2;

  const read = (record: BiffRecord & { depth: number }) => {
    const { type, depth } = record;
    if (depth >= chartDepth && RECORD.begin.includes(type)) charts.push(new Chart(book, kind === KIND.graph));
    if ((depth < chartDepth || kind === KIND.graph) && cells.read(record)) return;
    if (depth >= chartDepth) charts.at(-1)?.read(record);
    if (depth === 1) readFrameRecord(record, book, frame, margins);
    (depth === 1 ? objects : inCharts).read(record);
  };
  warnings.sparing(`The end of the sheet "${name}"`, () => {
    for (const record of substreamAt(stream, offset))
      warnings.sparing(`A record of the sheet "${name}"`, () => read(record));
  });

  const rest = (): Block[] => [
    ...(warnings.sparing(`The drawing of the sheet "${name}"`, () =>
      [objects, inCharts].flatMap((one) => one.blocks(drawings.pictures, drawings.previews)),
    ) ?? []),
    ...charts.flatMap((chart) => chart.blocks()),
    ...objects.comments(),
    ...marginBlocks('footer', margins.footer, name),
  ];
  return { ...frame, name, hidden, headers: marginBlocks('header', margins.header, name), rows: cells.rows(), rest };
}

const FROZEN_WINDOW = 0x08;

function readFrameRecord(record: BiffRecord, book: Book, frame: SheetFrame, margins: MarginCodes): void {
  const { type } = record;
  const fields = new Fields(record.segments, book);
  const range = (): CellRange => ({ top: fields.u16(), bottom: fields.u16(), left: fields.u16(), right: fields.u16() });
  if (type === RECORD.merges) {
    frame.merges.push(...fields.repeat(fields.u16(), range));
  } else if (type === RECORD.link) {
    frame.links.push({ range: range(), link: readLink(fields) });
  } else if (type === RECORD.window) {
    // The record that follows says where.
    if (fields.u16() & FROZEN_WINDOW) frame.frozen = { rows: 0, columns: 0 };
  } else if (type === RECORD.pane && frame.frozen) {
    const [columns, rows] = [fields.u16(), fields.u16()];
    frame.frozen = frozenAt(rows, columns);
  } else if (type === RECORD.column) {
    const [first, last, width] = [fields.u16(), fields.u16(), (fields.u16() / 256) * POINTS_IN_A_DIGIT];
    frame.columns.push({ first, last, width, hidden: (fields.skip(2).u8() & 1) !== 0 });
  } else if ((type === RECORD.header || type === RECORD.footer) && fields.left > 0) {
    const code = fields.text(book.version === 8 ? fields.u16() : fields.u8());
    margins[type === RECORD.header ? 'header' : 'footer'].push(code);
  } else if (type === RECORD.moreMargins) {
    // Those of even pages, and of the first.
    const lengths = fields.skip(MORE_MARGINS_LENGTHS).repeat(4, () => fields.u16());
    for (const [index, length] of lengths.entries()) {
      if (length > 0) margins[index % 2 ? 'footer' : 'header'].push(fields.text(fields.u16()));
    }
  } else if (book.version < 5) {
    book.read(record);
  }
}
