// ImageMagick in WebAssembly, for the formats that sharp lacks. It is always told the format, so no other coder runs.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { type IMagickImage, initializeImageMagick, MagickImage, ResourceLimits } from '@imagemagick/magick-wasm';
import { asDamage } from '../model/errors.js';

let engine: Promise<void> | undefined;

/** Lends `use` an empty image. A damaged size inside a file would take gigabytes, so `pixels` bounds its memory. */
export async function withMagickImage<Result>(pixels: number, use: (image: IMagickImage) => Result): Promise<Result> {
  engine ??= readFile(createRequire(import.meta.url).resolve('@imagemagick/magick-wasm/magick.wasm')).then(
    initializeImageMagick,
  );
  await engine;
  ResourceLimits.memory = BigInt(Math.min(pixels * 8, 2 ** 31));
  ResourceLimits.disk = 0n;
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
