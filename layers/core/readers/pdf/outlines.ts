// Sorts what a page paints into rules, fills and other shapes.
import { WHITE } from '../../model/colors.js';
import { around, between, heightOf, type Point, type Rect, widthOf } from './layout/geometry.js';
import type { Graphics } from './page-content.js';

const THICKEST_RULE = 3;

export interface Outline {
  /** `isStraight` is for a line that runs exactly across or down. */
  edges: { rect: Rect; isStraight: boolean }[];
  isSquare: boolean;
}

export function addEdge(outline: Outline, from: Point, to: Point, isCurve: boolean): void {
  const rect = between(from, to);
  const isStraight = !isCurve && Math.min(widthOf(rect), heightOf(rect)) < 0.75;
  outline.edges.push({ rect, isStraight });
  outline.isSquare &&= isStraight;
}

const isThin = (rect: Rect) => Math.min(widthOf(rect), heightOf(rect)) <= THICKEST_RULE;

export function addOutlines(
  outlines: Outline[],
  { color, isStroked }: { color: string | undefined; isStroked: boolean },
  { rules, fills, shapes }: Graphics,
): void {
  for (const { edges, isSquare } of outlines) {
    if (edges.length === 0) continue;
    const bounds = around(edges.map(({ rect }) => rect));
    if (isThin(bounds) && Math.max(widthOf(bounds), heightOf(bounds)) > 2 * THICKEST_RULE) {
      rules.push(bounds);
      continue;
    }
    const isTinted = color !== undefined && color !== WHITE;
    if (isStroked) for (const { rect, isStraight } of edges) if (isStraight) rules.push(rect);
    if (isSquare && isTinted) fills.push({ ...bounds, color });
    else if (!isSquare && (isStroked || isTinted)) shapes.push(bounds);
  }
}
