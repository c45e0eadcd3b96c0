// A picture as a page of a PDF.
import type { Pixels, Size } from '../model/pages.js';
import { sharpOf } from './encode.js';
import { type PageParts, type PdfBuilder, pdfNumbers } from './pdf-builder.js';

const PHOTO_QUALITY = 92;
export const LONGEST_JPEG_SIDE = 65_500;

/** A JPEG that is upright, and in sRGB or grey, goes in as it is. */
export function jpegLayer(pdf: PdfBuilder, page: Size, jpeg: Uint8Array, pixels: Size, isGray: boolean): PageParts {
  return layerOf(pdf.stream(`${imageEntries(pixels, isGray, 8)}/Filter/DCTDecode`, jpeg), page);
}

/** Only what was stored with loss is stored so again. A scan takes no more bits than it needs. */
export async function pixelsLayer(pdf: PdfBuilder, page: Size, pixels: Pixels, isLossy: boolean): Promise<PageParts> {
  const image = sharpOf(pixels).removeAlpha();
  if (isLossy) return jpegLayer(pdf, page, await image.jpeg({ quality: PHOTO_QUALITY }).toBuffer(), pixels, false);
  const isGray = hasNoColor(pixels);
  const samples = await (isGray ? image.extractChannel(0) : image).raw().toBuffer();
  const isBilevel = isGray && samples.every((sample) => sample === 0 || sample === 255);
  const entries = imageEntries(pixels, isGray, isBilevel ? 1 : 8);
  return layerOf(pdf.deflated(entries, isBilevel ? packedBits(samples, pixels) : samples), page);
}

const [SAMPLES, MOST_COLORS_OF_A_PAGE] = [5003, 700];

/** It is mostly a photograph or a scan, which without loss would take megabytes. */
export function hasManyColors({ data, width, height, channels }: Pixels): boolean {
  const colors = new Set<number>();
  for (let sample = 0; sample < SAMPLES; sample++) {
    const at = Math.floor((sample * width * height) / SAMPLES) * channels;
    colors.add(((data[at] as number) << 16) | ((data[at + 1] as number) << 8) | (data[at + 2] as number));
  }
  return colors.size > MOST_COLORS_OF_A_PAGE;
}

function imageEntries({ width, height }: Size, isGray: boolean, bits: number): string {
  return `/Subtype/Image/Width ${width}/Height ${height}/ColorSpace/Device${isGray ? 'Gray' : 'RGB'}/BitsPerComponent ${bits}`;
}

function layerOf(image: string, { width, height }: Size): PageParts {
  return {
    resources: `/XObject<</Picture ${image}>>`,
    content: `${pdfNumbers(width, 0, 0, height, 0, 0)} cm /Picture Do`,
  };
}

function hasNoColor({ data, channels }: Pixels): boolean {
  for (let at = 0; at < data.length; at += channels)
    if (data[at] !== data[at + 1] || data[at] !== data[at + 2]) return false;
  return true;
}

function packedBits(samples: Uint8Array, { width, height }: Size): Uint8Array {
  const rowBytes = Math.ceil(width / 8);
  const bits = new Uint8Array(rowBytes * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const at = y * rowBytes + (x >> 3);
      if (samples[y * width + x]) bits[at] = (bits[at] as number) | (0x80 >> (x & 7));
    }
  }
  return bits;
}
