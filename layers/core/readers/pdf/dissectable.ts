import type { PdfiumFile } from '../../bytes/pdfium.js';
import type { Pages } from '../../model/pages.js';

/** Pages that can also be surveyed, and drawn in part. Most conversions do neither, and load nothing for it. */
export function dissectable(pages: Pages, file: PdfiumFile): Pages {
  const dissection = () => import('./pdfium/dissection.js');
  return {
    ...pages,
    survey: async (index) => (await dissection()).surveyPage(file, index),
    page(index) {
      const { size, draw } = pages.page(index);
      return {
        size,
        draw: async (pixels, omissions) =>
          omissions ? (await dissection()).drawWithout(file, index, pixels, omissions) : draw(pixels),
      };
    },
  };
}
