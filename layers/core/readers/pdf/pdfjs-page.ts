import { BLACK } from '../../model/colors.js';
import { asDamage } from '../../model/errors.js';
import { type Face, type Glyph, type PageContent, UNMARKED } from './page-content.js';
import type { PdfjsFile } from './pdfjs.js';

const PLAIN: Face = { font: '', bold: false, italic: false, monospaced: false, color: BLACK, invisible: false };

/** The slower way, for a file or a page that PDFium refuses. It gives text and its places, and nothing else. */
export async function readPdfjsPage(file: PdfjsFile, index: number): Promise<PageContent> {
  try {
    const page = await file.getPage(index + 1);
    const viewport = page.getViewport({ scale: 1 });
    const glyphs: Glyph[] = [];
    let afterSpace = false;
    for (const item of (await page.getTextContent()).items) {
      if (!('str' in item)) continue;
      const [a, b, c, d, e, f] = item.transform;
      const [[x = 0, y = 0], [alongX = 0, alongY = 0]] = [
        viewport.convertToViewportPoint(e, f),
        viewport.convertToViewportPoint(e + a, f + b),
      ];
      const radians = Math.atan2(alongY - y, alongX - x);
      const angle = (Math.round((radians * 2) / Math.PI) * 90 + 360) % 360;
      // It has only whole stretches of text, already in the order of reading.
      const characters = item.dir === 'rtl' ? [...item.str].reverse() : [...item.str];
      const advance = item.width / characters.length;
      for (const [place, text] of characters.entries()) {
        const at = { x: x + place * advance * Math.cos(radians), y: y + place * advance * Math.sin(radians) };
        if (text.trim())
          glyphs.push({ text, ...at, advance, size: Math.hypot(c, d), angle, face: PLAIN, afterSpace, mark: UNMARKED });
        afterSpace = !text.trim();
      }
    }
    page.cleanup();
    const { width, height } = viewport;
    const unknown = { rules: [], fills: [], shapes: [], pictures: [], tags: [], fonts: [] };
    // What else is on the page is not known, so assume that which loses nothing silently.
    return { width, height, glyphs, ...unknown, hasMarks: true, mayHaveAnnotations: true };
  } catch (error) {
    throw asDamage(error, `PDF's page ${index + 1}`);
  }
}
