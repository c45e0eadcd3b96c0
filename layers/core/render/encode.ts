import sharp, { type Sharp } from 'sharp';
import type { Pixels, Size } from '../model/pages.js';

// It would hold on to the pixels of the last pictures.
sharp.cache(false);

export function sharpOf({ data, width, height, channels }: Size & { data: Uint8Array; channels: 1 | 3 | 4 }): Sharp {
  return sharp(data, { raw: { width, height, channels }, limitInputPixels: false });
}

export function encodePng(pixels: Pixels, ground: 'opaque' | 'transparent' = 'opaque'): Promise<Buffer> {
  const image = sharpOf(pixels);
  return (ground === 'opaque' ? image.removeAlpha() : image).png().toBuffer();
}

/** One byte a pixel, from black to white. */
export interface Grays extends Size {
  channels: 1;
  data: Uint8Array;
}

export function graysOf({ data, width, height, channels }: Pixels): Grays {
  const grays = new Uint8Array(width * height);
  for (let from = 0, to = 0; to < grays.length; from += channels, to++)
    grays[to] = (77 * (data[from] as number) + 150 * (data[from + 1] as number) + 29 * (data[from + 2] as number)) >> 8;
  return { width, height, channels: 1, data: grays };
}
