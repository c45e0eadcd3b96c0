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
import { asDamage } from '../../model/errors.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { MAGICK_CODERS } from './magick-coders.js';
import { pictureDocument } from './picture-document.js';
import { imageTags } from './tags.js';

/** EXIF's orientations from this on turn the picture on its side. */
const FIRST_TURNED = 5;

/** Layers may be larger than their picture. */
const [ROOM_FOR_LAYERS, LEAST_ROOM] = [4, 50_000_000];

let engine: Promise<void> | undefined;

export async function read(source: Source, settings: Settings, format: FormatId): Promise<Document> {
  engine ??= readFile(createRequire(import.meta.url).resolve('@imagemagick/magick-wasm/magick.wasm')).then(
    initializeImageMagick,
  );
  await engine;
  const bytes = await readAll(source);
  const reading = () =>
    new MagickReadSettings({ format: MAGICK_CODERS[format] as MagickFormat, frameIndex: 0, frameCount: 1 });
  const { size, blocks } = withImage((image) => {
    allowPixels(settings.limits.pixels);
    image.ping(bytes, reading());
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
  });
  const warnings = new Warnings();
  const draw = async (_page: number, maxPixels: number) =>
    withImage((image) => {
      allowPixels(Math.max(LEAST_ROOM, ROOM_FOR_LAYERS * size.width * size.height));
      image.read(bytes, reading());
      return pixelsOf(image, maxPixels);
    });
  return pictureDocument({ tags: await imageTags(blocks, warnings), pages: [size], draw }, settings, warnings);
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
