// What the `view` output holds, and the viewer reads. Users store it, so a field may be added but never changed.
import type { Metadata } from './metadata.js';

/** The JSON of the element `#docmill-view` in a view's page. */
export interface ViewStart {
  version: 1;
  head: ViewHead;
  update: ViewUpdate;
}

export interface ViewHead {
  name: string;
  format: { id: string; name: string };
  /** The version of Docmill that made it. */
  engine: string;
  metadata: Metadata;
  data?: Record<string, string | number | boolean> | undefined;
  /** The numbers of the members that lead to it. */
  member?: number[] | undefined;
  /** Only where members get views of their own. Each `{}` stands for a member's number. */
  memberUrl?: string | undefined;
  parentUrl?: string | undefined;
  hiddenOpacity: number;
  hasToolbar: boolean;
  fontsUrl?: string | undefined;
  /** Its offsets are not those of the text without annotations, and to say how they differ would give a secret away. */
  hasLostOffsets?: true | undefined;
}

/** Adds to what is known of a document. A streamed view has a chain of these, and any other has one. */
export interface ViewUpdate {
  /** One whose index is known already takes that page's place. */
  pages: [index: number, page: ViewPage][];
  /** The address of each file of parts, and what it has. */
  bundles: [url: string, parts: PartEntry[]][];
  outline: OutlineEntry[];
  anchors: [id: string, ...place: Place][];
  /** From each first offset on, the text goes along with that without annotations, from the second. */
  shifts: [number, number][];
  children: ViewChild[];
  /** What was lost. */
  notices: string[];
  /** The address of the next, which may not be written yet. */
  next?: string;
}

export type Place = [offset: number, page?: number | undefined];

export type Span = [start: number, end: number];

export type PageType =
  'page' | 'worksheet' | 'database' | 'bitmap' | 'archive' | 'drawing' | 'slide' | 'html' | 'emailarchive' | 'email';

/** Lengths are CSS pixels. */
export interface ViewPage {
  kind: 'drawn' | 'flow' | 'grid' | 'tree';
  type: PageType;
  start: number;
  end: number;
  width: number;
  height: number;
  /** The number that a PDF, or its annotations, know it by. */
  number?: number | undefined;
  name?: string | undefined;
  hidden?: boolean | undefined;
  /** Where its pixels are not square, as in a fax: how much taller it is shown. */
  stretch?: number;
  picture?: string | undefined;
  /** Its coordinates are the file's own, so a rectangle on it can be an annotation. */
  isFixed?: boolean | undefined;
  hasNotes?: boolean | undefined;
  grid?: ViewGrid;
}

export interface ViewGrid {
  rows: ViewAxis;
  columns: ViewAxis;
}

export interface ViewAxis {
  count: number;
  frozen: number;
  /** The size of each line from this one on. Those that are hidden have it negated. */
  sizes: [from: number, size: number][];
}

/** Their ranges tile the text, in order. */
export interface PartEntry {
  start: number;
  end: number;
  page?: number | undefined;
  /** Text that is shown on its page, though it lies outside that page's range. */
  covers?: Span[] | undefined;
  /** The first and the last that it has. */
  rows?: Span | undefined;
  /** Where it has HTML: a guess at the room for that. */
  height?: number | undefined;
}

export interface Part {
  text: string;
  /** Text is in elements whose `data-at` is its offset. Beside a drawn page or a grid, it is what those do not show. */
  html?: string | undefined;
  lines?: ViewLine[];
  rows?: ViewRow[];
  looks?: CellLook[];
}

/** It starts on its baseline. The angle is in degrees, clockwise. */
export type ViewLine = [x: number, y: number, size: number, angle: number, words: ViewWord[]];

/** `along` is from the start of its line. One that is not in the text, as a page number may not be, starts at -1. */
export type ViewWord = [text: string, start: number, along: number, width: number, link?: string];

/** `child` is the number of the member that a listing's row is about. */
export type ViewRow = [row: number, cells: ViewCell[], child?: number];

/** It starts so far into its part's text. With no HTML it shows that text. */
export type ViewCell = [column: number, from: number, length: number, look: number, html?: string];

export interface CellLook {
  css?: string | undefined;
  rowSpan?: number | undefined;
  columnSpan?: number | undefined;
  wraps?: boolean | undefined;
  comment?: boolean | undefined;
}

export interface OutlineEntry {
  level: number;
  title: string;
  /** An offset, or the id of an anchor. */
  target: number | string;
  /** It is one of the document's own bookmarks, which are shown in place of its headings. */
  isBookmark?: true;
}

export interface ViewChild {
  name: string;
  size: number;
}
