import { PdfiumFile } from '../bytes/pdfium.js';
import { bytesSource, readAll, type Source } from '../bytes/source.js';
import type { Pages } from '../model/pages.js';
import { appendPages, layOver, savedPdf } from './pdf-editing.js';
import { pdfPage } from './pdf-page.js';
import { type HiddenWord, textLayerPdf } from './text-layer.js';

/** `recognized` has the words that OCR found, by the index of their page. */
export function pdfPages(
  file: PdfiumFile,
  source: Source,
  recognized: ReadonlyMap<number, HiddenWord[]> = new Map(),
): Pages {
  const searchable = async (target: PdfiumFile, indexes: number[]) => {
    for (const [place, index] of indexes.entries()) {
      const words = recognized.get(index);
      if (!words?.length) continue;
      await PdfiumFile.using(textLayerPdf(pdfPage(target, place).size, words), (layer) =>
        layOver(target, place, layer),
      );
    }
    return savedPdf(target);
  };
  return {
    count: file.pageCount,
    page: (index) => pdfPage(file, index),
    async asPdf(indexes) {
      const isWhole = indexes.length === file.pageCount;
      if (isWhole) return recognized.size === 0 && !file.password ? readAll(source) : searchable(file, indexes);
      // Deleting the other pages would leave their content in the file.
      const excerpt = await PdfiumFile.create();
      try {
        appendPages(excerpt, file, indexes);
        return await searchable(excerpt, indexes);
      } finally {
        excerpt.close();
      }
    },
  };
}

/** Lends `use` the pages of a PDF of our own making. */
export function withPagesOf<Result>(
  pdf: Uint8Array,
  use: (pages: Pages, file: PdfiumFile) => Promise<Result>,
): Promise<Result> {
  return PdfiumFile.using(pdf, (file) => use(pdfPages(file, bytesSource(pdf)), file));
}
