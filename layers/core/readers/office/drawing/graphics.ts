// The text of DrawingML charts and SmartArt, which lie in parts of their own.
import { child, descendants, elements, isOn, textIn, type XmlElement } from '../../../bytes/xml.js';
import { type FlatItem, nestLists, paragraph } from '../../../model/building.js';
import type { Block } from '../../../model/document.js';
import type { Warnings } from '../../../model/warnings.js';
import { displayedValue } from '../../sheet/number-format.js';
import { chartTables, type Series } from '../chart-table.js';
import { warnOfUndrawnGraphic } from '../notices.js';

export function graphicBlocks(roots: XmlElement[], warnings: Warnings): Block[] {
  warnOfUndrawnGraphic(warnings);
  return roots.flatMap((root) => {
    if (root.name === 'dgm:dataModel') return diagram(root);
    if (root.name === 'cx:chartSpace') return newerChart(root);
    return [...linkedTitles(root), ...plainParagraphs(root), ...chartTables(chartSeries(root))];
  });
}

/** The paragraphs of DrawingML text at any depth, without their look. */
function plainParagraphs(root: XmlElement | undefined): Block[] {
  const textOf = (run: XmlElement) => (run.name === 'a:br' ? '\n' : textIn(child(run, 'a:t')));
  return descendants(root, 'a:p')
    .map((line) => elements(line).map(textOf).join('').trim())
    .filter(Boolean)
    .map(paragraph);
}

/** Titles that show a cell. */
function linkedTitles(chart: XmlElement): Block[] {
  return descendants(chart, 'c:title').flatMap((title) => descendants(title, 'c:v').map(textIn).map(paragraph));
}

function chartSeries(chart: XmlElement): Series[] {
  const date1904 = child(chart, 'c:date1904');
  const uses1904 = Boolean(date1904) && isOn(date1904?.attributes.val ?? '1');
  const points = (holder: XmlElement | undefined) => {
    const format = textIn(descendants(holder, 'c:formatCode')[0]);
    const texts = new Map<number, string>();
    // Categories of several levels are stored from the innermost out.
    for (const point of descendants(holder, 'c:pt')) {
      const [index, stored] = [Number(point.attributes.idx), textIn(child(point, 'c:v'))];
      const isNumber = format !== '' && stored.trim() !== '' && !Number.isNaN(Number(stored));
      const text = isNumber ? displayedValue(Number(stored), point.attributes.formatCode ?? format, uses1904) : stored;
      texts.set(index, texts.has(index) ? `${text} ${texts.get(index)}` : text);
    }
    return texts;
  };
  return descendants(chart, 'c:ser').map((series) => ({
    name: descendants(child(series, 'c:tx'), 'c:v').map(textIn).join(' '),
    categories: points(child(series, 'c:cat') ?? child(series, 'c:xVal')),
    values: points(child(series, 'c:val') ?? child(series, 'c:yVal')),
  }));
}

/** Waterfalls, treemaps and their like. */
function newerChart(chart: XmlElement): Block[] {
  const data = new Map(descendants(chart, 'cx:data').map((one) => [one.attributes.id, one]));
  const points = (dimension: XmlElement | undefined) => {
    const texts = new Map<number, string>();
    for (const point of descendants(dimension, 'cx:pt')) {
      const index = Number(point.attributes.idx);
      const text = dimension?.name === 'cx:numDim' ? displayedValue(Number(textIn(point)), 'General') : textIn(point);
      texts.set(index, `${text} ${texts.get(index) ?? ''}`.trim());
    }
    return texts;
  };
  const series = descendants(chart, 'cx:series').map((one) => {
    const own = data.get(child(one, 'cx:dataId')?.attributes.val);
    const name = textIn(child(one, 'cx:tx', 'cx:txData', 'cx:v'));
    return { name, categories: points(child(own, 'cx:strDim')), values: points(child(own, 'cx:numDim')) };
  });
  const titles = descendants(chart, 'cx:title').flatMap((title) => {
    const linked = textIn(child(title, 'cx:tx', 'cx:txData', 'cx:v'));
    return linked ? paragraph(linked) : plainParagraphs(child(title, 'cx:tx'));
  });
  return [...titles, ...chartTables(series)];
}

/** As the outline that its author typed. */
function diagram(model: XmlElement): Block[] {
  const points = new Map(descendants(model, 'dgm:pt').map((point) => [point.attributes.modelId, point]));
  const below = new Map<string | undefined, XmlElement['attributes'][]>();
  for (const { attributes } of descendants(model, 'dgm:cxn')) {
    if ((attributes.type ?? 'parOf') === 'parOf')
      below.set(attributes.srcId, [...(below.get(attributes.srcId) ?? []), attributes]);
  }
  const items: FlatItem[] = [];
  const visit = (id: string | undefined, level: number) => {
    const point = points.get(id);
    if (!points.delete(id)) return;
    const blocks = plainParagraphs(point);
    if (blocks.length > 0) items.push({ type: 'item', label: '•', level, ordered: false, blocks });
    const links = (below.get(id) ?? []).sort((a, b) => Number(a.srcOrd) - Number(b.srcOrd));
    for (const { destId } of links) visit(destId, level + Math.min(1, blocks.length));
  };
  for (const [id, { attributes }] of points) if (attributes.type === 'doc') visit(id, 0);
  for (const id of points.keys()) visit(id, 0);
  return nestLists(items);
}
