import type { Corner } from '../events.js';
import type { Local } from '../local.js';
import type { ViewerOptions } from '../options.js';
import type { ViewRange } from '../ranges.js';
import type { Contents } from '../source/contents.js';
import type { Surface } from './surface.js';

export type HiddenMode = 'none' | 'all' | 'rows' | 'columns';

/** How the document is looked at. */
export interface Look {
  zoom: number;
  angle: number;
  hidden: HiddenMode;
}

/** What a stage knows, and whom it tells. */
export interface StageHost {
  readonly contents: Contents;
  readonly options: ViewerOptions;
  readonly local: Local;
  readonly look: Look;
  /** Surfaces have come, gone or changed. */
  redrawn(): void;
  scrolled(): void;
  fail(error: unknown): void;
}

/** Shows pages that scroll, one sheet, or a tree. */
export interface Stage {
  readonly element: HTMLElement;
  /** It takes the keys. */
  readonly scroller: HTMLElement;
  readonly surfaces: Surface[];
  readonly current: number;
  shows(page: number): boolean;
  /** After the size, the look, the options or the contents have changed. */
  refresh(): void;
  /** When what is in sight has been drawn. */
  settled(): Promise<void>;
  goTo(page: number): void;
  /** It moves at once, and again when it has loaded the place. */
  reveal(range: ViewRange): Promise<void>;
  corners(): [upperLeft: Corner, lowerRight: Corner];
  /** The zoom at which its largest page would fill the width, and the height. */
  fit(): { width: number; height: number };
  /** True if it has made use of the key. */
  onKey?(event: KeyboardEvent): boolean;
  destroy(): void;
}

/** Leaves it alone if it is in sight, and else puts it a third of the way down. */
export function scrollToShow(
  scroller: HTMLElement,
  target: { left: number; top: number; right: number; bottom: number },
): void {
  const { left, top } = scroller.getBoundingClientRect();
  const { clientWidth, clientHeight } = scroller;
  if (target.top < top || target.bottom > top + clientHeight) scroller.scrollTop += target.top - top - clientHeight / 3;
  if (target.left < left || target.right > left + clientWidth)
    scroller.scrollLeft += target.left - left - clientWidth / 4;
}
