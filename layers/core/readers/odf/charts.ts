import { child, descendants, elements, textIn, type XmlElement } from '../../bytes/xml.js';
import { paragraphsOf, textTable } from '../../model/building.js';
import type { Block } from '../../model/document.js';
import type { Warnings } from '../../model/warnings.js';
import { warnOfUndrawnGraphic } from '../office/notices.js';
import { cellsIn } from './tables.js';

/** A chart's titles, and its own copy of its data. */
export function chartBlocks(chart: XmlElement, warnings: Warnings): Block[] {
  warnOfUndrawnGraphic(warnings);
  const textOf = (holder: XmlElement) => elements(holder, 'text:p').map(textIn).join('\n').replace(/^NaN$/, '');
  const titles = ['chart:title', 'chart:subtitle', 'chart:footer'].flatMap((name) => descendants(chart, name));
  const rows = descendants(child(chart, 'table:table'), 'table:table-row').map((row) => cellsIn(row).map(textOf));
  return [...titles.map(textOf).flatMap(paragraphsOf), ...(rows.length > 0 ? [textTable(rows)] : [])];
}
