import type { Box, Section } from './document.js';
import type { LetteredText } from './letters.js';
import { POINTS_IN_A_PIXEL } from './units.js';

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
  draw(pixels: Size, omissions?: Omissions): Promise<Pixels>;
}

/** What to leave out of a PDF's page. */
export interface Omissions {
  /** The text at these places. */
  textAt?: Box[] | undefined;
  /** Pictures, and the drawn shapes that could be letters. */
  pictures?: boolean;
}

export interface PageSurvey {
  /** Each has all the page's text, with that of its annotations, in another order. The second has it line by line. */
  texts: LetteredText[];
  hasPictures: boolean;
  /** Some of its text is a guess. */
  isDoubtful: boolean;
  /** It is a scan or a drawing, or its fonts do not say which characters they draw. */
  isUnreadable: boolean;
}

/** A page may not be published, and a warning has said why. */
export class Withheld extends Error {}

/** Pages that follow one another, and can be drawn. Indexes count from 0. */
export interface Pages {
  readonly count: number;
  /** Throws DocumentError if the page is damaged. */
  page(index: number): DrawablePage;
  /** Only for a PDF: what the page shows, to search it. */
  survey?(index: number): Promise<PageSurvey>;
  /** With the words that OCR found, to search for. */
  asPdf(indexes: number[]): Promise<Uint8Array>;
}

export const POINTS_IN_AN_INCH = 72;

/** Acrobat opens no larger page. */
export const LONGEST_SIDE_POINTS = 14_400;

/** A page is drawn whole, and its pixels are copied twice on their way to a file. */
export const MOST_PAGE_PIXELS = 100_000_000;

/** In the units of the page's boxes. */
export function sizeInPoints({ width, height, unit }: NonNullable<Section['size']>): Size {
  const points = unit === 'px' ? POINTS_IN_A_PIXEL : 1;
  return { width: width * points, height: height * points };
}

/** `scale` is in pixels to the point. */
export function pixelSize({ width, height }: Size, scale: number): Size {
  return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
}

/** The most pixels to the point at which the page has no more than `pixels` in all, nor `side` on a side. */
export function scaleWithin({ width, height }: Size, pixels: number, side: number): number {
  return Math.min(Math.sqrt(pixels / (width * height)), side / Math.max(width, height));
}
