// Where each character of a fixed page is painted.
import type { Box } from './document.js';

/** Lengths are those of a `Box`. */
export interface Letter {
  /** Counted from 1. */
  page: number;
  /** Where it starts on its baseline. */
  x: number;
  y: number;
  advance: number;
  size: number;
  /** The direction of writing in degrees, clockwise from left-to-right. */
  angle: number;
}

/** One for each UTF-16 unit of a text. White space has none. */
export type Letters = (Letter | undefined)[];

/** A symbol, so that letters follow a run that is copied, and stay out of JSON. */
export const LETTERS: unique symbol = Symbol('letters');

export interface Lettered {
  /** Of a run's text or a block's label. Only where the options have a use for them. */
  [LETTERS]?: Letters | undefined;
}

export interface LetteredText {
  text: string;
  letters: Letters;
}

/** Letters that lie side by side, as one long letter. `from` and `to` are indexes into their text. */
export interface Stretch extends Letter {
  from: number;
  to: number;
}

/** The step of one point in a direction of writing. */
export function directionOf(angle: number): [across: number, down: number] {
  return [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
}

/** `widestGap` is in ems. With none, every space ends a stretch. */
export function stretchesOf(text: string, letters: Letters, widestGap?: number): Stretch[] {
  const stretches: Stretch[] = [];
  let open: Stretch | undefined;
  for (let index = 0; index < text.length; index++) {
    const letter = letters[index];
    if (!letter) {
      if (widestGap === undefined || /\S/.test(text.charAt(index))) open = undefined;
    } else if (open && hasTakenIn(open, letter, widestGap ?? 1)) open.to = index + 1;
    else {
      open = { ...letter, from: index, to: index + 1 };
      stretches.push(open);
    }
  }
  return stretches;
}

/** At either end, since Arabic and Hebrew grow to the left. */
function hasTakenIn(stretch: Stretch, { page, x, y, advance, size, angle }: Letter, widestGap: number): boolean {
  if (page !== stretch.page || angle !== stretch.angle || Math.abs(size - stretch.size) > 0.15 * size) return false;
  const [across, down] = directionOf(angle);
  const along = (x - stretch.x) * across + (y - stretch.y) * down;
  const aside = (y - stretch.y) * across - (x - stretch.x) * down;
  if (Math.abs(aside) > 0.1 * size || Math.max(along - stretch.advance, -along - advance) > widestGap * size)
    return false;
  const back = Math.min(0, along);
  stretch.advance = Math.max(stretch.advance, along + advance) - back;
  stretch.x += back * across;
  stretch.y += back * down;
  return true;
}

/** How far a box reaches from the baseline and beyond the ends, in ems. */
export interface Reach {
  above: number;
  below: number;
  beyond: number;
}

/** Takes in accents, descenders and the overhang of italics. */
export const ALL_INK: Reach = { above: 0.95, below: 0.27, beyond: 0.08 };

export function boxAround({ x, y, advance, size, angle }: Letter, { above, below, beyond }: Reach): Box {
  const [across, down] = directionOf(angle);
  const corners = [-beyond * size, advance + beyond * size].flatMap((along) =>
    [-above * size, below * size].map((aside) => ({
      x: x + along * across - aside * down,
      y: y + along * down + aside * across,
    })),
  );
  const [xs, ys] = [corners.map((corner) => corner.x), corners.map((corner) => corner.y)];
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  return { x: left, y: top, width: Math.max(...xs) - left, height: Math.max(...ys) - top };
}

/** In square points. */
export function overlapOf(a: Box, b: Box): number {
  const across = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const down = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.max(0, across) * Math.max(0, down);
}
