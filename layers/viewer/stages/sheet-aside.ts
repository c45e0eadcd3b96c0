import { make } from '../dom.js';
import type { TextRange } from '../ranges.js';
import { fragmentOf } from './markup.js';
import { type StageHost, scrollToShow } from './stage.js';
import { Surface } from './surface.js';

/** A drawer below a sheet, with all that the sheet has beside its cells. It is loaded when it is opened. */
export class SheetAside {
  readonly element: HTMLDetailsElement;
  readonly #body = make('div', { class: 'dm-text' });
  readonly #scroller = make('div', { class: 'dm-drawer', tabindex: 0 }, this.#body);
  #surface: Surface | undefined;
  #count = 0;
  #loading: Promise<void> = Promise.resolve();

  constructor(
    private readonly host: StageHost,
    private readonly page: number,
  ) {
    this.element = make('details', { class: 'dm-aside' }, make('summary', {}, host.local.BESIDE_SHEET), this.#scroller);
    this.element.ontoggle = () => this.#load();
  }

  get surfaces(): Surface[] {
    return this.#surface && this.element.open ? [this.#surface] : [];
  }

  get #entries() {
    return this.host.contents.entriesOf(this.page).filter(({ height }) => height !== undefined);
  }

  refresh(isAllThereIs: boolean): void {
    this.element.hidden = this.#entries.length === 0;
    this.element.classList.toggle('dm-whole', isAllThereIs);
    if (isAllThereIs) this.element.open = true;
    this.#load();
  }

  async reveal(range: TextRange): Promise<void> {
    const { start = 0, name = '' } = this.host.contents.pages[this.page] ?? {};
    // The sheet's name is on its tab.
    if (range.acc < start + name.length) return;
    this.element.open = true;
    await this.#load();
    const piece = this.#surface?.nearest(range.acc);
    if (piece) scrollToShow(this.#scroller, piece.getBoundingClientRect());
  }

  #load(): Promise<void> {
    const { contents } = this.host;
    const entries = this.element.open ? this.#entries.slice(this.#count) : [];
    this.#count += entries.length;
    const add = async () => {
      for (const entry of entries)
        this.#body.append(fragmentOf((await contents.parts.load(entry)).html ?? '', contents.files));
      this.#surface?.layer.remove();
      this.#surface = new Surface(this.#body, this.page);
    };
    if (entries.length > 0) this.#loading = this.#loading.then(add).catch((error: unknown) => this.host.fail(error));
    return this.#loading.then(() => this.host.redrawn());
  }
}
