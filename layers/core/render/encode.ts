import sharp from 'sharp';
import type { Pixels } from '../model/document.js';

export function encodePng({ data, width, height, channels }: Pixels): Promise<Buffer> {
  return sharp(data, { raw: { width, height, channels } }).removeAlpha().png().toBuffer();
}
