// One document in a viewer, from its loading to its unloading.
import type { ViewPage } from '../core/model/view-format.js';
import { Chrome } from './chrome/chrome.js';
import { printDocument } from './chrome/print.js';
import type { Core } from './core.js';
import { batched } from './dom.js';
import type { Features, PageChange } from './events.js';
import { clamp } from './geometry.js';
import { Gestures } from './input/gestures.js';
import { listen } from './input/listen.js';
import type { Local } from './local.js';
import { CommentBox } from './marks/comment-box.js';
import { Marks } from './marks/marks.js';
import { Painter } from './marks/painter.js';
import { Tools } from './marks/tools.js';
import type { ViewerOptions } from './options.js';
import { textRange, type ViewRange } from './ranges.js';
import { Selection } from './selection.js';
import type { Contents } from './source/contents.js';
import { GridStage } from './stages/grid-stage.js';
import { PagedStage } from './stages/paged-stage.js';
import type { Look, Stage, StageHost } from './stages/stage.js';
import type { Surface } from './stages/surface.js';
import { TreeStage } from './stages/tree-stage.js';
import { Zoom } from './zoom.js';

const BULK_MILLISECONDS = 200;

export class Session implements StageHost {
  readonly options: ViewerOptions;
  readonly local: Local;
  readonly look: Look = { zoom: 1, angle: 0, hidden: 'none' };
  readonly marks: Marks;
  readonly selection = new Selection(this);
  readonly painter = new Painter(this);
  readonly comments = new CommentBox(this);
  readonly tools = new Tools(this);
  readonly gestures = new Gestures(this);
  readonly zoom = new Zoom(this);
  readonly chrome: Chrome;
  stage: Stage;
  /** While marks are added by the thousand, they are not drawn after each. */
  bulkWorks = 0;
  readonly #ended = new AbortController();
  #announced: number | undefined;
  #isSingle: boolean;

  constructor(
    readonly core: Core,
    readonly contents: Contents,
    readonly url: string,
  ) {
    [this.options, this.local] = [core.options, core.local];
    this.marks = new Marks(contents, core.events.highlights, () => this.redrawn());
    this.#isSingle = this.#wantsSingle;
    this.stage = this.#stageFor(
      Math.max(
        0,
        contents.pages.findIndex((page) => !(page.hidden && page.kind === 'grid')),
      ),
    );
    this.chrome = new Chrome(this);
  }

  get signal(): AbortSignal {
    return this.#ended.signal;
  }

  get page(): number {
    return this.stage.current;
  }

  get features(): Features {
    const { kind } = this.contents.pages[this.page] ?? {};
    const [isDrawn, isGrid] = [kind === 'drawn', kind === 'grid'];
    return {
      zoom: true,
      fitpage: isDrawn || kind === 'flow',
      rotate: isDrawn,
      pages: this.contents.pages.length > 1,
      highlights: true,
      textselection: !isGrid,
      rectselection: isDrawn,
      cellselection: isGrid,
    };
  }

  get #wantsSingle(): boolean {
    return (
      this.options.scrollMode === 'single' || this.contents.pages.some(({ kind }) => kind === 'grid' || kind === 'tree')
    );
  }

  start(): void {
    const { frame } = this.core;
    frame.main.lang = this.contents.head.metadata.language ?? '';
    frame.main.prepend(this.stage.element, this.comments.element);
    listen(this, this.signal);
    const resized = new ResizeObserver(batched(() => this.refresh(), requestAnimationFrame));
    resized.observe(frame.main);
    this.signal.addEventListener('abort', () => resized.disconnect());
    this.#announced = this.page;
    this.refresh();
  }

  /** Waits for the rest of a streamed document. */
  async follow(onUpdate: () => void): Promise<void> {
    const { contents, core } = this;
    let known = contents.pages.length;
    await contents.follow(this.signal, () => {
      this.refresh();
      if (contents.pages.length > known) core.events.pages.emit('add', { startPage: known });
      known = contents.pages.length;
      onUpdate();
    });
    if (!this.signal.aborted) core.events.document.emit('done', {});
  }

  end(): void {
    this.#ended.abort();
    for (const part of [this.stage, this.painter, this.chrome]) part.destroy();
    this.comments.element.remove();
  }

  refresh(): void {
    if (this.signal.aborted) return;
    const { look, zoom, page } = this;
    this.chrome.update();
    if (this.#isSingle !== this.#wantsSingle) {
      this.#isSingle = this.#wantsSingle;
      this.#swapStage(page);
      this.stage.goTo(page);
    }
    const before = look.zoom;
    // A scroll bar that comes or goes changes what fits.
    for (let pass = 0; pass === 0 || (pass < 2 && zoom.factor !== look.zoom); pass++) {
      look.zoom = zoom.factor;
      this.stage.refresh();
    }
    const mode = zoom.wish === 'page' || zoom.wish === 'pagewidth' ? zoom.wish : undefined;
    if (look.zoom !== before) this.core.events.document.emit('zoom', { zoom: look.zoom, mode });
    this.scrolled();
  }

  rotate(angle: number): void {
    const turned = ((angle % 360) + 360) % 360;
    if (!this.features.rotate || turned % 90 !== 0 || turned === this.look.angle) return;
    this.look.angle = turned;
    this.refresh();
    this.core.events.document.emit('rotate', { angle: turned });
  }

  goTo(wanted: number, direction: 1 | -1 = 1): void {
    const { pages } = this.contents;
    const page = clamp(Math.trunc(wanted) || 0, 0, Math.max(0, pages.length - 1));
    const skips = ({ hidden, type }: ViewPage) =>
      hidden && type === 'slide' && this.options.presentationMode === 'slideshow';
    const [after, before] = [
      pages.findIndex((one, index) => index >= page && !skips(one)),
      pages.findLastIndex((one, index) => index <= page && !skips(one)),
    ];
    const shown = (direction > 0 ? [after, before] : [before, after]).find((index) => index >= 0) ?? page;
    if (!this.stage.shows(shown)) this.#swapStage(shown);
    this.stage.goTo(shown);
    this.scrolled();
  }

  turn(direction: 1 | -1): void {
    this.goTo(this.page + direction, direction);
  }

  async reveal(range: ViewRange): Promise<void> {
    const page = this.contents.pageOf(range);
    if (!this.contents.pages[page]) return;
    if (!this.stage.shows(page)) this.goTo(page);
    await this.stage.reveal(range).catch((error: unknown) => this.fail(error));
  }

  /** A PDF's links lead to pages. */
  goToAnchor(id: string): void {
    const [offset, page] = this.contents.anchors.get(id) ?? [];
    if (page !== undefined && this.contents.pages[page]?.kind !== 'flow') this.goTo(page);
    else if (offset !== undefined) this.reveal(textRange(offset, offset + 1));
  }

  surfaceOf(target: EventTarget | null): Surface | undefined {
    return target instanceof Node ? this.stage.surfaces.find(({ element }) => element.contains(target)) : undefined;
  }

  print(): Promise<void> {
    return printDocument(this).catch((error: unknown) => this.fail(error));
  }

  readonly redrawn = batched(
    () => {
      if (this.signal.aborted) return;
      this.selection.sync();
      this.painter.paint();
      this.comments.place();
      this.chrome.update();
    },
    (run) => (this.bulkWorks > 0 ? setTimeout(run, BULK_MILLISECONDS) : queueMicrotask(run)),
  );

  scrolled(): void {
    if (this.signal.aborted) return;
    const [viewUpperLeft, viewLowerRight] = this.stage.corners();
    this.comments.place();
    if (this.page !== this.#announced) this.announcePage();
    this.core.events.document.emit('scroll', { viewUpperLeft, viewLowerRight });
  }

  announcePage(): void {
    const { page, features, core } = this;
    this.#announced = page;
    this.chrome.update();
    const own = this.contents.pages[page];
    if (!own) return;
    const { width, height, type, hasNotes = false } = own;
    const change: PageChange = { page, features, width, height, type, ...(type === 'slide' && { notes: hasNotes }) };
    core.events.pages.emit('change', change);
    core.events.document.emit('change', change);
  }

  fail(error: unknown): void {
    if (!this.signal.aborted) this.core.fail(error);
  }

  #stageFor(page: number): Stage {
    const { kind } = this.contents.pages[page] ?? {};
    if (kind === 'grid') return new GridStage(this, page);
    return kind === 'tree' ? new TreeStage(this, page) : new PagedStage(this, this.#isSingle ? page : undefined);
  }

  #swapStage(page: number): void {
    const old = this.stage;
    const hadFocus = old.element.contains(document.activeElement);
    this.comments.leave();
    this.look.hidden = 'none';
    this.stage = this.#stageFor(page);
    old.element.before(this.stage.element);
    old.destroy();
    this.look.zoom = this.zoom.factor;
    this.stage.refresh();
    if (hadFocus) this.stage.scroller.focus({ preventScroll: true });
  }
}
