import type { Point } from '../geometry.js';

/** A shorter drag is a click. */
const LEAST_PIXELS = 3;
/** Of the way that the pointer is beyond the edge, for each frame. */
const SCROLL_PACE = 0.3;

export function pointOf(event: MouseEvent | TouchEvent): Point {
  const { clientX: x = 0, clientY: y = 0 } = ('changedTouches' in event ? event.changedTouches[0] : event) ?? {};
  return { x, y };
}

/** Follows the pointer until it is let go, and scrolls while it is beyond an edge. `end` is told whether it moved. */
export function drag(
  start: MouseEvent,
  scroller: HTMLElement,
  move: (point: Point) => void,
  end: (hasMoved: boolean) => void,
): void {
  const done = new AbortController();
  const from = pointOf(start);
  let [point, hasMoved] = [from, false];
  const scroll = () => {
    if (done.signal.aborted) return;
    const { left, top, right, bottom } = scroller.getBoundingClientRect();
    const [x, y] = [
      Math.max(0, point.x - right) + Math.min(0, point.x - left),
      Math.max(0, point.y - bottom) + Math.min(0, point.y - top),
    ];
    if (hasMoved && (x || y)) {
      scroller.scrollBy(x * SCROLL_PACE, y * SCROLL_PACE);
      move(point);
    }
    requestAnimationFrame(scroll);
  };
  const follow = (event: PointerEvent) => {
    point = pointOf(event);
    hasMoved ||= Math.hypot(point.x - from.x, point.y - from.y) >= LEAST_PIXELS;
    if (hasMoved) move(point);
  };
  const stop = ({ type }: PointerEvent) => {
    done.abort();
    end(hasMoved && type === 'pointerup');
  };
  const options = { signal: done.signal, capture: true };
  addEventListener('pointermove', follow, options);
  addEventListener('pointerup', stop, options);
  addEventListener('pointercancel', stop, options);
  requestAnimationFrame(scroll);
}
