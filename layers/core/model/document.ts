import type { Formula } from './formula.js';
import type { Lettered } from './letters.js';
import type { Member } from './member.js';
import type { Metadata } from './metadata.js';
import type { Pages } from './pages.js';
import type { Warnings } from './warnings.js';

/**
 * What every reader makes and every writer takes. It is consumed once, in this order: `sections`, `members`,
 * `pages`, `close`. Metadata is there by the first section; warnings and fonts are complete only at the end.
 */
export interface Document {
  readonly metadata: Metadata;
  readonly warnings: Warnings;
  readonly sections: AsyncIterable<Section> | Iterable<Section>;
  /** Attachments and embedded documents, which become children. Pictures in the text are not members. */
  readonly members?: AsyncIterable<Member> | Iterable<Member>;
  readonly fonts?: ReadonlyMap<string, Font>;
  /** Present where the file has pages that can be drawn as they are: all of them, whatever the options select. */
  readonly pages?: Pages | undefined;
  /** Present where the whole file is one drawing, which is then shown in place of its text. */
  readonly drawing?: Picture;
  close?(): Promise<void> | void;
}

export interface Font {
  name: string;
  embedded: boolean;
}

export type SectionType = 'page' | 'slide' | 'sheet' | 'body' | 'image' | 'listing';

/** A page, slide, sheet or body, or one piece of a long one. Memory follows the largest piece. */
export interface Section {
  type: SectionType;
  /** This piece goes on from the one before it. */
  continues?: boolean;
  /** A PDF page's own number, counted from 1. */
  number?: number;
  name?: string;
  hidden?: boolean;
  /** Any one piece may give it. */
  size?: { width: number; height: number; unit: 'pt' | 'px' };
  /** Of a sheet: how many rows and columns stay in sight as the rest scrolls. Any one piece may give it. */
  frozen?: Frozen;
  /** Its text was read by OCR, with this mean confidence, from 0 to 100. */
  ocrConfidence?: number;
  /** It is the content of a file inside this one, and only the outputs for search have it. */
  member?: FoldedMember;
  blocks: Block[];
}

export interface Frozen {
  rows: number;
  columns: number;
}

export interface FoldedMember {
  /** Tells one from the next. */
  number: number;
  /** Its path, through all the files that it lies in. */
  name: string;
  format: string;
  metadata: Metadata;
}

/** In points from the top left corner of the page as it is shown. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Placement {
  /** A half-open range in the `text` output, in UTF-16 units. Set by `TextLayout`, never by a reader. */
  start?: number;
  end?: number;
  /** Counted from 1. */
  page?: number;
  box?: Box;
}

interface BlockBase extends Placement {
  /** Names that a link of the form `#name` can point to. */
  anchors?: string[];
  /** The names of annotations' bookmarks that stand before it. */
  bookmarks?: string[];
  /** On a paragraph, listing or table: it is the rest of the block before it, in an earlier piece, column or page. */
  continues?: boolean;
}

export type Block = Heading | Paragraph | List | Table | Image | Code | Quote | Rule | Note | Comment | Margin;

export type Alignment = 'left' | 'center' | 'right' | 'justify';

interface TextBlock extends BlockBase {
  runs: Run[];
  align?: Alignment;
  direction?: 'ltr' | 'rtl';
  /** In points, from the side where lines start. */
  indent?: number;
  /** In points, from `indent`. A hanging indent is negative. */
  firstLineIndent?: number;
  /** "#rrggbb". */
  background?: string;
}

export interface Heading extends TextBlock {
  type: 'heading';
  /** From 1; Word goes down to 9. */
  level: number;
  /** The number of a numbered heading, as displayed. */
  label?: string;
}

export interface Paragraph extends TextBlock {
  type: 'paragraph';
  /** `figure` is for the labels of a chart or a diagram. */
  role?: 'caption' | 'figure' | 'footnote' | 'mail-headers' | 'form-values';
}

export interface List extends BlockBase {
  type: 'list';
  ordered: boolean;
  /** It is the document's bookmarks. */
  role?: 'contents';
  items: ListItem[];
}

export interface ListItem extends Lettered {
  /** As displayed: "•", "3.", "(iv)", "1.2", or empty. */
  label: string;
  blocks: Block[];
}

export interface Table extends BlockBase {
  type: 'table';
  /** A sheet leaves out its empty rows. */
  rows: Row[];
  /** Those that have a width or are hidden, in order. */
  columns?: Column[];
}

export interface Column {
  /** Counted from 0. */
  column: number;
  /** In points. */
  width?: number;
  hidden?: boolean;
}

/** Symbols, so that they follow what is copied, and stay out of JSON. */
export const MEMBER_NUMBER: unique symbol = Symbol('member number');
export const UNANNOTATED_START: unique symbol = Symbol('unannotated start');

export interface Row {
  /** In a listing: of the child that it is about. */
  [MEMBER_NUMBER]?: number | undefined;
  /** In column order. Empty cells may be left out, and so are places that a span covers. */
  cells: Cell[];
  header?: boolean;
  hidden?: boolean;
}

export interface Cell extends Placement {
  /** Counted from 0. */
  row: number;
  column: number;
  rowSpan?: number;
  columnSpan?: number;
  /** "#rrggbb". */
  background?: string;
  blocks: Block[];
}

export interface Image extends BlockBase {
  type: 'image';
  picture: Picture;
  align?: Alignment;
}

export interface Picture {
  description?: string;
  /** As displayed, in points. */
  width?: number;
  height?: number;
  /** Fetches the bytes from inside the document. Called only if the picture is published. */
  load?: () => Promise<Uint8Array>;
  /** The address of a picture that lies outside the document. It is never fetched. */
  link?: string;
  /** Where the bytes were published, relative to the outputs. Set before writers see the picture. */
  url?: string | undefined;
  mediaType?: string | undefined;
}

export interface Code extends BlockBase {
  type: 'code';
  runs: Run[];
  language?: string;
}

export interface Quote extends BlockBase {
  type: 'quote';
  blocks: Block[];
}

export interface Rule extends BlockBase {
  type: 'rule';
}

export interface Note extends BlockBase, Lettered {
  type: 'note';
  kind: 'footnote' | 'endnote' | 'speaker';
  /** What a run's `note` points to; unique in the document, of letters, digits and hyphens. */
  id: string;
  label?: string;
  blocks: Block[];
}

export interface Comment extends BlockBase {
  type: 'comment';
  author?: string;
  date?: string;
  /** The cell that it is about, such as "B2". */
  cell?: string;
  blocks: Block[];
}

export interface Margin extends BlockBase {
  type: 'header' | 'footer';
  blocks: Block[];
}

export interface Run extends Placement, Lettered {
  /** White space is significant: "\n" is a line break and "\t" a tab. */
  text: string;
  style?: Style;
  /** As the document gives it. Writers decide which are safe to follow. */
  link?: string;
  /** The id of the note that this run is the mark of. */
  note?: string;
  /** A picture in the line. Its run has no text. */
  picture?: Picture;
  /** An equation. Its run's text is the same on one line, as one would type it. */
  formula?: Formula;
  /** Only where tracked changes are shown. A deletion is not in the `text` output, so its range is empty. */
  revision?: Revision;
  /** What the option `annotations` has made of it. */
  annotation?: 'highlight' | 'insert' | 'redact';
  /** Where it would start without annotations. */
  [UNANNOTATED_START]?: number | undefined;
  /** The names of annotations' bookmarks that stand before it. */
  bookmarks?: string[];
}

export interface Style {
  bold?: boolean;
  italic?: boolean;
  underline?: boolean;
  strike?: boolean;
  code?: boolean;
  script?: 'super' | 'sub';
  /** How the letters are shown. The text has them as they were typed. */
  capitals?: 'all' | 'small';
  /** The text is in the document, but its own program does not show it. */
  hidden?: boolean;
  font?: string;
  /** In points. */
  size?: number;
  /** "#rrggbb". */
  color?: string;
  background?: string;
}

export interface Revision {
  kind: 'insertion' | 'deletion';
  /** It is one end of a move. */
  moved?: boolean;
  author?: string;
  date?: string;
  /** The tool tip and the reviewer's CSS, from the options. Set before writers see the revision. */
  title?: string;
  css?: string;
}
