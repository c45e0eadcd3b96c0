import type { ViewAxis } from '../../core/model/view-format.js';
import { clamp, firstIndex } from '../geometry.js';

interface Stretch {
  from: number;
  size: number;
  position: number;
  isHidden: boolean;
}

export interface AxisSetup {
  usualSize: number;
  /** Of the row of letters, or the column of numbers. */
  head: number;
  /** Empty lines go on to there, as they do in a spreadsheet program. */
  leastCount: number;
  showsHidden: boolean;
  /** What the screen has. */
  room: number;
}

/** Frozen lines that would take more of the screen scroll like any others. */
const MOST_FROZEN = 0.7;

/** Where the rows or the columns of a sheet lie. Lengths are pixels at no zoom. */
export class Axis {
  readonly count: number;
  readonly frozen: number;
  readonly head: number;
  readonly room: number;
  /** How far it is scrolled. */
  scroll = 0;
  readonly #stretches: Stretch[] = [];

  constructor({ count, frozen, sizes }: ViewAxis, { usualSize, head, leastCount, showsHidden, room }: AxisSetup) {
    this.count = Math.max(count + 1, leastCount);
    [this.head, this.room] = [head, room];
    for (const [from, given] of [...sizes, [count, usualSize] as const]) {
      const size = showsHidden ? Math.max(Math.abs(given), usualSize / 2) : Math.max(0, given);
      const last = this.#stretches.at(-1);
      this.#stretches.push({
        from,
        size,
        position: last ? last.position + (from - last.from) * last.size : 0,
        isHidden: given < 0,
      });
    }
    this.frozen = this.position(frozen) <= MOST_FROZEN * room ? frozen : 0;
  }

  get length(): number {
    return this.head + this.position(this.count);
  }

  /** Where the part that scrolls begins on the screen. */
  get edge(): number {
    return this.head + this.position(this.frozen);
  }

  position(index: number): number {
    const { from, size, position } = this.#stretchOf(index);
    return position + (index - from) * size;
  }

  size(index: number): number {
    return this.#stretchOf(index).size;
  }

  isHidden(index: number): boolean {
    return this.#stretchOf(index).isHidden;
  }

  /** On the screen. */
  start(index: number): number {
    return this.head + this.position(index) - (index < this.frozen ? 0 : this.scroll);
  }

  /** What the screen shows of these lines. Nothing if it is none. */
  extent(first: number, last: number): [number, number] | undefined {
    const from = first < this.frozen ? this.start(first) : Math.max(this.edge, this.start(first));
    const end = this.start(last) + this.size(last);
    const to = Math.min(this.room + 2, last >= this.frozen && first < this.frozen ? Math.max(this.edge, end) : end);
    return from < to ? [from, to] : undefined;
  }

  /** The line at a place on the screen. */
  indexAt(place: number): number {
    const position = Math.max(0, place - this.head) + (place < this.edge && this.frozen > 0 ? 0 : this.scroll);
    return clamp(
      firstIndex(this.count, (index) => this.position(index + 1) > position),
      0,
      this.count - 1,
    );
  }

  /** The next line that is not hidden, or the same if there is none. */
  step(index: number, by: 1 | -1): number {
    const position = by > 0 ? this.position(index + 1) : this.position(index) - 0.5;
    const next = firstIndex(this.count, (line) => this.position(line + 1) > position);
    return position < 0 || next >= this.count ? index : next;
  }

  inSight(): number[] {
    const lines: number[] = [];
    const add = (first: number, isPast: (index: number) => boolean) => {
      for (let index = first; !isPast(index) && index !== lines.at(-1); index = this.step(index, 1)) lines.push(index);
    };
    if (this.frozen > 0) add(this.indexAt(this.head), (index) => index >= this.frozen);
    add(this.indexAt(this.edge), (index) => this.start(index) > this.room);
    return lines;
  }

  /** The scroll at which a line is in sight. One that is far off comes a third of the way in. */
  scrollFor(index: number): number {
    const [start, end] = [this.start(index), this.start(index) + this.size(index)];
    if (index < this.frozen || (start >= this.edge && end <= this.room)) return this.scroll;
    if (end < 0 || start > 1.2 * this.room) return this.scroll + start - this.edge - (this.room - this.edge) / 3;
    return this.scroll + (start < this.edge ? start - this.edge : Math.min(start - this.edge, end - this.room));
  }

  #stretchOf(index: number): Stretch {
    const all = this.#stretches;
    return all[Math.max(0, firstIndex(all.length, (at) => (all[at] as Stretch).from > index) - 1)] as Stretch;
  }
}
