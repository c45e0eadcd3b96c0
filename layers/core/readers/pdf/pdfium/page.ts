import type { PdfiumFile } from '../../../bytes/pdfium.js';
import type { PageContent } from '../page-content.js';
import { readGlyphs } from './glyphs.js';
import { readGraphics } from './graphics.js';
import { applyLinks } from './links.js';
import { objectsOf, shownPlacing } from './objects.js';
import { readPictures } from './pictures.js';
import { readTags } from './tags.js';

export async function readPdfiumPage(file: PdfiumFile, index: number): Promise<PageContent> {
  const { engine } = file;
  return file.withPage(index, (page) => {
    const place = shownPlacing(engine, page);
    const objects = objectsOf(engine, page, place);
    const text = readGlyphs(engine, page, objects, place);
    return {
      width: engine.FPDF_GetPageWidthF(page),
      height: engine.FPDF_GetPageHeightF(page),
      ...text,
      ...readGraphics(engine, objects),
      pictures: readPictures(file, index, objects),
      tags: text.glyphs.some(({ mark }) => mark >= 0) ? readTags(engine, page) : [],
      hasMarks: objects.length > 0,
      mayHaveAnnotations: applyLinks(file, page, index + 1, place, text.glyphs),
    };
  });
}
