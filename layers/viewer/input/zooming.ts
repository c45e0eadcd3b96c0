// Zooming by wheel and by pinching. The browser's own would enlarge the toolbar too.
import type { Point } from '../geometry.js';
import type { Session } from '../session.js';
import { PagedStage } from '../stages/paged-stage.js';
import { pointOf } from './drag.js';

/** A wheel's notch is about 100, and a pinch on a touchpad comes as many small ones. */
const [ZOOM_FOR_A_WHEEL_UNIT, LARGEST_WHEEL_STEP] = [0.006, 30];

export function listenToZooming(session: Session, signal: AbortSignal): void {
  const { main } = session.core.frame;
  const wheel = (event: WheelEvent) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    const step = Math.sign(event.deltaY) * Math.min(LARGEST_WHEEL_STEP, Math.abs(event.deltaY));
    zoomAround(session, pointOf(event), session.look.zoom * Math.exp(-step * ZOOM_FOR_A_WHEEL_UNIT));
  };
  main.addEventListener('wheel', wheel, { signal, passive: false });

  const touchStart = ({ touches, target }: TouchEvent) => {
    const [start, { zoom }] = [spreadOf(touches), session.look];
    if (!start || !target) return;
    const done = new AbortController();
    const move = (event: Event) => {
      const now = spreadOf((event as TouchEvent).touches);
      if (event.cancelable) event.preventDefault();
      if (now) zoomAround(session, now.centre, (zoom * now.width) / start.width);
    };
    // On the element itself, since zooming may take it out of the page, and its events then no longer bubble.
    target.addEventListener('touchmove', move, { signal: done.signal, passive: false });
    for (const name of ['touchend', 'touchcancel'])
      target.addEventListener(name, () => done.abort(), { signal: done.signal });
  };
  main.addEventListener('touchstart', touchStart, { signal, passive: true });
}

function spreadOf([a, b]: TouchList): { centre: Point; width: number } | undefined {
  if (!a || !b) return undefined;
  const centre = { x: (a.clientX + b.clientX) / 2, y: (a.clientY + b.clientY) / 2 };
  return { centre, width: Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) };
}

/** A stage keeps its top edge in place, and pages keep their middle. */
function zoomAround(session: Session, { x, y }: Point, factor: number): void {
  const { stage, look } = session;
  const before = look.zoom;
  session.zoom.set(factor);
  const growth = look.zoom / before - 1;
  const { left, top, width } = stage.scroller.getBoundingClientRect();
  stage.scroller.scrollBy((x - left - (stage instanceof PagedStage ? width / 2 : 0)) * growth, (y - top) * growth);
}
