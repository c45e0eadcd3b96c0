// Text that the browser sets, as one long sheet of paper. On a narrow screen it is set narrower, and not smaller.
import type { Part, ViewPage } from '../../core/model/view-format.js';
import { make } from '../dom.js';
import type { Entry } from '../source/part-store.js';
import { addMailHead } from './mail.js';
import { fragmentOf } from './markup.js';
import type { PageView, Slot } from './slot.js';
import type { StageHost } from './stage.js';
import { Surface } from './surface.js';

const NARROWEST_PIXELS = 200;
/** Browsers lay out nothing much taller. Of a longer text, what is not on the screen takes less room than it would. */
const TALLEST_PIXELS = 3_000_000;

const roomFor = (pixels = 0) => `calc(${pixels}px * var(--dm-squeeze))`;

export class FlowPage implements PageView {
  readonly element: HTMLElement;
  readonly paper = make('div', { class: 'dm-flow' });
  readonly slots: Slot[] = [];
  #state = '';

  constructor(
    private readonly page: number,
    private readonly host: StageHost,
  ) {
    this.element = make('section', { class: 'dm-page', 'data-page': page }, this.paper);
  }

  layOut(room: number): Slot[] {
    const { contents, look, options, local } = this.host;
    const { width, type } = contents.pages[this.page] as ViewPage;
    const entries = contents.entriesOf(this.page).filter(({ height }) => height !== undefined);
    for (const entry of entries.slice(this.slots.length))
      this.slots.push(
        new FlowSlot(this.page, [entry], this.host, this.paper, this.slots.length === 0 && type === 'email'),
      );
    const shown = Math.max(NARROWEST_PIXELS, Math.min(width, Math.floor(room / look.zoom)));
    this.paper.style.cssText = `width:${shown}px;zoom:${look.zoom};padding:${Math.min(64, Math.max(16, (shown - 400) / 6))}px`;
    const height = entries.reduce((sum, entry) => sum + (entry.height ?? 0), 0);
    this.paper.style.setProperty('--dm-squeeze', String(Math.min(1, TALLEST_PIXELS / (height || 1))));
    this.paper.dataset.empty =
      entries.length === 0 && contents.isWhole && contents.pages.length === 1 ? local.NO_CONTENT : '';
    const [before, state] = [
      this.#state,
      JSON.stringify([contents.children.length, options.removeExtraEmailHeaders, options.emailHeaderStyle]),
    ];
    this.#state = state;
    return type === 'email' && before !== state ? this.slots.slice(0, 1) : [];
  }
}

class FlowSlot implements Slot {
  readonly element: HTMLElement;

  constructor(
    readonly page: number,
    readonly entries: Entry[],
    private readonly host: StageHost,
    paper: HTMLElement,
    private readonly opensMail: boolean,
  ) {
    this.element = paper.appendChild(make('div', { class: 'dm-text', style: `height:${roomFor(entries[0]?.height)}` }));
  }

  fill([part]: Part[]): Surface[] {
    const { element, host } = this;
    element.replaceChildren(fragmentOf(part?.html ?? '', host.contents.files));
    element.style.height = '';
    if (this.opensMail) addMailHead(element, host);
    // One with no stated size moves the text when it comes.
    for (const image of element.querySelectorAll('img')) image.onload = () => host.redrawn();
    return [new Surface(element, this.page, () => ({ x: element.offsetLeft, y: element.offsetTop }))];
  }

  empty(): void {
    this.element.style.height = roomFor(this.element.offsetHeight);
    this.element.replaceChildren();
  }
}
