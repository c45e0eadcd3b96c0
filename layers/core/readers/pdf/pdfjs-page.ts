import { asDamage } from '../../model/errors.js';
import { boxBetween, LineCollector, type PageContent } from './page-content.js';
import type { PdfjsFile } from './pdfjs.js';

/** The slower way, for a file or a page that PDFium refuses. */
export async function readPdfjsPage(file: PdfjsFile, index: number): Promise<PageContent> {
  try {
    const page = await file.getPage(index + 1);
    const viewport = page.getViewport({ scale: 1 });
    const collector = new LineCollector();
    for (const item of (await page.getTextContent()).items) {
      if (!('str' in item)) continue;
      const [x, y] = item.transform.slice(4);
      const box = boxBetween(
        viewport.convertToViewportPoint(x, y),
        viewport.convertToViewportPoint(x + item.width, y + item.height),
      );
      collector.add(item.str, item.str.trim() ? box : undefined);
      if (item.hasEOL) collector.endLine();
    }
    collector.endLine();
    page.cleanup();
    const { width, height } = viewport;
    // What else is on the page is not known, so assume that which loses nothing silently.
    return {
      width,
      height,
      lines: collector.lines,
      fonts: [],
      hasPictures: false,
      hasMarks: true,
      hasUnmappedGlyphs: false,
      mayHaveAnnotations: true,
    };
  } catch (error) {
    throw asDamage(error, `PDF's page ${index + 1}`);
  }
}
