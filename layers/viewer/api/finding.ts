// The members of `document` that go through all its text.
import type { Core } from '../core.js';
import type { Properties } from '../marks/mark.js';
import type { TextRange } from '../ranges.js';
import { type Query, search, searchAtHand } from '../source/search.js';

/** It is called with nothing if there is no hit, and stops the search by returning false. */
type OnHit = (range?: TextRange) => unknown;

const FEW_MARKS = 50;

export function findingApi(core: Core) {
  const each = async (query: Query, onHit: OnHit | undefined) => {
    const { session } = core;
    if (!session) return;
    let hasHits = false;
    const hits = search(session.contents.parts, query, session.signal);
    // A fault of the caller's own is not the document's, and is left to show.
    for (let next = await hits.next().catch(fail); next && !next.done; next = await hits.next().catch(fail)) {
      hasHits = true;
      if (onHit?.(next.value) === false) return void hits.return(undefined);
    }
    if (!hasHits && !session.signal.aborted) onHit?.();
  };
  const fail = (error: unknown) => void core.fail(error);

  return {
    /** With no callback it gives the hit itself, if that is in what is loaded. */
    find(
      term: string,
      callback?: OnHit,
      ...more:
        | [caseSensitive?: boolean, direction?: 'down' | 'up', startacc?: number]
        | [caseSensitive: boolean, startacc: number]
    ): TextRange | undefined {
      const given: unknown[] = more;
      const query = {
        term,
        caseSensitive: !given.includes(false),
        isUp: given.includes('up'),
        from: given.find((value) => typeof value === 'number'),
      };
      if (!callback) return core.session && searchAtHand(core.session.contents.parts, query);
      each(query, (...hit) => {
        callback(...hit);
        return false;
      });
      return undefined;
    },
    /** It settles when the search is over. */
    findAll: (term: string, callback: OnHit, caseSensitive = true): Promise<void> =>
      each({ term, caseSensitive }, callback),
    async highlight(
      term: string,
      style: string,
      ...more: (((range?: TextRange, id?: number) => unknown) | boolean | Properties | undefined | null)[]
    ): Promise<void> {
      const callback = more.find((value) => typeof value === 'function');
      const properties = more.find((value) => typeof value === 'object' && value !== null);
      const { session } = core;
      if (!session) return;
      const mark = (range: TextRange) =>
        session.marks.add({
          kind: 'highlight',
          range: { ...range },
          style,
          properties: properties && { ...properties },
        }).id;
      let count = 0;
      await each({ term, caseSensitive: !more.includes(false) }, (range) => {
        if (++count === FEW_MARKS) session.bulkWorks++;
        const id = range && mark(range);
        return range ? callback?.(range, id) : callback?.();
      }).finally(() => count >= FEW_MARKS && session.bulkWorks--);
    },
    /** In order, and then once with nothing. */
    async getRawText(callback: (buffer?: string, acc?: number) => unknown): Promise<void> {
      const { session } = core;
      for (const entry of session?.contents.parts.entries ?? []) {
        const part = await session?.contents.parts.load(entry).catch(fail);
        if (!part || session?.signal.aborted || (part.text && callback(part.text, entry.start) === false)) return;
      }
      callback();
    },
  };
}
