import { type DrawablePage, type Pixels, POINTS_IN_AN_INCH, pixelSize } from '../../model/pages.js';
import type { PageWriter } from './page-writers.js';

const MOST_BLANK_PAGES = 10;
const FAINTEST_INK = 16;

/** The first page that is not blank, or else the first. */
export const write: PageWriter = (_, createFile, { thumbnail }) => {
  let chosen: Pixels | undefined;
  let spare: Pixels | undefined;
  let pagesLeft = MOST_BLANK_PAGES;
  const drawn = ({ size, dpi = Number.POSITIVE_INFINITY, draw }: DrawablePage) =>
    draw(pixelSize(size, Math.min(thumbnail.size / Math.max(size.width, size.height), dpi / POINTS_IN_AN_INCH)));
  return {
    get isDone() {
      return pagesLeft <= 0;
    },
    async spare(page) {
      spare = await drawn(page);
    },
    async page(page) {
      pagesLeft--;
      const pixels = await drawn(page);
      if (hasInk(pixels)) [chosen, pagesLeft] = [pixels, 0];
      chosen ??= pixels;
    },
    async end() {
      chosen ??= spare;
      if (!chosen) return;
      const png = await (await import('../../render/encode.js')).encodePng(chosen);
      await createFile('thumbnail.png', 'image/png').write(png);
    },
  };
};

function hasInk({ data }: Pixels): boolean {
  return data.some((sample) => sample <= 255 - FAINTEST_INK);
}
