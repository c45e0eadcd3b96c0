import type { Part } from '../../core/model/view-format.js';
import type { Entry } from '../source/part-store.js';
import type { Surface } from './surface.js';

/** Keeps the room for some of a page, and is filled only while it is near the screen. */
export interface Slot {
  readonly element: HTMLElement;
  readonly page: number;
  readonly entries: Entry[];
  fill(parts: Part[]): Surface[];
  empty(): void;
}

/** One page in the column of pages. */
export interface PageView {
  readonly element: HTMLElement;
  /** Its coordinates are the page's. It may be there only while the page is filled. */
  readonly paper: HTMLElement | undefined;
  readonly slots: Slot[];
  /** Sizes it for the look, and takes in what a streamed view has added. Gives the slots that are out of date. */
  layOut(room: number): Slot[];
}
