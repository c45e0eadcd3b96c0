// A page's pixels in each format of the `images` output.
import { crc32 } from 'node:zlib';
import type { Sharp } from 'sharp';
import type { Settings } from '../model/options.js';
import type { Pixels } from '../model/pages.js';
import { toBlackAndWhite } from './black-and-white.js';
import { graysOf, sharpOf } from './encode.js';

type ImageSettings = Settings['images'];

interface ImageFormat {
  extension: string;
  mediaType: string;
  longestSide: number;
  encode(image: Sharp, dpi: number, settings: ImageSettings): Promise<Buffer>;
}

const MILLIMETRES_IN_AN_INCH = 25.4;
const TWO_BYTES = 65_500;
const UNLIMITED = 1_000_000;

const dotsInAMetre = (dpi: number) => Math.round((dpi * 1000) / MILLIMETRES_IN_AN_INCH);

export const imageFormats: Record<ImageSettings['format'], ImageFormat> = {
  png: {
    extension: 'png',
    mediaType: 'image/png',
    longestSide: UNLIMITED,
    encode: async (image, dpi, { color }) =>
      withPngResolution(
        await image.png(color === 'black-and-white' ? { colours: 2, dither: 0, effort: 1 } : {}).toBuffer(),
        dpi,
      ),
  },
  jpeg: {
    extension: 'jpg',
    mediaType: 'image/jpeg',
    longestSide: TWO_BYTES,
    // Coloured text smears where colour has half the resolution.
    encode: async (image, dpi, { quality }) =>
      withJpegResolution(await image.jpeg({ quality, chromaSubsampling: '4:4:4' }).toBuffer(), dpi),
  },
  tiff: {
    extension: 'tif',
    mediaType: 'image/tiff',
    longestSide: UNLIMITED,
    encode(image, dpi, { color }) {
      const resolution = dpi / MILLIMETRES_IN_AN_INCH;
      const fax = { compression: 'ccittfax4', bitdepth: 1, miniswhite: true, predictor: 'none' } as const;
      const coding = color === 'black-and-white' ? fax : ({ compression: 'lzw' } as const);
      return image.tiff({ ...coding, xres: resolution, yres: resolution }).toBuffer();
    },
  },
  gif: {
    extension: 'gif',
    mediaType: 'image/gif',
    longestSide: TWO_BYTES,
    encode: (image) => image.gif({ effort: 2 }).toBuffer(),
  },
  bmp: {
    extension: 'bmp',
    mediaType: 'image/bmp',
    longestSide: TWO_BYTES,
    encode: async (image, dpi, settings) => (await import('./magick-encode.js')).encodeBmp(image, dpi, settings),
  },
  jp2: {
    extension: 'jp2',
    mediaType: 'image/jp2',
    longestSide: TWO_BYTES,
    encode: async (image, _, settings) => (await import('./magick-encode.js')).encodeJpeg2000(image, settings),
  },
  webp: {
    extension: 'webp',
    mediaType: 'image/webp',
    longestSide: 16_383,
    encode: (image, _, { quality, color }) =>
      image.webp({ quality, lossless: quality === 100 || color === 'black-and-white' }).toBuffer(),
  },
};

export function encodeImage(pixels: Pixels, dpi: number, settings: ImageSettings): Promise<Buffer> {
  const { encode } = imageFormats[settings.format];
  if (settings.color === 'color') return encode(sharpOf(pixels).removeAlpha(), dpi, settings);
  const grays = graysOf(pixels);
  if (settings.color === 'black-and-white') toBlackAndWhite(grays, settings.dither);
  return encode(sharpOf(grays).toColourspace('b-w'), dpi, settings);
}

// sharp sets a resolution only together with EXIF and a profile, which would be most of a small file.

function withPngResolution(png: Buffer, dpi: number): Buffer {
  const chunk = png.indexOf('pHYs');
  png.writeUInt32BE(dotsInAMetre(dpi), chunk + 4);
  png.writeUInt32BE(dotsInAMetre(dpi), chunk + 8);
  png.writeUInt32BE(crc32(png.subarray(chunk, chunk + 13)), chunk + 13);
  return png;
}

function withJpegResolution(jpeg: Buffer, dpi: number): Buffer {
  const segment = Buffer.from('\xff\xe0\0\x10JFIF\0\x01\x01\x01\0\0\0\0\0\0', 'latin1');
  for (const at of [12, 14]) segment.writeUInt16BE(Math.min(TWO_BYTES, Math.ceil(dpi - 0.5) || 1), at);
  return Buffer.concat([jpeg.subarray(0, 2), segment, jpeg.subarray(2)]);
}
