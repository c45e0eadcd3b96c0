// Links to a place in a view: `#range=120-135`, `#page=3` or `#search=words`.
import { textRange } from './ranges.js';
import type { Session } from './session.js';

/** False if the place lies in what a streamed view has not brought yet. */
export function showPlace(session: Session, hash: string): boolean {
  const { contents, selection, chrome } = session;
  const given = new URLSearchParams(hash.slice(1));
  const [, start, end = start] = /^(\d{1,15})(?:-(\d{1,15}))?$/.exec(given.get('range') ?? '') ?? [];
  const [page, words] = [Number(given.get('page')), given.get('search')];
  const index = contents.pages.findIndex(({ number }, place) => (number ?? place + 1) === page);
  if (!contents.isWhole && (words || Number(end) > contents.parts.length || (page > 0 && index < 0))) return false;
  if (start !== undefined) {
    const range = textRange(
      ...([start, end].map((offset) => Math.min(Number(offset), contents.parts.length)) as [number, number]),
    );
    selection.set(range);
    session.reveal(range);
  } else if (page > 0) session.goTo(index < 0 ? page - 1 : index);
  if (words) chrome.search.seek(words);
  return true;
}

export function linkToPlace({ selection: { range }, contents, page, url }: Session): string {
  const place =
    range?.type === 'text' && range.accend > range.acc
      ? `range=${range.acc}-${range.accend}`
      : `page=${contents.pages[page]?.number ?? page + 1}`;
  return new URL(`#${place}`, url).href;
}
