import type { ViewAxis } from '../../model/view-format.js';

/** The sizes of a sheet's rows or columns. They are given in order, and those left out have the usual one. */
export class AxisSizes {
  frozen = 0;
  #count = 0;
  readonly #sizes: ViewAxis['sizes'] = [];

  constructor(private readonly usual: number) {}

  get count(): number {
    return this.#count;
  }

  add(index: number, size: number, isHidden = false): void {
    if (index < this.#count) return;
    this.reach(index);
    this.#append(index + 1, isHidden ? -size : size);
  }

  reach(count: number): void {
    if (count > this.#count) this.#append(count, this.usual);
  }

  toAxis(least = 0): ViewAxis {
    const sizes =
      least > this.#count ? [...this.#sizes, [this.#count, this.usual] as [number, number]] : [...this.#sizes];
    return { count: Math.max(least, this.#count), frozen: this.frozen, sizes };
  }

  #append(count: number, size: number): void {
    if (this.#sizes.at(-1)?.[1] !== size) this.#sizes.push([this.#count, size]);
    this.#count = count;
  }
}
