import { filled } from '../local.js';
import type { Session } from '../session.js';
import { TabList } from './tab-list.js';

export class SheetTabs {
  readonly element: HTMLElement;
  readonly #list: TabList<number>;

  constructor(private readonly session: Session) {
    this.#list = new TabList('dm-sheet-tabs dm-chrome', session.local.SHEETS, (page) => session.goTo(page));
    this.element = this.#list.element;
  }

  update(): void {
    const { contents, options, local, page } = this.session;
    const { pages } = contents;
    this.element.hidden =
      options.nochrome || !pages.some(({ kind, name }) => kind === 'grid' && (name || pages.length > 1));
    if (this.element.hidden) return;
    const tabs = pages.map(({ name, hidden }, key) => ({
      key,
      title: (name ?? filled(local.SHEET_NAMED, key + 1)) + (hidden ? ` (${local.HIDDEN})` : ''),
      isDim: hidden,
    }));
    this.#list.show(tabs, page);
  }
}
