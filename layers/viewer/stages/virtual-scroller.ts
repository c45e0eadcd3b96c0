import { batched, make } from '../dom.js';
import type { Point } from '../geometry.js';

/** Browsers lay out nothing much larger, so the scroll bar of a longer list moves it faster. */
const MOST_PIXELS = 8_000_000;

/** Scroll bars for content of any size, of which only one screen is ever drawn. Lengths are pixels at no zoom. */
export class VirtualScroller {
  readonly screen = make('div', { class: 'dm-screen' });
  readonly #window = make('div', { class: 'dm-window' }, this.screen);
  readonly #room = make('div', {}, this.#window);
  readonly element = make('div', { class: 'dm-scroller', tabindex: 0 }, this.#room);
  #zoom = 1;
  #size = { x: 0, y: 0 };

  constructor(onScroll: () => void) {
    this.element.onscroll = batched(() => this.element.isConnected && onScroll(), requestAnimationFrame);
  }

  roomAt(zoom: number): Point {
    return { x: this.element.clientWidth / zoom, y: this.element.clientHeight / zoom };
  }

  /** It keeps its place. */
  resize(size: Point, zoom: number): void {
    const before = this.position;
    [this.#size, this.#zoom] = [size, zoom];
    this.#window.style.cssText = 'width:0;height:0';
    this.#room.style.cssText = `width:${Math.min(MOST_PIXELS, size.x * zoom)}px;height:${Math.min(MOST_PIXELS, size.y * zoom)}px`;
    const room = this.roomAt(zoom);
    this.#window.style.cssText = `width:${Math.min(room.x, size.x) * zoom}px;height:${Math.min(room.y, size.y) * zoom}px`;
    this.screen.style.cssText = `width:${room.x}px;height:${room.y}px;transform:scale(${zoom})`;
    this.position = before;
  }

  get position(): Point {
    const { x, y } = this.#pace;
    return { x: Math.round(this.element.scrollLeft * x), y: Math.round(this.element.scrollTop * y) };
  }

  set position({ x, y }: Point) {
    const [pace, now] = [this.#pace, this.position];
    if (x !== now.x || y !== now.y) this.element.scrollTo(x / pace.x, y / pace.y);
  }

  get #pace(): Point {
    const along = (size: number, client: number) =>
      (size * this.#zoom > MOST_PIXELS ? (size * this.#zoom - client) / (MOST_PIXELS - client) : 1) / this.#zoom;
    return { x: along(this.#size.x, this.element.clientWidth), y: along(this.#size.y, this.element.clientHeight) };
  }
}
