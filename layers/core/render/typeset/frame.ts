import type { Picture } from '../../model/document.js';
import type { Size } from '../../model/pages.js';
import type { Look } from './nodes.js';
import type { PreparedPicture } from './pictures.js';

/** What the whole of one batch shares. */
export interface Typesetting {
  pictures: ReadonlyMap<Picture, PreparedPicture>;
  /** From 0 to 1. */
  hiddenOpacity: number;
  /** A second try, which leaves out what Typst may refuse: equations are set as their text. */
  isPlain: boolean;
  /** Only its first page will be looked at. */
  isPreview: boolean;
  /** A preview stops when this many characters are set. */
  lettersLeft: number;
  approximate(message: string): void;
}

/** The space that blocks are set in, in points, and what they inherit there. */
export interface Frame extends Size {
  job: Typesetting;
  look: Look;
  /** The colour behind the text. */
  ground: string;
  /** What all sizes of type are multiplied by. */
  scale: number;
  /** Between paragraphs, in ems. */
  gap: number;
  depth: number;
  kind: 'body' | 'sheet' | 'slide';
  isHidden?: boolean | undefined;
}

export function clamp(value: number, least: number, most: number): number {
  return Number.isNaN(value) ? least : Math.max(least, Math.min(most, value));
}
