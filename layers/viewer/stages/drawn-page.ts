// A picture of a page, under its words and above what has no place on it.
import type { Part, ViewPage } from '../../core/model/view-format.js';
import { make } from '../dom.js';
import { filled } from '../local.js';
import type { Entry } from '../source/part-store.js';
import { fragmentOf } from './markup.js';
import type { PageView, Slot } from './slot.js';
import type { StageHost } from './stage.js';
import { Surface } from './surface.js';
import { textLayer } from './text-layer.js';

export class DrawnPage implements PageView, Slot {
  readonly element: HTMLElement;
  paper: HTMLElement | undefined;
  readonly slots: Slot[] = [this];
  readonly #frame = make('div', { class: 'dm-frame' });
  #surface: Surface | undefined;
  #aside: HTMLDetailsElement | undefined;
  #shown = '';
  #placing = '';

  constructor(
    readonly page: number,
    private readonly host: StageHost,
  ) {
    const { number = page + 1, hidden } = this.#own;
    const label = filled(host.local.PAGE_NAMED, String(number)) + (hidden ? ` (${host.local.HIDDEN})` : '');
    this.element = make(
      'section',
      { class: 'dm-page', role: 'group', 'aria-label': label, 'data-page': page },
      this.#frame,
    );
    if (hidden) this.#frame.dataset.badge = host.local.HIDDEN;
  }

  get #own(): ViewPage {
    return this.host.contents.pages[this.page] as ViewPage;
  }

  get entries(): Entry[] {
    return this.host.contents.entriesOf(this.page);
  }

  layOut(): Slot[] {
    const { width, height, picture, stretch = 1 } = this.#own;
    const { zoom, angle } = this.host.look;
    const [across, down] = (angle % 180 === 0 ? [width, height * stretch] : [height * stretch, width]).map((length) =>
      Math.round(length * zoom),
    );
    const placing = `width:${width}px;height:${height}px;transform:translate(-50%,-50%) scale(${zoom}) rotate(${angle}deg) scaleY(${stretch})`;
    // There may be thousands, of which few are filled.
    if (placing !== this.#placing) {
      this.#placing = placing;
      this.element.style.width = `${across}px`;
      this.#frame.style.height = `${down}px`;
      if (this.paper) this.paper.style.cssText = placing;
      if (this.#surface) this.#surface.angle = angle;
    }
    const { showSlideNotes } = this.host.options;
    const [before, state] = [
      this.#shown,
      `${picture} ${this.entries.length} ${this.host.contents.isWhole && !picture} ${this.#own.hasNotes && showSlideNotes}`,
    ];
    this.#shown = state;
    return before === state ? [] : [this];
  }

  fill(parts: Part[]): Surface[] {
    const { contents, local, look } = this.host;
    const { picture, type } = this.#own;
    const lines = parts.flatMap((part) => part.lines ?? []);
    const image =
      picture &&
      make('img', {
        src: contents.files.pictureAt(picture),
        alt: type === 'bitmap' ? contents.head.name : '',
        draggable: 'false',
        decoding: 'async',
      });
    const notice = make(
      'p',
      { class: 'dm-undrawn' },
      contents.isWhole ? local.NOT_DRAWN : local.PLEASE_WAIT_CONVERTING,
    );
    // Without its picture, the words themselves are seen.
    if (image) image.onerror = () => image.replaceWith(notice);
    this.paper = make(
      'div',
      { class: 'dm-paper', style: this.#placing },
      image || notice,
      textLayer(lines, contents.files),
    );
    this.#frame.append(this.paper);
    this.#surface = Object.assign(new Surface(this.paper, this.page, () => ({ x: 0, y: 0 })), {
      area: 'rect',
      angle: look.angle,
    });
    const html = parts.map((part) => part.html ?? '').join('');
    return [this.#surface, ...(html ? [this.#asideOf(html)] : [])];
  }

  #asideOf(html: string): Surface {
    const { contents, local, options } = this.host;
    const { hasNotes } = this.#own;
    const body = make('div', { class: 'dm-text' }, fragmentOf(html, contents.files));
    this.#aside = make(
      'details',
      {
        class: 'dm-aside',
        open: hasNotes || html.includes('class="comment"'),
        hidden: hasNotes && !options.showSlideNotes,
      },
      make('summary', {}, hasNotes ? local.SPEAKER_NOTES : local.BESIDE_PAGE),
      body,
    );
    this.#aside.ontoggle = () => this.host.redrawn();
    this.element.append(this.#aside);
    return new Surface(body, this.page);
  }

  empty(): void {
    this.paper?.remove();
    this.#aside?.remove();
    [this.paper, this.#surface, this.#aside] = [undefined, undefined, undefined];
  }
}
