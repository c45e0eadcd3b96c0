// Searches a document part by part, so that one of any size needs little memory.
import { type TextRange, textRange } from '../ranges.js';
import type { Entry, PartStore } from './part-store.js';

export interface Query {
  term: string;
  caseSensitive: boolean;
  isUp?: boolean;
  /** The first offset at which a hit may start, in that direction. */
  from?: number | undefined;
}

/** So much white space may stand for the term's own, where a hit reaches into the next part. */
const SLACK = 200;
const LONGEST_TURN_MILLISECONDS = 25;

/** Any white space matches any other, since a line may break there. */
function patternOf({ term, caseSensitive }: Query): RegExp {
  const escaped = term.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  return new RegExp(escaped.replace(/(?<=\S)\s+(?=\S)/g, '\\s+'), caseSensitive ? 'gu' : 'giu');
}

function entriesFor(parts: PartStore, { term, isUp, from }: Query): Entry[] {
  const entries = isUp
    ? parts.between(0, (from ?? parts.length) + 1).reverse()
    : parts.between(from ?? 0, parts.length);
  return term ? entries.filter(({ start, end }) => end > start) : [];
}

const reachOf = (entry: Entry, { term }: Query) => entry.end + term.length + SLACK;

/** Those that start in the part, in the query's order. `text` is the part's, and some more. */
function hitsIn(text: string, entry: Entry, query: Query, pattern: RegExp, from: number): TextRange[] {
  const hits: TextRange[] = [];
  const last = Math.min(entry.end - 1, query.isUp ? (query.from ?? entry.end) : entry.end);
  pattern.lastIndex = Math.max(0, from - entry.start);
  for (let match = pattern.exec(text); match && entry.start + match.index <= last; match = pattern.exec(text))
    hits.push(textRange(entry.start + match.index, entry.start + pattern.lastIndex));
  return query.isUp ? hits.reverse() : hits;
}

export async function* search(parts: PartStore, query: Query, signal: AbortSignal): AsyncGenerator<TextRange> {
  const pattern = patternOf(query);
  let [from, turn] = [query.isUp ? 0 : (query.from ?? 0), performance.now()];
  const holder = {};
  try {
    const entries = entriesFor(parts, query);
    for (const [index, entry] of entries.entries()) {
      parts.fetchAhead(entries, index);
      // So that whoever gets a hit can have its text at once.
      parts.hold(holder, parts.between(entry.start, reachOf(entry, query)));
      for (const hit of hitsIn(await parts.text(entry.start, reachOf(entry, query)), entry, query, pattern, from)) {
        if (signal.aborted) return;
        if (!query.isUp) from = hit.accend;
        yield hit;
      }
      if (performance.now() - turn > LONGEST_TURN_MILLISECONDS)
        turn = await new Promise((resolve) => setTimeout(() => resolve(performance.now())));
      if (signal.aborted) return;
    }
  } finally {
    parts.hold(holder, []);
  }
}

/** The first hit, as far as the text can be had without waiting. */
export function searchAtHand(parts: PartStore, query: Query): TextRange | undefined {
  for (const entry of entriesFor(parts, query)) {
    const text = parts.textAtHand(entry.start, reachOf(entry, query)) ?? parts.atHand(entry)?.text;
    if (text === undefined) return undefined;
    const [hit] = hitsIn(text, entry, query, patternOf(query), query.isUp ? 0 : (query.from ?? 0));
    if (hit) return hit;
  }
  return undefined;
}
