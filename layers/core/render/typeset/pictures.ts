// A document's pictures in the forms that Typst takes: PNG, JPEG and SVG.
import { gunzipSync } from 'node:zlib';
import { asBuffer } from '../../bytes/source.js';
import { formatByMagic } from '../../identify/identify.js';
import { blended, rgb, WHITE } from '../../model/colors.js';
import type { Picture } from '../../model/document.js';
import { asDamage, unsupported } from '../../model/errors.js';
import type { Limits } from '../../model/options.js';
import { type Pixels, pixelSize, type Size, scaleWithin } from '../../model/pages.js';
import { POINTS_IN_A_PIXEL } from '../../model/units.js';
import { Warnings } from '../../model/warnings.js';
import { sharpOf } from '../encode.js';
import { openRaster, RASTER_FORMATS, type RasterPage } from '../rasters/raster.js';

export interface PreparedPicture {
  file: string;
  format: 'png' | 'jpg' | 'svg';
  bytes: Buffer;
  /** Its own, in points. */
  size: Size;
  /** Its mean, which text that lies on it must stand out from. */
  color?: string;
}

export interface PictureSetup {
  limits: Limits;
  /** Pixels to the point that are worth keeping. */
  scale: number;
  /** It is for a thumbnail, which must not cost a document its time or its memory. */
  isPreview: boolean;
  approximate(message: string): void;
}

const LARGEST_UNZIPPED_BYTES = 1 << 27;
const [MOST_PIXELS, LONGEST_SHOWN_POINTS] = [16_000_000, 1000];

/** Throws DocumentError if it cannot be drawn. A picture that lies outside the document is not one to ask for. */
export async function preparedPicture(picture: Picture, file: string, setup: PictureSetup): Promise<PreparedPicture> {
  const { limits, scale } = setup;
  const bytes = unzipped(asBuffer((await picture.load?.()) ?? Buffer.alloc(0)));
  const format = formatByMagic(bytes);
  if (!format || !RASTER_FORMATS.includes(format)) {
    const svg = await (await import('./drawings.js')).drawingAsSvg(bytes, format, setup);
    if (!svg) throw unsupported('It is in a format that Docmill cannot draw.');
    return { file, format: 'svg', ...svg };
  }
  const raster = await openRaster(bytes, format, limits, new Warnings());
  const own = raster.pages[0] as RasterPage;
  const shownSide = Math.min(
    LONGEST_SHOWN_POINTS,
    Math.max(picture.width ?? 0, picture.height ?? 0) || LONGEST_SHOWN_POINTS,
  );
  const pixels = await raster.draw(
    0,
    pixelSize(own, Math.min(1, scaleWithin(own, MOST_PIXELS, shownSide * scale))),
    'transparent',
  );
  const image = sharpOf(pixels);
  return {
    file,
    format: format === 'jpeg' ? 'jpg' : 'png',
    bytes: await (format === 'jpeg' ? image.jpeg({ quality: 90 }) : image.png({ compressionLevel: 1 })).toBuffer(),
    size: { width: own.width * POINTS_IN_A_PIXEL, height: own.height * POINTS_IN_A_PIXEL },
    color: meanColor(pixels),
  };
}

/** Office keeps metafiles gzipped, as EMZ and WMZ. */
function unzipped(bytes: Buffer): Buffer {
  try {
    return formatByMagic(bytes) === 'gzip' ? gunzipSync(bytes, { maxOutputLength: LARGEST_UNZIPPED_BYTES }) : bytes;
  } catch (error) {
    throw asDamage(error, 'picture');
  }
}

const SAMPLES = 997;

function meanColor({ data, width, height, channels }: Pixels): string {
  const sums = [0, 0, 0];
  let cover = 0;
  for (let sample = 0; sample < SAMPLES; sample++) {
    const at = Math.floor((sample * width * height) / SAMPLES) * channels;
    const opacity = channels === 4 ? (data[at + 3] as number) / 255 : 1;
    for (const [channel, sum] of sums.entries()) sums[channel] = sum + (data[at + channel] as number) * opacity;
    cover += opacity;
  }
  return blended(rgb(...sums.map((sum) => sum / (cover || 1))), cover / SAMPLES, WHITE);
}
