// All that stands around one document.
import { button, make } from '../dom.js';
import { filled } from '../local.js';
import type { Session } from '../session.js';
import { setText } from './controls.js';
import { saveMarks } from './mark-files.js';
import { Navbar } from './navbar.js';
import { showProperties } from './properties.js';
import { SearchBox } from './search-box.js';
import { SheetTabs } from './sheet-tabs.js';
import { Sidebar } from './sidebar.js';

export class Chrome {
  readonly search: SearchBox;
  readonly sidebar: Sidebar;
  readonly #navbar: Navbar;
  readonly #tabs: SheetTabs;
  readonly #notice: HTMLElement;
  readonly #losses: HTMLElement;
  readonly #selected = make('span');
  readonly #place = make('span', { 'aria-live': 'polite' });

  constructor(private readonly session: Session) {
    const { local } = session;
    const { top, middle, main, status } = session.core.frame;
    this.search = new SearchBox(session);
    this.sidebar = new Sidebar(session);
    this.#navbar = new Navbar(session, this.search, this.sidebar);
    this.#tabs = new SheetTabs(session);
    this.#notice = make(
      'div',
      { class: 'dm-notice dm-chrome', role: 'note' },
      make('span', {}, local.REDACTION_NOTICE),
      button({}, () => saveMarks(session), local.SAVE_MARKS),
    );
    this.#losses = button({ class: 'dm-losses' }, () => showProperties(session), local.INCOMPLETE);
    top.replaceChildren(this.#navbar.element);
    middle.prepend(this.sidebar.element);
    // Below the document, so that its coming moves nothing under the pointer.
    main.append(this.#tabs.element, this.#notice);
    status.facts.replaceChildren(this.#losses, this.#selected, this.#place);
  }

  get isShown(): boolean {
    return !this.session.core.frame.top.hidden;
  }

  update(): void {
    const { options, contents, core, marks, selection, local } = this.session;
    const { root, top, status, toolbars } = core.frame;
    const isUsual = options.toolbar ?? contents.head.hasToolbar;
    top.hidden = !(toolbars.usualShown.top ?? isUsual);
    status.element.hidden = !(toolbars.usualShown.bottom ?? isUsual);
    root.classList.toggle('dm-no-chrome', options.nochrome);
    root.classList.toggle('dm-still', options.disableAnimation);
    Object.assign(root.dataset, { mode: selection.mode, tool: core.automatic.type || '' });
    this.#notice.hidden = !marks.all.some(({ kind }) => kind === 'redaction') && core.automatic.type !== 'redaction';
    this.#losses.hidden = contents.notices.length === 0;
    const { range } = selection;
    setText(
      this.#selected,
      range?.type === 'text' && range.accend > range.acc ? filled(local.SELECTED, range.acc, range.accend) : '',
    );
    setText(
      this.#place,
      [this.#placeText(), !contents.isWhole && local.PLEASE_WAIT_CONVERTING].filter(Boolean).join(' · '),
    );
    for (const part of [this.#navbar, this.#tabs, this.sidebar]) part.update();
  }

  destroy(): void {
    const { top, status } = this.session.core.frame;
    for (const element of [top, status.facts]) element.replaceChildren();
    for (const element of [this.sidebar.element, this.#tabs.element, this.#notice]) element.remove();
  }

  #placeText(): string {
    const { contents, page, local } = this.session;
    const { kind, grid } = contents.pages[page] ?? {};
    if (grid) return filled(local.ROWS, grid.rows.count);
    if (kind === 'tree') return filled(local.ENTRIES, contents.entriesOf(page).at(-1)?.rows?.[1] ?? 0);
    return contents.pages.length > 1
      ? filled(local.PAGE_OF, `${page + 1}`, `${contents.pages.length}`)
      : contents.head.format.name;
  }
}
