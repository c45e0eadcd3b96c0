import { child, descendants, elements, numberOf, type XmlElement } from '../../../bytes/xml.js';
import { paragraphsOf } from '../../../model/building.js';
import type { Block } from '../../../model/document.js';
import { type PlacedCell, tableOfCells } from '../../flow/placed-cells.js';
import { chartBlocks, type NumberLook, shownDuration, shownMoment, shownNumber } from '../values.js';

export interface TableContext {
  /** The element that a reference names, or else the element itself. */
  resolved(element: XmlElement | undefined): XmlElement | undefined;
  withId(id: string | undefined): XmlElement | undefined;
  blocksOf(element: XmlElement): Block[];
}

/** A cell says how far it is from the one before. From 128 on, that is back from the same column in the next row. */
const NEXT_ROW = { first: 128, straightDown: 256 };
const NUMBER_KINDS: NumberLook['kind'][] = ['plain', 'currency', 'percent', 'scientific'];

export function tableBlocks(model: XmlElement, context: TableContext): Block[] {
  const grid = child(model, 'sf:grid');
  const width = numberOf(grid?.attributes['sf:numcols']) || 1;
  const cells: PlacedCell[] = [];
  let [row, column] = [0, -1];
  for (const cell of elements(child(grid, 'sf:datasource'))) {
    const number = (name: string) => numberOf(cell.attributes[`sf:${name}`]);
    const step = number('ct');
    if (number('col') !== undefined) [row, column] = [number('row') ?? row, number('col') ?? 0];
    else if (step === undefined) [row, column] = column + 1 < width ? [row, column + 1] : [row + 1, 0];
    else if (step < NEXT_ROW.first) column = Math.max(0, column) + step;
    else [row, column] = [row + 1, Math.max(0, column - (NEXT_ROW.straightDown - step))];
    const blocks = cellBlocks(cell, context);
    if (blocks.length > 0)
      cells.push({ row, column, rowSpan: number('row-span'), columnSpan: number('col-span'), blocks });
  }
  const name = model.attributes['sf:name-is-visible'] === 'true' ? model.attributes['sf:name'] : undefined;
  return [...paragraphsOf(name), ...tableOfCells(cells, numberOf(model.attributes['sf:num-header-rows']))];
}

function cellBlocks(cell: XmlElement, context: TableContext): Block[] {
  // A formula holds its result, and a menu its choices.
  const result = elements(child(cell, 'sf:r'))[0] ?? elements(child(cell, 'sf:result'))[0];
  if (result) return cellBlocks(result, context);
  const chosen = context.withId(child(cell, 'sf:proxied-cell-ref')?.attributes['sfa:IDREF']);
  if (chosen && !child(chosen, 'sf:proxied-cell-ref')) return cellBlocks(chosen, context);
  const text = child(cell, 'sf:ct') ?? child(cell, 'sf:cell-text');
  if (text)
    return [...paragraphsOf(text.attributes['sfa:s'] ?? text.attributes['sfa:string']), ...context.blocksOf(text)];

  const { attributes, name } = cell;
  const style = context.withId(attributes['sf:s']);
  const formatOf = (kind: string) => {
    const [found] = [child(cell, 'sf:cf'), context.resolved(child(cell, 'sf:cf-ref')), style].flatMap((parent) => [
      ...descendants(parent, `sf:${kind}-format`),
      ...descendants(parent, `sf:${kind}-format-ref`),
    ]);
    return context.resolved(found)?.attributes;
  };
  const [date, duration, value] = [
    attributes['sf:cell-date'],
    attributes['sf:du'],
    attributes['sf:v'] ?? attributes['sf:value'],
  ].map(numberOf);
  if (date !== undefined) return paragraphsOf(shownMoment(date, formatOf('date')?.['sf:fmt']));
  if (duration !== undefined) return paragraphsOf(shownDuration(duration));
  if (/^sf:(r?b|cb|bool-cell)$/.test(name))
    return paragraphsOf(/^(1|true)$/.test(attributes['sf:v'] ?? '') ? 'TRUE' : 'FALSE');
  if (value === undefined) return [];
  const format = formatOf('number');
  const look = format && {
    kind: NUMBER_KINDS[Number(format['sf:format-type'])] ?? 'plain',
    decimals: numberOf(format['sf:format-decimal-places']),
    hasThousands: format['sf:format-show-thousands-separator'] === 'true',
    currency: format['sf:format-currency-code'],
  };
  return paragraphsOf(shownNumber(value, look));
}

export function chartOf(chart: XmlElement): Block[] {
  const names = (list: string) =>
    descendants(descendants(chart, list)[0], 'sf:string').map(({ attributes }) => attributes['sfa:string'] ?? '');
  const [title] = descendants(chart, 'sf:chart-name');
  const rows = descendants(chart, 'sf:cached-data').flatMap((data) => elements(data));
  const values = rows.map((row) =>
    descendants(row, 'sf:number').map(({ attributes }) => numberOf(attributes['sfa:number'])),
  );
  return [
    ...paragraphsOf(title?.attributes['sfa:string']),
    ...chartBlocks(names('sf:chart-row_names'), names('sf:chart-column_names'), values),
  ];
}
