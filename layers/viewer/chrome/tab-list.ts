import { button, make, roveFocus } from '../dom.js';
import { setState } from './controls.js';

export interface Tab<Key> {
  key: Key;
  title: string;
  isDim?: boolean | undefined;
}

export class TabList<Key> {
  readonly element: HTMLElement;
  #state = '';

  constructor(
    kind: string,
    label: string,
    private readonly onChoose: (key: Key) => void,
  ) {
    this.element = make('div', { class: `dm-tabs ${kind}`, role: 'tablist', 'aria-label': label });
    roveFocus(this.element, '[role=tab]');
  }

  show(tabs: Tab<Key>[], chosen: Key): void {
    const state = JSON.stringify(tabs);
    if (state !== this.#state)
      this.element.replaceChildren(
        ...tabs.map(({ key, title, isDim }) =>
          button({ role: 'tab', class: isDim && 'dm-dim', dir: 'auto' }, () => this.onChoose(key), title),
        ),
      );
    this.#state = state;
    for (const [index, { key }] of tabs.entries()) {
      const tab = this.element.children[index] as HTMLElement;
      if (key === chosen && tab.tabIndex < 0) this.element.scrollLeft = tab.offsetLeft - this.element.clientWidth / 2;
      setState(tab, 'selected', key === chosen);
      tab.tabIndex = key === chosen ? 0 : -1;
    }
  }
}
