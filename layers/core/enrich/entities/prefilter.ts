import type { Finder, Match } from './entity.js';

/** Read on each side of a window, so that an entity that reaches into it is not cut. */
const MARGIN = 128;

/** The matches that reach into a window around one of the dictionary's `hits`. The rest of the text is not searched. */
export function findInWindows(find: Finder, text: string, hits: Match[], window: number): Match[] {
  return groupsOf(hits, 2 * (window + MARGIN)).flatMap((group) => {
    const start = Math.max(0, (group[0] as Match).start - window - MARGIN);
    const lastWindowEnd = (group.at(-1) as Match).end + window;
    for (let margin = MARGIN; ; margin *= 4) {
      const end = lastWindowEnd + margin;
      const found = reaching(find(text.slice(start, end), 0), start, group, window);
      const mayBeCut = end < text.length && (found.at(-1)?.end ?? 0) > end - MARGIN / 2;
      if (!mayBeCut) return found;
    }
  });
}

/** Hits so close that one stretch of text serves them all. */
function groupsOf(hits: Match[], gap: number): Match[][] {
  const groups: Match[][] = [];
  for (const hit of hits) {
    const group = groups.at(-1);
    if (group && hit.start - (group.at(-1) as Match).end <= gap) group.push(hit);
    else groups.push([hit]);
  }
  return groups;
}

function reaching(found: Match[], offset: number, hits: Match[], window: number): Match[] {
  let next = 0;
  return found
    .map(({ start, end, value }) => ({ start: start + offset, end: end + offset, value }))
    .filter(({ start, end }) => {
      while (next < hits.length && (hits[next] as Match).end + window <= start) next++;
      return next < hits.length && (hits[next] as Match).start - window < end;
    });
}
