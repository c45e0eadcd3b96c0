import { clamp } from './geometry.js';
import type { Session } from './session.js';

export type ZoomMode = 'auto' | 'mobile' | 'pagewidth' | 'pageheight' | 'page';

export const ZOOM_STEPS = [0.1, 0.25, 0.33, 0.5, 0.67, 0.75, 0.9, 1, 1.1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 5];
const [LEAST, MOST] = [0.02, 5];

/** A factor, or a way to fit that is kept as the viewer changes its size. */
export class Zoom {
  wish: number | ZoomMode = 'auto';

  constructor(private readonly session: Session) {}

  set(wish: number | ZoomMode): void {
    if (!Number.isFinite(this.#factorFor(wish))) return;
    this.wish = wish;
    this.session.refresh();
  }

  step(direction: 1 | -1): void {
    const { zoom } = this.session.look;
    this.set(
      (direction > 0
        ? ZOOM_STEPS.find((step) => step > zoom + 0.001)
        : ZOOM_STEPS.findLast((step) => step < zoom - 0.001)) ?? zoom,
    );
  }

  get factor(): number {
    return clamp(Math.floor(this.#factorFor(this.wish) * 1e4 + 1e-6) / 1e4, LEAST, MOST);
  }

  /** NaN for what is no wish. */
  #factorFor(wish: number | ZoomMode): number {
    if (typeof wish === 'number') return wish > 0 ? wish : Number.NaN;
    const { stage, contents, page } = this.session;
    const { kind, type } = contents.pages[page] ?? {};
    // A viewer that is hidden has no size to fit.
    const { width, height } = stage.scroller.clientHeight > 0 ? stage.fit() : { width: 1, height: 1 };
    const isWhole = type === 'slide' || type === 'bitmap' || type === 'drawing';
    const modes: Record<ZoomMode, number> = {
      pagewidth: width,
      pageheight: height,
      page: Math.min(width, height),
      mobile: kind === 'drawn' ? width : 1,
      auto: kind === 'drawn' ? Math.min(1, width, isWhole ? height : 1) : 1,
    };
    return modes[wish] ?? (Number(wish) || Number.NaN);
  }
}
