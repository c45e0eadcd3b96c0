import { Density, DensityUnit, type IMagickImage, MagickFormat, MagickReadSettings } from '@imagemagick/magick-wasm';
import type { Sharp } from 'sharp';
import type { Settings } from '../model/options.js';
import { withMagickImage } from './magick.js';

/** Its coders work on copies. */
const COPIES = 4;

async function encoded(page: Sharp, format: MagickFormat, prepare: (image: IMagickImage) => void): Promise<Buffer> {
  const { data, info } = await page.raw().toBuffer({ resolveWithObject: true });
  const { width, height, channels } = info;
  const header = Buffer.from(`${channels === 1 ? 'P5' : 'P6'} ${width} ${height} 255\n`);
  return withMagickImage(COPIES * width * height + 2 ** 20, (image) => {
    image.read(Buffer.concat([header, data]), new MagickReadSettings({ format: MagickFormat.Pnm }));
    prepare(image);
    return image.write(format, (bytes) => Buffer.from(bytes));
  });
}

export function encodeBmp(page: Sharp, dpi: number, { color }: Settings['images']): Promise<Buffer> {
  return encoded(page, MagickFormat.Bmp3, (image) => {
    image.density = new Density(dpi, dpi, DensityUnit.PixelsPerInch);
    if (color === 'black-and-white') image.colorType = 1;
  });
}

/** The coder takes a quality as a signal-to-noise ratio, of which these are the useful ends. */
const [WORST_DECIBELS, BEST_DECIBELS] = [22, 46];

export function encodeJpeg2000(page: Sharp, { quality, color }: Settings['images']): Promise<Buffer> {
  return encoded(page, MagickFormat.Jp2, (image) => {
    const isLossless = quality === 100 || color === 'black-and-white';
    if (!isLossless) image.quality = Math.round(WORST_DECIBELS + ((BEST_DECIBELS - WORST_DECIBELS) * quality) / 100);
  });
}
