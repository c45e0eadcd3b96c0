export interface Entity {
  type: string;
  /** As it stands in the `text` output, from `start` to `end`. */
  text: string;
  /** In one standard form, so that two ways to write a thing compare equal. */
  value: string;
  start: number;
  end: number;
  /** Where it starts, from 1: a page, a slide or a sheet. */
  page: number;
}

export interface Match {
  start: number;
  end: number;
  value: string;
}

/** The matches in a stretch of text, in order and not overlapping. It may pass over those that start before `from`. */
export type Finder = (text: string, from: number) => Match[];

/** Lends its finder for one block of text, of that length. It may call `use` again, with another. */
export type Lender = (length: number, use: (find: Finder) => Match[]) => Match[];

/** A finder that looks closer wherever a quick pattern, with the flag g, has a hit. */
export function finderAt(anchor: RegExp, examine: (hit: RegExpExecArray, text: string) => Match | undefined): Finder {
  return (text, from) => {
    const matches: Match[] = [];
    // A hit may begin with the space before its entity.
    anchor.lastIndex = Math.max(0, from - 1);
    for (let hit = anchor.exec(text); hit; hit = anchor.exec(text)) {
      const match = examine(hit, text);
      const isNew = match && match.start >= (matches.at(-1)?.end ?? 0);
      if (isNew) matches.push(match);
      // What was refused may hold the start of something else.
      anchor.lastIndex = isNew ? match.end : hit.index + 1;
    }
    return matches;
  };
}

/** The whole of a hit. */
export function matchOf({ index, 0: text }: RegExpExecArray, value: string): Match {
  return { start: index, end: index + text.length, value };
}

/** Tries a pattern with the flag y at one place. One that is a lookbehind reads backwards from there. */
export function readAt(sticky: RegExp, text: string, index: number): RegExpExecArray | null {
  sticky.lastIndex = index;
  return sticky.exec(text);
}

/** For classes in patterns: what word processors put for a space and a hyphen. */
export const SPACES = ' \\u00a0\\u2007\\u2009\\u202f';
export const HYPHENS = '\\-\\u2010-\\u2013\\u2212';

/** A space, or the break where a line was wrapped. */
export const GAP = `(?:[${SPACES}]{1,2}|[${SPACES}]?\\n[${SPACES}]?)`;

export function digitsOf(text: string): string {
  return text.replace(/\D/g, '');
}
