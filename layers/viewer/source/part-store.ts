// Loads parts when they are asked for, and forgets those that were used longest ago.
import type { Part, PartEntry } from '../../core/model/view-format.js';
import { firstIndex } from '../geometry.js';
import type { Files } from './files.js';

interface Bundle {
  url: string;
  parts?: Part[] | undefined;
  loading?: Promise<Part[]> | undefined;
}

export interface Entry extends PartEntry {
  bundle: Bundle;
  place: number;
}

/** Each takes about so many characters' worth of memory. */
const [WORD, CELL] = [40, 30];

const BUNDLES_AHEAD = 4;

function weightOf({ text, html = '', lines = [], rows = [] }: Part): number {
  const count = (lists: unknown[][]) => lists.reduce((sum, list) => sum + list.length, 0);
  return (
    text.length + html.length + WORD * count(lines.map((line) => line[4])) + CELL * count(rows.map((row) => row[1]))
  );
}

export class PartStore {
  readonly entries: Entry[] = [];
  /** With their weights, in the order of their last use. */
  readonly #loaded = new Map<Bundle, number>();
  readonly #held = new Map<object, Entry[]>();

  constructor(
    private readonly files: Files,
    private readonly budget: () => number,
  ) {}

  get length(): number {
    return this.entries.at(-1)?.end ?? 0;
  }

  addBundle(url: string, entries: PartEntry[]): Entry[] {
    const bundle = { url };
    const added = entries.map((entry, place) => ({ ...entry, bundle, place }));
    for (const entry of added) this.entries.push(entry);
    return added;
  }

  /** Those with some of this text. */
  between(start: number, end: number): Entry[] {
    const { entries } = this;
    const first = firstIndex(entries.length, (index) => (entries[index] as Entry).end > start);
    return entries.slice(
      first,
      firstIndex(entries.length, (index) => (entries[index] as Entry).start >= end),
    );
  }

  /** Nothing if it would have to be waited for. */
  atHand({ bundle, place }: Entry): Part | undefined {
    const parts = bundle.parts ?? this.files.atHand<Part[]>(bundle.url);
    if (parts) this.#keep(bundle, parts);
    return parts?.[place];
  }

  async load(entry: Entry): Promise<Part> {
    const { bundle, place } = entry;
    const known = this.atHand(entry);
    if (known) return known;
    bundle.loading ??= this.files.load<Part[]>(bundle.url).finally(() => {
      bundle.loading = undefined;
    });
    const parts = await bundle.loading;
    this.#keep(bundle, parts);
    return parts[place] as Part;
  }

  /** For one who goes through the entries, and has come to `index`. A fault is met when the part itself is loaded. */
  fetchAhead(entries: Entry[], index: number): void {
    if (this.budget() === 0 || entries[index - 1]?.bundle === entries[index]?.bundle) return;
    for (let [next, count] = [index + 1, 0]; next < entries.length && count < BUNDLES_AHEAD; next++) {
      const entry = entries[next] as Entry;
      if (entry.bundle === entries[next - 1]?.bundle) continue;
      count++;
      this.load(entry).catch(() => {});
    }
  }

  /** Whatever the budget, they stay until their holder names others. */
  hold(holder: object, entries: Entry[]): void {
    if (entries.length > 0) this.#held.set(holder, entries);
    else this.#held.delete(holder);
  }

  /** Nothing unless all of it is at hand. */
  textAtHand(start: number, end: number): string | undefined {
    const texts = this.between(start, end).map((entry) =>
      this.atHand(entry)?.text.slice(Math.max(0, start - entry.start), end - entry.start),
    );
    return texts.includes(undefined) ? undefined : texts.join('');
  }

  async text(start: number, end: number): Promise<string> {
    let text = '';
    for (const entry of this.between(start, end))
      text += (await this.load(entry)).text.slice(Math.max(0, start - entry.start), end - entry.start);
    return text;
  }

  #keep(bundle: Bundle, parts: Part[]): void {
    const known = this.#loaded.get(bundle);
    bundle.parts = parts;
    this.#loaded.delete(bundle);
    this.#loaded.set(bundle, known ?? parts.reduce((sum, part) => sum + weightOf(part), 0));
    if (known !== undefined) return;
    let total = [...this.#loaded.values()].reduce((sum, weight) => sum + weight, 0);
    if (total <= this.budget()) return;
    const needed = new Set([bundle, ...[...this.#held.values()].flat().map((entry) => entry.bundle)]);
    for (const [old, weight] of this.#loaded) {
      if (total <= this.budget() || needed.has(old)) continue;
      total -= weight;
      old.parts = undefined;
      this.#loaded.delete(old);
    }
  }
}
