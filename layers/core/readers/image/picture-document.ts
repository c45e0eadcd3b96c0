import type { Document, Pixels, Section } from '../../model/document.js';
import { limitExceeded } from '../../model/errors.js';
import { type Metadata, withoutBlanks } from '../../model/metadata.js';
import type { Settings } from '../../model/options.js';
import { POINTS_IN_A_PIXEL } from '../../model/units.js';
import type { Warnings } from '../../model/warnings.js';
import { encodePng } from '../../render/encode.js';

export interface Size {
  width: number;
  height: number;
}

export interface ImageFile {
  tags: Metadata;
  /** Upright. */
  pages: Size[];
  /** Set where browsers show the file as it is. */
  original?: Buffer | undefined;
  draw(index: number, maxPixels: number): Promise<Pixels>;
}

/** Of the copy that Markdown and HTML show, where browsers cannot show the file. */
const LONGER_SIDE_OF_A_COPY = 2048;

export function checkPixels({ width, height }: Size, { limits }: Settings): void {
  if (width * height <= limits.pixels) return;
  throw limitExceeded(`The image is ${width} × ${height}, which is more than ${limits.pixels} pixels.`, 'pixels');
}

export function pictureDocument(
  { tags, pages, original, draw }: ImageFile,
  settings: Settings,
  warnings: Warnings,
): Document {
  for (const page of pages) checkPixels(page, settings);
  const metadata = withoutBlanks({ ...tags, ...pages[0], pageCount: pages.length > 1 ? pages.length : undefined });
  const sections = pages.map(({ width, height }, index): Section => {
    const picture = withoutBlanks({
      description: index === 0 ? (metadata.description ?? metadata.title) : undefined,
      width: width * POINTS_IN_A_PIXEL,
      height: height * POINTS_IN_A_PIXEL,
      load: async () => original ?? encodePng(await draw(index, LONGER_SIDE_OF_A_COPY)),
    });
    return { type: 'image', size: { width, height, unit: 'px' }, blocks: [{ type: 'image', picture }] };
  });
  return { metadata, warnings, sections, drawPage: draw };
}
