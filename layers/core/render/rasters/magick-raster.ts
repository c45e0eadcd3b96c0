// The formats that sharp lacks.
import {
  AlphaAction,
  ColorProfile,
  ColorSpace,
  DensityUnit,
  type IMagickImage,
  MagickColors,
  type MagickFormat,
  MagickGeometry,
  MagickReadSettings,
} from '@imagemagick/magick-wasm';
import sharp from 'sharp';
import type { FormatId } from '../../identify/table.js';
import { damaged } from '../../model/errors.js';
import type { Pixels, Size } from '../../model/pages.js';
import { withMagickImage } from '../magick.js';
import { MAGICK_CODERS } from './magick-coders.js';
import { FIRST_TURNED, type Raster, type RasterPage, type TagBlocks } from './raster.js';

const MOST_FAX_PAGES = 1023;

/** Layers may be larger than their picture. */
const [ROOM_FOR_LAYERS, LEAST_ROOM] = [4, 50_000_000];

export async function open(file: Buffer, format: FormatId, mostPixels: number): Promise<Raster> {
  const reading = () =>
    new MagickReadSettings({ format: MAGICK_CODERS[format] as MagickFormat, frameIndex: 0, frameCount: 1 });
  const headers: { bytes: Buffer; page: RasterPage; tags: TagBlocks }[] = [];
  for (const bytes of format === 'dcx' ? faxPages(file) : [file]) {
    await withMagickImage(mostPixels, (image) => {
      image.ping(bytes, reading());
      headers.push({ bytes, page: pageOf(image), tags: tagsOf(image, bytes) });
    });
  }
  const [first] = headers;
  if (!first) throw damaged('The fax has no pages.');
  const draw: Raster['draw'] = async (index, size) => {
    const { bytes, page } = headers[index] ?? first;
    const srgb = await srgbProfile();
    return withMagickImage(Math.max(LEAST_ROOM, ROOM_FOR_LAYERS * page.width * page.height), (image) => {
      image.read(bytes, reading());
      return pixelsOf(image, size, srgb);
    });
  };
  return { pages: headers.map(({ page }) => page), tags: first.tags, draw };
}

/** DCX is a list of offsets that ends with a zero, and a PCX file at each. */
function faxPages(file: Buffer): Buffer[] {
  const pages: Buffer[] = [];
  for (let at = 4; pages.length < MOST_FAX_PAGES && file.readUInt32LE(at) !== 0; at += 4) {
    const end = file.readUInt32LE(at + 4);
    pages.push(file.subarray(file.readUInt32LE(at), end || file.length));
  }
  return pages;
}

const CENTIMETRES_IN_AN_INCH = 2.54;

function pageOf({ width, height, orientation, density }: IMagickImage): RasterPage {
  const factor = density.units === DensityUnit.PixelsPerCentimeter ? CENTIMETRES_IN_AN_INCH : 1;
  const [across, down] = [density.x * factor, density.y * factor];
  // Old programs wrote the size of the picture or the screen where PCX has its resolution.
  const isFax = Math.abs(across - 202) < 3 && Math.abs(down - 99) < 3;
  const dpi = across > 0 && (isFax || Math.abs(across - down) < 10) ? { across, down } : undefined;
  return orientation >= FIRST_TURNED ? { width: height, height: width, dpi } : { width, height, dpi };
}

function tagsOf(image: IMagickImage, bytes: Buffer): TagBlocks {
  const profile = (name: string) => {
    const data = image.getProfile(name)?.data;
    return data && Buffer.from(data);
  };
  const isTiff = /^(II\*\0|MM\0\*)/.test(bytes.toString('latin1', 0, 4));
  return { exif: isTiff ? bytes : profile('exif'), iptc: profile('iptc') ?? profile('8bim'), xmp: profile('xmp') };
}

let srgb: Promise<Buffer | undefined> | undefined;

/** ImageMagick's build has none. */
function srgbProfile(): Promise<Buffer | undefined> {
  srgb ??= sharp({ create: { width: 1, height: 1, channels: 3, background: 'white' } })
    .withIccProfile('srgb')
    .png()
    .toBuffer()
    .then(async (png) => (await sharp(png).metadata()).icc);
  return srgb;
}

function pixelsOf(image: IMagickImage, { width, height }: Size, srgb: Buffer | undefined): Pixels {
  image.autoOrient();
  if (image.width !== width || image.height !== height)
    image.resize(Object.assign(new MagickGeometry(width, height), { ignoreAspectRatio: true }));
  try {
    if (srgb && image.getProfile('icc')) image.transformColorSpace(new ColorProfile(srgb));
  } catch {
    // With a damaged profile, the colours are taken as they are.
  }
  image.colorSpace = ColorSpace.sRGB;
  image.backgroundColor = MagickColors.White;
  image.alpha(AlphaAction.Remove);
  const data = image.getPixels((pixels) => Uint8Array.from(pixels.toByteArray(0, 0, width, height, 'RGB') ?? []));
  return { width, height, channels: 3, data };
}
