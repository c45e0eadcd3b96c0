// The formats that sharp lacks, read by ImageMagick in WebAssembly. It is always told the format, so no other coder runs.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import {
  AlphaAction,
  ColorSpace,
  initializeImageMagick,
  MagickColors,
  type MagickFormat,
  MagickImage,
  MagickReadSettings,
  ResourceLimits,
} from '@imagemagick/magick-wasm';
import { readAll, type Source } from '../../bytes/source.js';
import type { FormatId } from '../../identify/table.js';
import type { Document, Pixels } from '../../model/document.js';
import { asDamage, damaged } from '../../model/errors.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { MAGICK_CODERS } from './magick-coders.js';
import { pictureDocument } from './picture-document.js';
import { imageTags } from './tags.js';

/** EXIF's orientations from this on turn the picture on its side. */
const FIRST_TURNED = 5;
const MOST_FAX_PAGES = 1023;

/** Layers may be larger than their picture. */
const [ROOM_FOR_LAYERS, LEAST_ROOM] = [4, 50_000_000];

let engine: Promise<void> | undefined;

export async function read(source: Source, settings: Settings, format: FormatId): Promise<Document> {
  engine ??= readFile(createRequire(import.meta.url).resolve('@imagemagick/magick-wasm/magick.wasm')).then(
    initializeImageMagick,
  );
  await engine;
  const file = await readAll(source);
  const reading = () =>
    new MagickReadSettings({ format: MAGICK_CODERS[format] as MagickFormat, frameIndex: 0, frameCount: 1 });
  allowPixels(settings.limits.pixels);
  const pages = (format === 'dcx' ? faxPages(file) : [file]).map((bytes) =>
    withImage((image) => {
      image.ping(bytes, reading());
      return { bytes, ...headerOf(image, bytes) };
    }),
  );
  const [first] = pages;
  if (!first) throw damaged('The fax has no pages.');
  const draw = async (index: number, maxPixels: number) =>
    withImage((image) => {
      const { bytes, size } = pages[index] ?? first;
      allowPixels(Math.max(LEAST_ROOM, ROOM_FOR_LAYERS * size.width * size.height));
      image.read(bytes, reading());
      return pixelsOf(image, maxPixels);
    });
  const warnings = new Warnings();
  const tags = await imageTags(first.blocks, warnings);
  return pictureDocument({ tags, pages: pages.map(({ size }) => size), draw }, settings, warnings);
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

function headerOf(image: Image, bytes: Buffer) {
  const profile = (name: string) => {
    const data = image.getProfile(name)?.data;
    return data && Buffer.from(data);
  };
  const { width, height, orientation } = image;
  const isTiff = /^(II\*\0|MM\0\*)/.test(bytes.toString('latin1', 0, 4));
  return {
    size: orientation >= FIRST_TURNED ? { width: height, height: width } : { width, height },
    blocks: { exif: isTiff ? bytes : profile('exif'), iptc: profile('iptc') ?? profile('8bim'), xmp: profile('xmp') },
  };
}

/** A damaged size inside the file would otherwise take gigabytes before it fails. */
function allowPixels(count: number): void {
  ResourceLimits.memory = BigInt(Math.min(count * 8, 2 ** 31));
  ResourceLimits.disk = 0n;
}

type Image = ReturnType<typeof MagickImage.create>;

function withImage<Result>(use: (image: Image) => Result): Result {
  const image = MagickImage.create();
  try {
    return use(image);
  } catch (error) {
    // Its messages end with the name of a temporary file and a place in its source.
    throw asDamage(new Error(String(error instanceof Error ? error.message : error).replace(/ [`'@].*/s, '')), 'image');
  } finally {
    image.dispose();
  }
}

function pixelsOf(image: Image, maxPixels: number): Pixels {
  image.autoOrient();
  if (Math.max(image.width, image.height) > maxPixels) image.resize(maxPixels, maxPixels);
  image.colorSpace = ColorSpace.sRGB;
  image.backgroundColor = MagickColors.White;
  image.alpha(AlphaAction.Remove);
  const { width, height } = image;
  const data = image.getPixels((pixels) => Uint8Array.from(pixels.toByteArray(0, 0, width, height, 'RGB') ?? []));
  return { width, height, channels: 3, data };
}
