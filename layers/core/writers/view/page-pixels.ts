// A page's picture for the view, in the format that suits what it shows.
import type { Settings } from '../../model/options.js';
import { type DrawablePage, type Pixels, POINTS_IN_AN_INCH, pixelSize, scaleWithin } from '../../model/pages.js';
import { type Grays, sharpOf } from '../../render/encode.js';
import type { PictureBytes } from '../writers.js';

/** Phones decode no more. */
const [MOST_PIXELS, LONGEST_SIDE] = [16_000_000, 16_000];
/** At the usual resolution: more than a large screen has. */
const [PIXELS_OF_A_PICTURE, USUAL_DPI] = [6_000_000, 144];
/** A prime, so that the samples do not follow the columns. */
const SAMPLE_STEP = 53;
const WHITE = 0xffffff;
/** Of neighbouring pixels, so many differ a little in a photograph or a scan. Type and charts have hard edges. */
const [LEAST_GRAIN, FAINT] = [0.08, 16];

export function drawForView({ size, dpi: own, draw }: DrawablePage, { view, limits }: Settings): Promise<Pixels> {
  const pixels = own === undefined ? MOST_PIXELS : PIXELS_OF_A_PICTURE * (view.dpi / USUAL_DPI) ** 2;
  const most = scaleWithin(size, Math.min(pixels, MOST_PIXELS, limits.pixels), LONGEST_SIDE);
  return draw(pixelSize(size, Math.min((own ?? view.dpi) / POINTS_IN_AN_INCH, most)));
}

export async function encodeForView(pixels: Pixels): Promise<PictureBytes> {
  const grays = ifGray(pixels);
  const image = grays ? sharpOf(grays).toColourspace('b-w') : sharpOf(pixels).removeAlpha();
  return isGrainy(pixels)
    ? { bytes: await image.jpeg({ quality: 82, chromaSubsampling: '4:4:4' }).toBuffer(), mediaType: 'image/jpeg' }
    : { bytes: await image.png({ compressionLevel: 4 }).toBuffer(), mediaType: 'image/png' };
}

/** A third of the bytes, where there is no colour. Most of a page is white, and a pixel is read at once. */
function ifGray({ data, width, height, channels }: Pixels): Grays | undefined {
  const words = new DataView(data.buffer, data.byteOffset, data.length);
  const grays = new Uint8Array(width * height).fill(0xff);
  const last = grays.length - 1;
  for (let index = 0, at = 0; index < last; index++, at += channels) {
    const color = words.getInt32(at, true) & WHITE;
    if (color === WHITE) continue;
    if ((color ^ (color >> 8)) & 0xffff) return undefined;
    grays[index] = color;
  }
  grays[last] = data[last * channels + 1] as number;
  return last > 0 ? { width, height, channels: 1, data: grays } : undefined;
}

function isGrainy({ data, channels }: Pixels): boolean {
  const step = SAMPLE_STEP * channels;
  let grains = 0;
  for (let at = 1; at + channels < data.length; at += step) {
    const difference = Math.abs((data[at] as number) - (data[at + channels] as number));
    if (difference > 0 && difference < FAINT) grains++;
  }
  return grains > (LEAST_GRAIN * data.length) / step;
}
