import type { Page } from '../../model/offsets.js';
import type { Entity, Lender, Match } from './entity.js';
import { findInWindows } from './prefilter.js';
import type { WordIndex } from './words.js';

export interface Search {
  type: string;
  lend: Lender;
  prefilter?: { words: WordIndex; window: number } | undefined;
}

/** Each block is searched with this much of the text on both sides: room for the longest entity, and a window. */
const CONTEXT = 4096;
/** Small enough for V8's young generation. Each larger string costs fresh pages from the system. */
export const BLOCK = 46_000;

/** Finds the entities of one text. Its blocks are its own, so the result does not depend on how the text arrives. */
export class EntityScanner {
  #pieces: string[] = [];
  #length = 0;
  /** Where the pieces and the next block start in the whole text. */
  #offset = 0;
  #blockStart = 0;
  /** For each search, the end of its last match, which may lie in the next block. */
  readonly #resumeAt = new Map<Search, number>();
  #page = 0;

  constructor(
    private readonly searches: Search[],
    private readonly pages: Pick<Page, 'section' | 'number' | 'end'>[],
  ) {}

  /** Every entity that starts before this has been given. */
  get settled(): number {
    return this.#blockStart;
  }

  /** The entities that are certain with this chunk, in the order of the text. */
  add(chunk: string): Entity[] {
    this.#pieces.push(chunk);
    this.#length += chunk.length;
    const blocks: Entity[][] = [];
    while (this.#length >= this.#blockStart + BLOCK + CONTEXT) blocks.push(this.#nextBlock(BLOCK));
    return blocks.flat();
  }

  finish(): Entity[] {
    return this.#nextBlock(this.#length - this.#blockStart);
  }

  #nextBlock(length: number): Entity[] {
    const [offset, blockEnd] = [this.#offset, this.#blockStart + length];
    const held = this.#pieces.join('');
    const text = held.slice(0, blockEnd + CONTEXT - offset);
    const hitsByDictionary = new Map<WordIndex, Match[]>();
    const entities: Entity[] = [];
    for (const search of this.searches) {
      let from = Math.max(this.#blockStart, this.#resumeAt.get(search) ?? 0) - offset;
      for (const { start, end, value } of matchesOf(search, text, from, hitsByDictionary)) {
        if (start < from || offset + start >= blockEnd) continue;
        const [type, written] = [search.type, text.slice(start, end)];
        entities.push({ type, text: written, value, start: offset + start, end: offset + end, page: 1 });
        from = end;
      }
      this.#resumeAt.set(search, offset + from);
    }
    this.#blockStart = blockEnd;
    this.#offset = Math.max(0, blockEnd - CONTEXT);
    this.#pieces = [held.slice(this.#offset - offset)];
    return this.#inOrder(entities);
  }

  #inOrder(entities: Entity[]): Entity[] {
    entities.sort((a, b) => a.start - b.start || b.end - a.end || a.type.localeCompare(b.type, 'en'));
    for (const entity of entities) {
      while (entity.start >= (this.pages[this.#page]?.end ?? Number.POSITIVE_INFINITY)) this.#page++;
      const page = this.pages[this.#page] ?? this.pages.at(-1);
      if (page) entity.page = page.number ?? page.section + 1;
    }
    // A type may have several definitions that find the same thing.
    return entities.filter(({ type, start, end }, index) => {
      const before = entities[index - 1];
      return !(before?.start === start && before.end === end && before.type === type);
    });
  }
}

function matchesOf({ lend, prefilter }: Search, text: string, from: number, known: Map<WordIndex, Match[]>): Match[] {
  if (!prefilter) return lend(text.length, (find) => find(text, from));
  const hits = known.get(prefilter.words) ?? prefilter.words.find(text);
  known.set(prefilter.words, hits);
  return hits.length > 0 ? lend(text.length, (find) => findInWindows(find, text, hits, prefilter.window)) : [];
}
