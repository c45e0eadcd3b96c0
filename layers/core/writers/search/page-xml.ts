// The text of each page as offsets, as schemas/pages.xsd describes it.
import type { Writer } from '../writers.js';
import { XML_DECLARATION, xmlNode } from '../xml-markup.js';
import { boxText } from './xml-blocks.js';

interface TextRun {
  start: number;
  end: number;
  box: string | undefined;
}

export const write: Writer = (_document, createFile) => {
  const file = createFile('pages.xml', 'application/xml');
  /** By the number of the page that shows them. A running foot may come in the text of the next. */
  const runsByPage = new Map<number, TextRun[]>();
  return {
    async section({ index, number = index + 1, blocks }) {
      for (const { start = 0, end = 0, page = number, box } of blocks) {
        if (start === end) continue;
        const runs = runsByPage.get(page) ?? [];
        runsByPage.set(page, runs);
        const last = runs.at(-1);
        if (last && !box && !last.box && page === number) last.end = end;
        else runs.push({ start, end, box: boxText(box) });
      }
    },
    async end(_rest, pages) {
      await file.write(`${XML_DECLARATION}<pages version="1">`);
      for (const { section, number = section + 1, type, name, hidden, w, h, start, end } of pages) {
        const runs = runsByPage.get(number) ?? [];
        if (type === 'image' && runs.length === 0) continue;
        const content = runs.map((run) => `\n${xmlNode('run', { ...run })}`).join('');
        await file.write(`\n${xmlNode('page', { number, type, name, hidden, w, h, start, end }, content)}`);
      }
      await file.write('\n</pages>\n');
    },
  };
};
