import type { FormatId } from '../../identify/table.js';
import { limitExceeded } from '../../model/errors.js';
import type { Limits } from '../../model/options.js';
import type { Pixels, Size } from '../../model/pages.js';
import type { Warnings } from '../../model/warnings.js';
import { MAGICK_CODERS } from './magick-coders.js';

/** Upright, in pixels. */
export interface RasterPage extends Size {
  /** Only where the file says. A fax has fewer dots down than across. */
  dpi?: { across: number; down: number } | undefined;
}

/** The blocks of tags in a picture, as they are stored. */
export interface TagBlocks {
  /** A TIFF structure, which may be the whole file. */
  exif?: Buffer | undefined;
  iptc?: Buffer | undefined;
  xmp?: Buffer | undefined;
  /** PNG's text chunks. */
  comments?: { keyword: string; text: string }[] | undefined;
}

/** An image file of which only the headers have been read. */
export interface Raster {
  pages: RasterPage[];
  tags: TagBlocks;
  /** Set for a JPEG that shows right with no turning and no colour profile. */
  plainJpeg?: { isGray: boolean } | undefined;
  /** Upright, in sRGB. It has four channels only if it is asked to keep its transparency, and has any. */
  draw(index: number, size: Size, ground?: 'white' | 'transparent'): Promise<Pixels>;
}

export const SHARP_FORMATS: FormatId[] = ['png', 'apng', 'jpeg', 'gif', 'webp', 'tiff', 'avif'];

export const RASTER_FORMATS = [...SHARP_FORMATS, ...(Object.keys(MAGICK_CODERS) as FormatId[])];

/** EXIF's orientations from this on turn the picture on its side. */
export const FIRST_TURNED = 5;

/** Throws DocumentError if the image is damaged or, by its header, has too many pixels. */
export async function openRaster(bytes: Buffer, format: FormatId, limits: Limits, warnings: Warnings): Promise<Raster> {
  const raster = SHARP_FORMATS.includes(format)
    ? await (await import('./sharp-raster.js')).open(bytes, format, warnings)
    : await (await import('./magick-raster.js')).open(bytes, format, limits.pixels);
  for (const { width, height } of raster.pages) {
    if (width * height > limits.pixels)
      throw limitExceeded(`The image is ${width} × ${height}, which is more than ${limits.pixels} pixels.`, 'pixels');
  }
  return raster;
}
