import { make } from '../dom.js';
import type { Session } from '../session.js';
import { attachmentList } from '../stages/attachment-list.js';
import { marksPanel } from './marks-panel.js';
import { outlinePanel } from './outline.js';
import { TabList } from './tab-list.js';
import { Thumbnails } from './thumbnails.js';

type PanelName = 'THUMBNAILS' | 'OUTLINE' | 'FILES' | 'MARKS';

/** In a narrower viewer it lies over the document, as the stylesheet has it. */
const NARROW_PIXELS = 720;

export class Sidebar {
  readonly element: HTMLElement;
  readonly #tabs: TabList<PanelName>;
  readonly #panel = make('div', { class: 'dm-panel', role: 'tabpanel' });
  readonly #thumbnails: Thumbnails;
  #chosen: PanelName | undefined;
  #state = '';

  constructor(private readonly session: Session) {
    this.#tabs = new TabList('', session.local.SIDEBAR, (name) => {
      this.#chosen = name;
      this.update();
    });
    this.#thumbnails = new Thumbnails(session, this.#panel, () => this.#giveWay());
    this.element = make(
      'div',
      { class: 'dm-sidebar dm-chrome', role: 'navigation', 'aria-label': session.local.SIDEBAR, hidden: true },
      this.#tabs.element,
      this.#panel,
    );
  }

  get isOpen(): boolean {
    return !this.element.hidden;
  }

  toggle(): void {
    this.element.hidden = this.isOpen;
    this.session.refresh();
  }

  update(): void {
    if (!this.isOpen) return;
    const { session } = this;
    const { contents, local, marks } = session;
    const { pages, outline, children } = contents;
    const giveWay = () => this.#giveWay();
    /** With what changes when each must be made again. */
    const panels: [PanelName, version: number | false, () => HTMLElement][] = [
      ['THUMBNAILS', pages[0]?.kind === 'drawn' && 1, () => this.#thumbnails.element],
      ['OUTLINE', outline.length, () => outlinePanel(session, giveWay)],
      ['FILES', children.length, () => attachmentList(contents, local.FILES)],
      ['MARKS', marks.revision + 1, () => marksPanel(session, giveWay)],
    ];
    const shown = panels.filter(([, version]) => version);
    const [name, version, build] = (shown.find(([one]) => one === this.#chosen) ?? shown[0]) as (typeof panels)[number];
    this.#tabs.show(
      shown.map(([key]) => ({ key, title: local[key] })),
      name,
    );
    this.#panel.setAttribute('aria-label', local[name]);
    if (this.#state !== `${name} ${version}`) this.#panel.replaceChildren(build());
    this.#state = `${name} ${version}`;
    if (name === 'THUMBNAILS') this.#thumbnails.update();
  }

  #giveWay(): void {
    if (this.session.core.frame.root.clientWidth <= NARROW_PIXELS) this.toggle();
  }
}
