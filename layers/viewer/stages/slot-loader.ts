// Fills the slots that are near the screen and empties the others, without moving what is being read.
import type { Part } from '../../core/model/view-format.js';
import { batched } from '../dom.js';
import { firstIndex } from '../geometry.js';
import { budgetOf } from '../options.js';
import type { Slot } from './slot.js';
import type { StageHost } from './stage.js';
import type { Surface } from './surface.js';

const AHEAD_MILLISECONDS = 120;

export class SlotLoader {
  /** From the top. */
  slots: Slot[] = [];
  readonly #filled = new Map<Slot, Surface[]>();
  readonly #loading = new Map<Slot, Promise<void>>();
  /** They are tried again once they have been out of sight. */
  readonly #failed = new Set<Slot>();
  /** What is in sight is shown first. */
  readonly #fillAround = batched(
    () => {
      for (const slot of this.near(Math.min(1, budgetOf(this.host.options).screens))) this.#fill(slot);
    },
    (run) => setTimeout(run, AHEAD_MILLISECONDS),
  );

  constructor(
    private readonly scroller: HTMLElement,
    private readonly host: StageHost,
  ) {}

  get surfaces(): Surface[] {
    return [...this.#filled.values()].flat();
  }

  /** Those within so many screens of what is seen. */
  near(screens: number): Slot[] {
    const { slots, scroller } = this;
    const { top, bottom } = scroller.getBoundingClientRect();
    const margin = screens * scroller.clientHeight;
    const rectOf = (index: number) => (slots[index] as Slot).element.getBoundingClientRect();
    const first = Math.min(
      slots.length - 1,
      firstIndex(slots.length, (index) => rectOf(index).bottom > top - margin),
    );
    return slots.slice(
      first,
      Math.max(
        first + 1,
        firstIndex(slots.length, (index) => rectOf(index).top > bottom + margin),
      ),
    );
  }

  update(): void {
    const { screens } = budgetOf(this.host.options);
    const kept = new Set(this.near(screens));
    // A selection dies with the nodes that it ends in.
    const { anchorNode, focusNode, isCollapsed } = document.getSelection() ?? {};
    const isInUse = ({ element }: Slot) =>
      [document.activeElement, ...(isCollapsed ? [] : [anchorNode, focusNode])].some(
        (node) => node && element.contains(node),
      );
    this.empty([...this.#filled.keys()].filter((slot) => !kept.has(slot) && !isInUse(slot)));
    for (const slot of this.#failed) if (!kept.has(slot)) this.#failed.delete(slot);
    for (const slot of this.near(0)) this.#fill(slot);
    this.#fillAround();
  }

  async settled(): Promise<void> {
    while (this.#loading.size > 0) await Promise.all(this.#loading.values());
  }

  empty(slots: Slot[] = [...this.#filled.keys()]): void {
    const filled = slots.filter((slot) => this.#filled.has(slot));
    if (filled.length === 0) return;
    this.#inPlace(() => {
      for (const slot of filled) {
        slot.empty();
        this.#filled.delete(slot);
        this.host.contents.parts.hold(slot, []);
      }
    });
    this.host.redrawn();
  }

  #fill(slot: Slot): void {
    if (this.#filled.has(slot) || this.#loading.has(slot) || this.#failed.has(slot)) return;
    const { parts } = this.host.contents;
    parts.hold(slot, slot.entries);
    const atHand = slot.entries.map((entry) => parts.atHand(entry));
    if (!atHand.includes(undefined)) {
      this.#inPlace(() => this.#filled.set(slot, slot.fill(atHand as Part[])));
      this.host.redrawn();
      return;
    }
    const loading = Promise.all(slot.entries.map((entry) => parts.load(entry)))
      .catch((error: unknown) => {
        this.#failed.add(slot);
        this.host.fail(error);
      })
      .then(() => {
        this.#loading.delete(slot);
        // Filling it may bring others into sight.
        if (this.slots.length > 0) this.update();
        if (!this.#filled.has(slot)) parts.hold(slot, []);
      });
    this.#loading.set(slot, loading);
  }

  /** Not every browser keeps its place when what is above it changes its height. */
  #inPlace(change: () => unknown): void {
    const seen = this.near(0);
    const { element } = seen.find((slot) => this.#filled.has(slot)) ?? seen[0] ?? {};
    const before = element?.getBoundingClientRect().top ?? 0;
    change();
    const moved = (element?.getBoundingClientRect().top ?? 0) - before;
    if (Math.abs(moved) >= 1) this.scroller.scrollTop += moved;
  }
}
