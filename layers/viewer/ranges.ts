import { type Box, boxBetween, type Point } from './geometry.js';

/** Offsets into the `text` output. `accend` is the first that is not in it. */
export interface TextRange {
  type: 'text';
  acc: number;
  accend: number;
}

/** Counted from 0, with both corners in it. */
export interface CellRange {
  type: 'cell';
  page: number;
  section: number;
  c1: number;
  r1: number;
  c2: number;
  r2: number;
}

/** From the top left corner of a page that is neither zoomed nor turned. */
export interface RectRange extends Box {
  type: 'rect';
  page: number;
  section: number;
  /** CSS pixels, or twips. */
  units?: 'px' | 'tw';
}

export type ViewRange = TextRange | CellRange | RectRange;

const TWIPS_IN_A_PIXEL = 15;

export function textRange(from: number, to: number): TextRange {
  return { type: 'text', acc: Math.min(from, to), accend: Math.max(from, to) };
}

/** A point's x is its column. */
export function cellRange(page: number, from: Point, to = from): CellRange {
  const { left: c1, top: r1, right: c2, bottom: r2 } = boxBetween(from, to);
  return { type: 'cell', page, section: page, c1, r1, c2, r2 };
}

export function rectRange(page: number, from: Point, to = from, units: 'px' | 'tw' = 'px'): RectRange {
  return { type: 'rect', page, section: page, ...boxBetween(from, to), units };
}

/** In cells, or in pixels. */
export function cornersOf(range: CellRange | RectRange): [Point, Point] {
  if (range.type === 'cell')
    return [
      { x: range.c1, y: range.r1 },
      { x: range.c2, y: range.r2 },
    ];
  const unit = range.units === 'tw' ? TWIPS_IN_A_PIXEL : 1;
  return [
    { x: range.left / unit, y: range.top / unit },
    { x: range.right / unit, y: range.bottom / unit },
  ];
}

export function withCorners(
  { type, page }: Pick<CellRange | RectRange, 'type' | 'page'>,
  from: Point,
  to: Point,
): CellRange | RectRange {
  return type === 'cell' ? cellRange(page, from, to) : rectRange(page, from, to);
}

export function isEmpty(range: ViewRange): boolean {
  if (range.type === 'text') return range.acc === range.accend;
  return range.type === 'rect' && (range.left === range.right || range.top === range.bottom);
}

/** A copy in good order, or nothing if it is no range. Scripts write their own, and stored ones may be anything. */
export function checkedRange(given: unknown): ViewRange | undefined {
  if (typeof given !== 'object' || given === null) return undefined;
  const {
    type,
    acc,
    accend,
    c1,
    r1,
    c2 = c1,
    r2 = r1,
    left,
    top,
    right = left,
    bottom = top,
    units,
    section,
    page = section,
  } = given as Record<string, number> & { type: string; units?: string };
  const areCounts = (...values: unknown[]) =>
    values.every((value) => Number.isSafeInteger(value) && (value as number) >= 0);
  const point = (x = 0, y = 0) => ({ x, y });
  if (type === 'text') return areCounts(acc, accend) ? textRange(acc as number, accend as number) : undefined;
  if (page === undefined || !areCounts(page)) return undefined;
  if (type === 'cell') return areCounts(c1, r1, c2, r2) ? cellRange(page, point(c1, r1), point(c2, r2)) : undefined;
  if (type !== 'rect' || ![left, top, right, bottom].every(Number.isFinite)) return undefined;
  return rectRange(page, point(left, top), point(right, bottom), units === 'tw' ? 'tw' : 'px');
}

export function sameRange(a: ViewRange | undefined, b: ViewRange | undefined): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
