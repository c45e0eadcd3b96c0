import sharp from 'sharp';
import type { Pixels } from '../model/document.js';

// It would hold on to the pixels of the last pictures.
sharp.cache(false);

export function encodePng(
  { data, width, height, channels }: Pixels,
  ground: 'opaque' | 'transparent' = 'opaque',
): Promise<Buffer> {
  const image = sharp(data, { raw: { width, height, channels } });
  return (ground === 'opaque' ? image.removeAlpha() : image).png().toBuffer();
}
