// What a page is made of once its glyphs have been grouped, before it is put in order.
import type { Picture } from '../../../model/document.js';
import { around, type Rect } from './geometry.js';
import type { Line } from './lines.js';

export type Role = 'heading' | 'item' | 'caption' | 'footnote' | 'code' | 'figure-text' | 'header' | 'footer';

export interface TextUnit extends Rect {
  kind: 'text';
  /** For turned text, these are in coordinates of their own. */
  lines: Line[];
  /** The bounds of the lines that it is set among. */
  measure?: Rect;
  role?: Role | undefined;
  /** Of a heading, from 1; of a list item, from 0. */
  level?: number | undefined;
  /** It does not run the way that most of the page does. */
  isTurned?: boolean;
}

export interface TableCell {
  row: number;
  column: number;
  rowSpan: number;
  columnSpan: number;
  lines: Line[];
  /** Where a grid says so. */
  area?: Rect;
}

export interface TableUnit extends Rect {
  kind: 'table';
  /** By row, and then from the left. */
  cells: TableCell[];
  headerRows: number;
  /** Its columns are in the order of reading, whichever way that runs. */
  isTagged?: boolean;
}

export interface PictureUnit extends Rect {
  kind: 'picture';
  picture: Picture;
}

/** A chart or a diagram, which is read as a whole. */
export interface FigureUnit extends Rect {
  kind: 'figure';
  texts: TextUnit[];
}

export type Unit = TextUnit | TableUnit | PictureUnit | FigureUnit;

export function textUnit(lines: Line[], more?: Partial<TextUnit>): TextUnit {
  return { kind: 'text', ...around(lines), lines, ...more };
}

export function isText(unit: Unit | undefined): unit is TextUnit {
  return unit?.kind === 'text';
}

export function textOfUnit({ lines }: Pick<TextUnit, 'lines'>): string {
  return lines.length === 1 ? (lines[0] as Line).text : lines.map(({ text }) => text).join(' ');
}

export function firstLine({ lines }: TextUnit): Line {
  return lines[0] as Line;
}

export function linesIn(unit: Unit): Line[] {
  if (unit.kind === 'table') return unit.cells.flatMap(({ lines }) => lines);
  return isText(unit) ? unit.lines : [];
}

export function columnCount({ cells }: TableUnit): number {
  return cells.reduce((most, { column, columnSpan }) => Math.max(most, column + columnSpan), 0);
}
