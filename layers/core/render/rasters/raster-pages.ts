// An image's pages. They go straight to sharp: the way through a PDF would only resample them.
import type { FormatId } from '../../identify/table.js';
import {
  type DrawablePage,
  LONGEST_SIDE_POINTS,
  MOST_PAGE_PIXELS,
  type Pages,
  POINTS_IN_AN_INCH,
  pixelSize,
  scaleWithin,
} from '../../model/pages.js';
import type { Warnings } from '../../model/warnings.js';
import { type PageParts, PdfBuilder } from '../pdf-builder.js';
import { jpegLayer, LONGEST_JPEG_SIDE, pixelsLayer } from '../picture-pdf.js';
import { type HiddenWord, textLayer } from '../text-layer.js';
import type { Raster, RasterPage } from './raster.js';

const SCREEN = { across: 96, down: 96 };
/** Cameras and most programs write 72 when they know nothing. */
const [LEAST_MEANT_DPI, MOST_MEANT_DPI] = [73, 9600];

const LOSSY: FormatId[] = ['jpeg', 'heic', 'avif'];

export function rasterPage(raster: Raster, index: number): Required<DrawablePage> {
  const { width, height, dpi } = raster.pages[index] as RasterPage;
  const { across, down } = dpi && dpi.across >= LEAST_MEANT_DPI && dpi.across <= MOST_MEANT_DPI ? dpi : SCREEN;
  const inches = { width: width / across, height: height / down };
  const points = Math.min(POINTS_IN_AN_INCH, LONGEST_SIDE_POINTS / Math.max(inches.width, inches.height));
  return {
    size: { width: inches.width * points, height: inches.height * points },
    dpi: (Math.max(across, down) * POINTS_IN_AN_INCH) / points,
    draw: (pixels) => raster.draw(index, pixels),
  };
}

/** `recognized` has the words that OCR found, by the index of their page. */
export function rasterPages(
  { raster, bytes, format }: { raster: Raster; bytes: Buffer; format: FormatId },
  recognized: ReadonlyMap<number, HiddenWord[]>,
  warnings: Warnings,
): Pages {
  const pictureLayer = async (pdf: PdfBuilder, index: number): Promise<PageParts> => {
    const [{ size }, own] = [rasterPage(raster, index), raster.pages[index] as RasterPage];
    if (raster.plainJpeg) return jpegLayer(pdf, size, bytes, own, raster.plainJpeg.isGray);
    const scale = Math.min(1, scaleWithin(own, MOST_PAGE_PIXELS, LONGEST_JPEG_SIDE));
    if (scale < 1) warnings.add('page-scaled', 'A page has too many pixels, so the PDF has it with fewer.', index + 1);
    return pixelsLayer(pdf, size, await raster.draw(index, pixelSize(own, scale)), LOSSY.includes(format));
  };
  return {
    count: raster.pages.length,
    page: (index) => rasterPage(raster, index),
    async asPdf(indexes) {
      const pdf = new PdfBuilder();
      for (const index of indexes) {
        const [{ size }, words] = [rasterPage(raster, index), recognized.get(index)];
        const picture = await warnings.sparing(`Page ${index + 1}`, () => pictureLayer(pdf, index));
        pdf.page(size, [...(picture ? [picture] : []), ...(words?.length ? [textLayer(pdf, size, words)] : [])]);
      }
      return pdf.finish();
    },
  };
}
