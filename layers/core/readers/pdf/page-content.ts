// What an engine finds on a page. Nothing after this point knows which engine it was.
import type { Font, Picture } from '../../model/document.js';
import type { Letter } from '../../model/letters.js';
import type { Rect } from './layout/geometry.js';

export interface Face {
  font: string;
  bold: boolean;
  italic: boolean;
  monospaced: boolean;
  color: string;
  invisible: boolean;
}

/** Lengths are in points, from the top left corner of the page as it is shown. */
export interface Glyph {
  /** Several characters for a ligature. */
  text: string;
  /** Where it starts on its baseline. */
  x: number;
  y: number;
  advance: number;
  size: number;
  /** The direction of writing in degrees, clockwise from left-to-right. */
  angle: number;
  face: Face;
  /** A space character was painted between it and the glyph before it. */
  afterSpace: boolean;
  /** The number that the page's tags know it by, `ARTIFACT`, or `UNMARKED`. */
  mark: number;
  link?: string | undefined;
  /** Its font does not say which character it is, so `text` is a guess. */
  isUnmapped?: boolean;
  /** Its place on the page, which stays while the layout turns and moves it. Only where letters are wanted. */
  letter?: Letter | undefined;
}

export const UNMARKED = -1;
export const ARTIFACT = -2;

export interface Graphics {
  /** Thin lines, across or down. */
  rules: Rect[];
  /** Filled rectangles that are not white. */
  fills: (Rect & { color: string })[];
  /** The bounds of anything with curves or slopes. */
  shapes: Rect[];
  /** There are more than were looked at. */
  isCrowded?: boolean;
}

export interface PagePicture extends Rect {
  picture: Picture;
  mark: number;
}

/** An element of a tagged PDF's structure. A number stands for the content with that mark. */
export interface Tag {
  type: string;
  children: (Tag | number)[];
  description?: string | undefined;
  rowSpan?: number | undefined;
  columnSpan?: number | undefined;
}

export interface PageFont extends Font {
  isType3: boolean;
}

export interface PageContent extends Graphics {
  width: number;
  height: number;
  /** In the order in which the page paints them. */
  glyphs: Glyph[];
  pictures: PagePicture[];
  tags: Tag[];
  fonts: PageFont[];
  /** Whether anything at all is painted. */
  hasMarks: boolean;
  mayHaveAnnotations: boolean;
}

const BOLD_NAME =
  /bold|black|heavy|demi|[-,.]?(Bd|SB|SemiBd)(It|Cn)?$|-(B|BI)$|Medi(Ital)?$|^(CM|SF|EC)(BX|SSBX|B)\w*\d|W[6-9]$/i;
const ITALIC_NAME = /ital|obli|[-,.]\w*It(Cn)?$|-(I|BI)$|^(CM|SF|EC)(TI|SL|BXTI)\d/i;

/** What a font's name says, which is right more often than its descriptor. */
export function lookOfFontName(name: string): Pick<Face, 'bold' | 'italic' | 'monospaced'> {
  return {
    bold: BOLD_NAME.test(name),
    italic: ITALIC_NAME.test(name),
    monospaced: /courier|consol|mono(?!type)|MonL|menlo|typewriter|^(CM|SF|EC)TT/i.test(name),
  };
}

/** The name that links and bookmarks know a page by. */
export function pageAnchor(number: number): string {
  return `page-${number}`;
}
