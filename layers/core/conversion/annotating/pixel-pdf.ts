// A PDF that has nothing of its source but what is seen: pixels, under the text as it is published.
import type { PageMarks } from '../../annotate/page-marks.js';
import { PdfiumFile } from '../../bytes/pdfium.js';
import type { Settings } from '../../model/options.js';
import {
  MOST_PAGE_PIXELS,
  type Pages,
  POINTS_IN_AN_INCH,
  pixelSize,
  type Size,
  scaleWithin,
  Withheld,
} from '../../model/pages.js';
import type { Warnings } from '../../model/warnings.js';
import { type PageParts, PdfBuilder, pdfNumbers } from '../../render/pdf-builder.js';
import { appendPages, savedPdf } from '../../render/pdf-editing.js';
import { hasManyColors, LONGEST_JPEG_SIDE, pixelsLayer } from '../../render/picture-pdf.js';
import { type HiddenWord, textLayer } from '../../render/text-layer.js';
import { sparingInTime } from '../../writers/pages/sparing.js';

const USUAL_DPI = 200;

/** A page that cannot be published is left grey, so that the others keep their numbers. Throws Withheld if all are. */
export async function pdfOfPixels(
  pages: Pages,
  indexes: number[],
  marks: PageMarks,
  { images, limits }: Settings,
  warnings: Warnings,
): Promise<Uint8Array> {
  const pdf = new PdfBuilder();
  const sparing = sparingInTime(warnings, limits);
  const layersOf = async (index: number): Promise<PageParts[]> => {
    const { size, dpi = images.dpi ?? USUAL_DPI, draw } = pages.page(index);
    const scale = Math.min(
      dpi / POINTS_IN_AN_INCH,
      scaleWithin(size, Math.min(MOST_PAGE_PIXELS, limits.pixels), LONGEST_JPEG_SIDE),
    );
    const pixels = await draw(pixelSize(size, scale));
    const picture = await pixelsLayer(pdf, size, pixels, hasManyColors(pixels));
    const { words = [], size: own = size } = marks.pages.get(index + 1) ?? {};
    return words.length > 0 ? [picture, textLayer(pdf, size, scaled(words, own, size))] : [picture];
  };
  let drawn = 0;
  for (const index of indexes) {
    const layers = await sparing(index + 1, () => layersOf(index));
    const size = layers ? pages.page(index).size : (marks.pages.get(index + 1)?.size ?? { width: 612, height: 792 });
    pdf.page(size, layers ?? [{ resources: '', content: `0.85 g 0 0 ${pdfNumbers(size.width, size.height)} re f` }]);
    if (layers) drawn++;
  }
  if (drawn === 0) throw new Withheld();
  return pdf.finish();
}

function scaled(words: HiddenWord[], from: Size, to: Size): HiddenWord[] {
  const [across, down] = [to.width / from.width, to.height / from.height];
  const moved = ([x, y]: HiddenWord['from']): HiddenWord['from'] => [x * across, y * down];
  return words.map((word) => ({ ...word, from: moved(word.from), to: moved(word.to), size: word.size * down }));
}

/** `places` says where in `whole` each page of `others` belongs. */
export function withPagesReplaced(whole: Uint8Array, others: Uint8Array, places: number[]): Promise<Uint8Array> {
  return PdfiumFile.using(whole, (file) =>
    PdfiumFile.using(others, (replacements) => {
      file.startEditing();
      for (const [index, place] of places.entries()) {
        file.engine.FPDFPage_Delete(file.handle, place);
        appendPages(file, replacements, [index], place);
      }
      return savedPdf(file);
    }),
  );
}
