import { positionalLetters } from './numerals.js';

/** Counted from 0, and inclusive. */
export interface CellRange {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

const LETTER_A = 65;

/** Of "B2", or of "B". */
export function columnOf(address: string): number {
  let column = 0;
  for (let index = 0; index < address.length; index++) {
    const letter = (address.charCodeAt(index) & ~0x20) - LETTER_A;
    if (letter >= 0 && letter < 26) column = column * 26 + letter + 1;
  }
  return column - 1;
}

/** Of "B2:D4", or of "B2". */
export function rangeOf(written = ''): CellRange | undefined {
  const [, left, top, right = left, bottom = top] =
    /^\$?([A-Z]{1,3})\$?(\d+)(?::\$?([A-Z]{1,3})\$?(\d+))?$/i.exec(written) ?? [];
  if (!left || !right) return undefined;
  return { top: Number(top) - 1, bottom: Number(bottom) - 1, left: columnOf(left), right: columnOf(right) };
}

/** Also of whole columns, "B:D", and of whole rows, "2:4". The corners may come in any order. */
export function cellsOf(written: string): CellRange | undefined {
  const ALL = Number.POSITIVE_INFINITY;
  const [, first, last] = /^([A-Z]{1,3}):([A-Z]{1,3})$/i.exec(written) ?? /^(\d+):(\d+)$/.exec(written) ?? [];
  let range = rangeOf(written);
  if (first && last) {
    range = /\d/.test(first)
      ? { top: Number(first) - 1, bottom: Number(last) - 1, left: 0, right: ALL }
      : { top: 0, bottom: ALL, left: columnOf(first), right: columnOf(last) };
  }
  if (!range || Math.min(range.top, range.bottom) < 0) return undefined;
  const { top, bottom, left, right } = range;
  return {
    top: Math.min(top, bottom),
    bottom: Math.max(top, bottom),
    left: Math.min(left, right),
    right: Math.max(left, right),
  };
}

export function addressOf(row: number, column: number): string {
  return `${positionalLetters(column + 1).toUpperCase()}${row + 1}`;
}

/** A link to a place in the workbook, such as "'Q1 plan'!B2", leads to that sheet. */
export function cellLink(address: string | undefined, location: string | undefined): string | undefined {
  if (address) return location ? `${address}#${location}` : address;
  const sheet = /^#?'?(.*?)'?![^!]*$/.exec(location ?? '')?.[1];
  return sheet && `#${sheet.replaceAll("''", "'")}`;
}
