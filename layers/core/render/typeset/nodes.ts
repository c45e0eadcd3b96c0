// What the template is given. It is data, so a document's text is never taken for markup. Lengths are in points.
import type { TextFamily } from '../../bytes/fonts.js';
import type { Alignment, Box } from '../../model/document.js';
import type { Formula } from '../../model/formula.js';
import type { Size } from '../../model/pages.js';

export interface Look {
  font: TextFamily;
  size: number;
  color: string;
  bold?: boolean | undefined;
  italic?: boolean | undefined;
}

export interface Marks {
  underline?: boolean | undefined;
  strike?: boolean | undefined;
  script?: 'super' | 'sub' | undefined;
  background?: string | undefined;
  link?: string | undefined;
}

/** With no file, it is a frame around its label. */
export interface PictureNode extends Size {
  type: 'picture';
  file?: string;
  format?: string;
  label?: string;
}

/** A line may break between the parts of a text. */
export type Piece =
  | { type: 'text'; parts: string[]; look: Look; marks?: Marks | undefined }
  | { type: 'formula'; formula: Formula; look: Look }
  | PictureNode;

export interface ParagraphNode {
  type: 'paragraph';
  pieces: Piece[];
  above: number;
  below: number;
  /** That of an empty line. */
  size: number;
  align?: Alignment | undefined;
  rtl?: boolean | undefined;
  indent?: number | undefined;
  firstLine?: number | undefined;
  fill?: string | undefined;
  /** For the PDF's bookmarks. */
  heading?: { level: number; title: string } | undefined;
}

export interface CellNode {
  x: number;
  y: number;
  columns: number;
  rows: number;
  fill?: string | undefined;
  nodes: Node[];
}

export type Node =
  | ParagraphNode
  | { type: 'item'; label: Piece; indent: number; gap: number; rtl: boolean; nodes: Node[] }
  | { type: 'table'; widths: number[]; padding: number; header: CellNode[]; cells: CellNode[] }
  | { type: 'panel'; edge?: 'top' | 'bottom' | 'left'; fill?: string; nodes: Node[] }
  | { type: 'rule' };

export interface TextShape extends Box {
  type: 'text';
  /** How tall its content may become before it is shrunk. */
  room: number;
  centred: boolean;
  nodes: Node[];
}

export type ShapeNode = TextShape | (PictureNode & Box);

/** A section. Its nodes flow over as many pages as they need, or else its shapes lie on one. */
export type Part = Size & ({ margin: number; nodes: Node[] } | { shapes: ShapeNode[] });
