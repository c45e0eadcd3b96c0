// Pages one below the other, or one at a time.
import type { ViewPage } from '../../core/model/view-format.js';
import { batched, make } from '../dom.js';
import type { Corner } from '../events.js';
import { clamp, firstIndex } from '../geometry.js';
import { cornersOf, type ViewRange } from '../ranges.js';
import { DrawnPage } from './drawn-page.js';
import { FlowPage } from './flow-page.js';
import type { PageView } from './slot.js';
import { SlotLoader } from './slot-loader.js';
import { type Stage, type StageHost, scrollToShow } from './stage.js';
import type { Surface } from './surface.js';

/** Around the pages, in pixels. A phone has none to spare. */
const [MARGIN, NARROW_MARGIN, NARROW] = [16, 4, 600];

export class PagedStage implements Stage {
  readonly #column = make('div', { class: 'dm-column' });
  readonly element: HTMLElement;
  readonly scroller: HTMLElement;
  readonly #views = new Map<number, PageView>();
  readonly #loader: SlotLoader;
  #shown: number[] = [];
  /** It is the current page until the reader scrolls, though the last pages cannot come to the top. */
  #chosen: { page: number; scrollTop: number } | undefined;
  #moves = 0;

  /** With `only`, it shows that page alone. */
  constructor(
    private readonly host: StageHost,
    private readonly only: number | undefined,
  ) {
    this.scroller = make(
      'div',
      { class: 'dm-stage dm-scroller', tabindex: 0, role: 'document', 'aria-label': host.contents.head.name },
      this.#column,
    );
    this.element = this.scroller;
    this.#loader = new SlotLoader(this.scroller, host);
    this.scroller.onscroll = batched(() => this.#scrolled(), requestAnimationFrame);
  }

  get surfaces(): Surface[] {
    return this.#loader.surfaces;
  }

  get current(): number {
    if (this.#chosen && Math.abs(this.#chosen.scrollTop - this.scroller.scrollTop) < 2) return this.#chosen.page;
    const { top, height } = this.scroller.getBoundingClientRect();
    const first = this.#pageAt(top);
    const { bottom, height: own } = this.#views.get(first)?.element.getBoundingClientRect() ?? {
      bottom: top,
      height: 0,
    };
    return bottom - top < Math.min(height, own) / 3 ? this.#pageAt(bottom + 1) : first;
  }

  get #margin(): number {
    return this.host.options.nochrome ? 0 : this.scroller.clientWidth < NARROW ? NARROW_MARGIN : MARGIN;
  }

  shows(page: number): boolean {
    return this.only === undefined || this.only === page;
  }

  refresh(): void {
    const { contents, options } = this.host;
    const { scroller } = this;
    const chosen = this.#chosen?.page === this.current ? this.#chosen : undefined;
    // All is measured first, so that the browser lays the pages out only once.
    const restore = this.#placeKeeper();
    const [margin, room] = [this.#margin, scroller.clientWidth - 2 * this.#margin];
    const isListed = (page: ViewPage) =>
      !(page.hidden && page.type === 'slide' && options.presentationMode === 'slideshow');
    this.#shown = contents.pages.flatMap((page, index) =>
      index === this.only || (this.only === undefined && isListed(page)) ? index : [],
    );
    const views = this.#shown.map((page) => this.#viewOf(page));
    const kept = views.findIndex(({ element }, index) => element !== this.#column.children[index]);
    if (kept >= 0 || views.length < this.#column.children.length) {
      while (this.#column.children.length > (kept < 0 ? views.length : kept)) this.#column.lastChild?.remove();
      for (const { element } of kept < 0 ? [] : views.slice(kept)) this.#column.append(element);
    }
    this.#column.style.cssText = `padding:${margin}px;align-items:${options.centerPages ? 'center' : 'flex-start'}`;
    this.#column.dataset.empty = contents.pages.length === 0 && contents.isWhole ? this.host.local.NO_CONTENT : '';
    const stale = views.flatMap((view) => view.layOut(room));
    this.#loader.slots = views.flatMap(({ slots }) => slots);
    restore();
    this.#loader.empty(stale);
    this.#loader.update();
    if (chosen) chosen.scrollTop = scroller.scrollTop;
    this.host.redrawn();
  }

  /** The function that it gives brings the same place of the document back to the top of the screen. */
  #placeKeeper(): () => void {
    const { scroller } = this;
    const { element } = this.#loader.near(0)[0] ?? {};
    const { top } = scroller.getBoundingClientRect();
    const before = element?.getBoundingClientRect();
    const across = (scroller.scrollLeft + scroller.clientWidth / 2) / scroller.scrollWidth;
    const isAtTop = scroller.scrollTop === 0;
    return () => {
      if (!element?.isConnected || !before?.height) return;
      const after = element.getBoundingClientRect();
      const below = top - before.top;
      const moved = after.top - top + (below < 0 ? below : (below / before.height) * after.height);
      if (!isAtTop && Math.abs(moved) >= 1) scroller.scrollTop += moved;
      scroller.scrollLeft = across * scroller.scrollWidth - scroller.clientWidth / 2;
    };
  }

  settled(): Promise<void> {
    return this.#loader.settled();
  }

  goTo(page: number): void {
    const { scroller } = this;
    const element = this.#views.get(page)?.element;
    if (!element?.isConnected) return;
    this.#moves++;
    scroller.scrollTop += element.getBoundingClientRect().top - scroller.getBoundingClientRect().top - this.#margin;
    this.#arrive(page);
  }

  async reveal(range: ViewRange): Promise<void> {
    const page = this.host.contents.pageOf(range);
    const view = this.#views.get(page);
    if (!view?.element.isConnected) return;
    const move = ++this.#moves;
    const slot =
      (range.type === 'text' && view.slots.findLast(({ entries }) => (entries[0]?.start ?? 0) <= range.acc)) ||
      view.slots[0];
    if (range.type === 'rect' && view instanceof FlowPage) scrollToShow(this.scroller, this.#rectOn(view, range));
    else if (slot && !this.#loader.near(0).includes(slot))
      this.scroller.scrollTop +=
        slot.element.getBoundingClientRect().top - this.scroller.getBoundingClientRect().top - this.#margin;
    this.#arrive(page);
    this.#showExactly(range, view, page);
    await this.settled();
    if (move === this.#moves) this.#showExactly(range, view, page);
  }

  #showExactly(range: ViewRange, view: PageView, page: number): void {
    const surfaces = this.surfaces.filter((surface) => surface.page === page);
    if (range.type === 'text') {
      const nearby = surfaces.find(({ extent }) => extent.end > range.acc) ?? surfaces.at(-1);
      const piece = surfaces.flatMap((surface) => surface.domRangesOf(range))[0] ?? nearby?.nearest(range.acc);
      const element = piece?.startContainer.parentElement;
      const aside = element?.closest('details');
      if (aside) Object.assign(aside, { open: true, hidden: false });
      if (piece) scrollToShow(this.scroller, piece.getClientRects()[0] ?? piece.getBoundingClientRect());
    } else if (range.type === 'rect') scrollToShow(this.scroller, this.#rectOn(view, range));
    this.#arrive(page);
    this.host.redrawn();
  }

  /** In the window. The browser knows best how the page is turned and scaled. */
  #rectOn({ element, paper }: PageView, range: ViewRange & { type: 'rect' }): DOMRect {
    if (!paper) return new DOMRect(element.getBoundingClientRect().x, element.getBoundingClientRect().y);
    const [from, to] = cornersOf(range);
    const probe = paper.appendChild(
      make('div', {
        style: `position:absolute;left:${from.x}px;top:${from.y}px;width:${to.x - from.x}px;height:${to.y - from.y}px`,
      }),
    );
    const rect = probe.getBoundingClientRect();
    probe.remove();
    return rect;
  }

  corners(): [Corner, Corner] {
    const { left, top } = this.scroller.getBoundingClientRect();
    const cornerAt = (x: number, y: number): Corner => {
      const pageIndex = this.#pageAt(y);
      const rect = this.#views.get(pageIndex)?.element.getBoundingClientRect() ?? { left, top };
      return { pageIndex, x: (x - rect.left) / this.host.look.zoom, y: (y - rect.top) / this.host.look.zoom };
    };
    return [cornerAt(left, top), cornerAt(left + this.scroller.clientWidth, top + this.scroller.clientHeight)];
  }

  fit(): { width: number; height: number } {
    const { contents, look } = this.host;
    const pages = this.only === undefined ? contents.pages : contents.pages.slice(this.only, this.only + 1);
    const [widest, tallest] = (['width', 'height'] as const).map((side) =>
      pages.reduce((most, page) => Math.max(most, page[side] * ((side === 'height' && page.stretch) || 1)), 1),
    ) as [number, number];
    const [across, down] = look.angle % 180 === 0 ? [widest, tallest] : [tallest, widest];
    return {
      width: (this.scroller.clientWidth - 2 * this.#margin) / across,
      height: (this.scroller.clientHeight - 2 * this.#margin) / down,
    };
  }

  destroy(): void {
    this.#loader.slots = [];
    this.#loader.empty();
    this.element.remove();
  }

  #viewOf(page: number): PageView {
    const isDrawn = this.host.contents.pages[page]?.kind === 'drawn';
    if (!this.#views.has(page))
      this.#views.set(page, isDrawn ? new DrawnPage(page, this.host) : new FlowPage(page, this.host));
    return this.#views.get(page) as PageView;
  }

  #pageAt(y: number): number {
    const shown = this.#shown;
    const place = firstIndex(
      shown.length,
      (index) => (this.#views.get(shown[index] as number) as PageView).element.getBoundingClientRect().bottom > y,
    );
    return shown[clamp(place, 0, shown.length - 1)] ?? 0;
  }

  #arrive(page: number): void {
    this.#loader.update();
    this.#chosen = { page, scrollTop: this.scroller.scrollTop };
    this.host.scrolled();
  }

  #scrolled(): void {
    if (!this.element.isConnected) return;
    const chosen = this.#chosen?.page === this.current ? this.#chosen : undefined;
    this.#loader.update();
    this.#chosen = chosen && Math.abs(chosen.scrollTop - this.scroller.scrollTop) < 2 ? chosen : undefined;
    this.host.scrolled();
  }
}
