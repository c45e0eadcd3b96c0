// The text of DrawingML charts and SmartArt, which lie in parts of their own.
import { child, descendants, elements, textIn, type XmlElement } from '../../bytes/xml.js';
import { paragraph } from '../../model/building.js';
import type { Block, Row } from '../../model/document.js';

/** The paragraphs of DrawingML text at any depth. */
export function drawingParagraphs(root: XmlElement): Block[] {
  return descendants(root, 'a:p')
    .map((line) =>
      elements(line)
        .map((run) => (run.name === 'a:br' ? '\n' : textIn(child(run, 'a:t'))))
        .join('')
        .trim(),
    )
    .filter(Boolean)
    .map(paragraph);
}

/** The chart's titles, then its cached data: a row for each category, a column for each series. */
export function chartBlocks(chart: XmlElement): Block[] {
  const series = descendants(chart, 'c:ser');
  const points = (one: XmlElement | undefined, ...names: string[]) =>
    new Map(
      names
        .flatMap((name) => descendants(child(one, name), 'c:pt'))
        .map((point) => [Number(point.attributes.idx), textIn(child(point, 'c:v'))]),
    );
  const columns = [points(series[0], 'c:cat', 'c:xVal'), ...series.map((one) => points(one, 'c:val', 'c:yVal'))];
  const indexes = [...new Set(columns.flatMap((column) => [...column.keys()]))].sort((a, b) => a - b);
  const names = ['', ...series.map((one) => descendants(child(one, 'c:tx'), 'c:v').map(textIn).join(' '))];
  const rows = [names, ...indexes.map((index) => columns.map((column) => column.get(index) ?? ''))].map(
    (values, row): Row => ({
      ...(row === 0 && { header: true }),
      cells: values.map((value, column) => ({ row, column, blocks: value ? [paragraph(value)] : [] })),
    }),
  );
  return series.length > 0 ? [...drawingParagraphs(chart), { type: 'table', rows }] : drawingParagraphs(chart);
}
