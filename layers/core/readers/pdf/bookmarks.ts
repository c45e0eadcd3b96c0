import { type PdfiumFile, textFrom } from '../../bytes/pdfium.js';
import { type FlatItem, nestLists, styledRun } from '../../model/building.js';
import type { Block } from '../../model/document.js';
import { pageAnchor } from './page-content.js';
import { pageOfDestination } from './pdfium/links.js';

const DEEPEST_BOOKMARK = 50;

/** As a list of links. One that leads to a page which is left out, is left out. */
export function tableOfContents(file: PdfiumFile, isRead: (page: number) => boolean): Block[] {
  const { engine, handle } = file;
  const items: FlatItem[] = [];
  const seen = new Set<number>();
  const visit = (parent: number, depth: number, level: number) => {
    for (
      let mark = engine.FPDFBookmark_GetFirstChild(handle, parent);
      mark && !seen.has(mark);
      mark = engine.FPDFBookmark_GetNextSibling(handle, mark)
    ) {
      seen.add(mark);
      const title = textFrom(engine, 'utf16le', (...buffer) => engine.FPDFBookmark_GetTitle(mark, ...buffer))
        .replace(/[\s\0]+/g, ' ')
        .trim();
      const page = pageOfDestination(
        file,
        engine.FPDFBookmark_GetDest(handle, mark),
        engine.FPDFBookmark_GetAction(mark),
      );
      const runs = [styledRun(title.toWellFormed(), undefined, page ? `#${pageAnchor(page)}` : undefined)];
      const isListed = title !== '' && (!page || isRead(page));
      if (isListed)
        items.push({ type: 'item', level, ordered: false, label: '•', blocks: [{ type: 'paragraph', runs }] });
      if (depth < DEEPEST_BOOKMARK) visit(mark, depth + 1, isListed ? level + 1 : level);
    }
  };
  visit(0, 0, 0);
  return nestLists(items).map((list) => ({ ...list, role: 'contents' }) as Block);
}
