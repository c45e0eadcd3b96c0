import type { Box } from '../../../model/document.js';
import { rounded } from '../../../model/units.js';
import { grouped } from './grouping.js';

export interface Rect {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export const widthOf = ({ left, right }: Rect) => right - left;
export const heightOf = ({ top, bottom }: Rect) => bottom - top;
export const centreOf = ({ left, right }: Rect) => (left + right) / 2;
export const middleOf = ({ top, bottom }: Rect) => (top + bottom) / 2;

/** Negative for the distance between two that do not overlap. */
export const overlapAcross = (a: Rect, b: Rect) => Math.min(a.right, b.right) - Math.max(a.left, b.left);
export const overlapDown = (a: Rect, b: Rect) => Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);

export function touches(a: Rect, b: Rect, slack = 0): boolean {
  return overlapAcross(a, b) >= -slack && overlapDown(a, b) >= -slack;
}

export function holdsPoint({ left, top, right, bottom }: Rect, x: number, y: number): boolean {
  return x >= left && x <= right && y >= top && y <= bottom;
}

export function holdsCentre(outer: Rect, inner: Rect): boolean {
  return holdsPoint(outer, centreOf(inner), middleOf(inner));
}

export function holds(outer: Rect, inner: Rect, slack = 0): boolean {
  return (
    inner.left >= outer.left - slack &&
    inner.right <= outer.right + slack &&
    inner.top >= outer.top - slack &&
    inner.bottom <= outer.bottom + slack
  );
}

export function around(rects: Iterable<Rect>): Rect {
  const outer = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const { left, top, right, bottom } of rects) {
    outer.left = Math.min(outer.left, left);
    outer.top = Math.min(outer.top, top);
    outer.right = Math.max(outer.right, right);
    outer.bottom = Math.max(outer.bottom, bottom);
  }
  return outer;
}

export type Point = [x: number, y: number];

export function between([x1, y1]: Point, [x2, y2]: Point): Rect {
  return { left: Math.min(x1, x2), top: Math.min(y1, y2), right: Math.max(x1, x2), bottom: Math.max(y1, y2) };
}

/** The bounds of a rectangle whose corners have been moved. */
export function mapped({ left, top, right, bottom }: Rect, move: (x: number, y: number) => Point): Rect {
  return around([between(move(left, top), move(right, bottom)), between(move(right, top), move(left, bottom))]);
}

/** Coordinates in which text that is written at `angle` runs from left to right. */
export function turning(angle: number): (x: number, y: number) => Point {
  const [cos, sin] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
  return (x, y) => [x * cos + y * sin, y * cos - x * sin];
}

export function turned<Item extends Rect>(item: Item, angle: number): Item {
  return angle === 0 ? item : { ...item, ...mapped(item, turning(angle)) };
}

export function boxOf(rect: Rect): Box {
  return {
    x: rounded(rect.left),
    y: rounded(rect.top),
    width: rounded(widthOf(rect)),
    height: rounded(heightOf(rect)),
  };
}

/** Groups that are connected through items which come within `slack` of each other. */
export function clusters<Item extends Rect>(items: Item[], slack: number): Item[][] {
  const sorted = items.toSorted((a, b) => a.top - b.top);
  const parents = sorted.map((_, index) => index);
  const rootOf = (index: number): number => {
    let root = index;
    while (parents[root] !== root) root = parents[root] as number;
    parents[index] = root;
    return root;
  };
  sorted.forEach((item, index) => {
    for (let next = index + 1; next < sorted.length && (sorted[next] as Item).top <= item.bottom + slack; next++) {
      if (overlapAcross(item, sorted[next] as Item) >= -slack) parents[rootOf(next)] = rootOf(index);
    }
  });
  return [...grouped(sorted.keys(), rootOf).values()].map((indexes) => indexes.map((index) => sorted[index] as Item));
}
