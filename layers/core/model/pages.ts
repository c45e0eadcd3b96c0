/** Upright sRGB rows, top first, eight bits a channel. */
export interface Pixels {
  width: number;
  height: number;
  channels: 3 | 4;
  data: Uint8Array;
}

export interface Size {
  width: number;
  height: number;
}

/** What gave pages their look. `original` is the file itself: a PDF or an image. */
export type Renderer = 'original' | 'libreoffice' | 'typesetter';

export interface DrawablePage {
  /** In points. */
  size: Size;
  /** Only for a picture, which is never enlarged: the dots to the inch that it has. */
  dpi?: number;
  /** Fills exactly so many pixels, on white. Throws DocumentError if the page is damaged. */
  draw(pixels: Size): Promise<Pixels>;
}

/** Pages that follow one another, and can be drawn. Indexes count from 0. */
export interface Pages {
  readonly count: number;
  /** Throws DocumentError if the page is damaged. */
  page(index: number): DrawablePage;
  /** With the words that OCR found, to search for. */
  asPdf(indexes: number[]): Promise<Uint8Array>;
}

export const POINTS_IN_AN_INCH = 72;

/** Acrobat opens no larger page. */
export const LONGEST_SIDE_POINTS = 14_400;

/** A page is drawn whole, and its pixels are copied twice on their way to a file. */
export const MOST_PAGE_PIXELS = 100_000_000;

/** `scale` is in pixels to the point. */
export function pixelSize({ width, height }: Size, scale: number): Size {
  return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
}

/** The most pixels to the point at which the page has no more than `pixels` in all, nor `side` on a side. */
export function scaleWithin({ width, height }: Size, pixels: number, side: number): number {
  return Math.min(Math.sqrt(pixels / (width * height)), side / Math.max(width, height));
}
