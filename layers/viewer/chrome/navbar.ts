// The default toolbar. On a narrow screen, its rarer tools are in a second row that a button opens.
import { make, roveFocus } from '../dom.js';
import type { AutoOptions, AutoType } from '../marks/mark.js';
import { linkToPlace } from '../places.js';
import type { Session } from '../session.js';
import { ZOOM_STEPS, type ZoomMode } from '../zoom.js';
import { iconButton, setState, setText } from './controls.js';
import { type IconName, icon } from './icons.js';
import { showProperties } from './properties.js';
import type { SearchBox } from './search-box.js';
import type { Sidebar } from './sidebar.js';

const percent = (zoom: number) => `${Math.round(zoom * 100)}%`;
const group = (kind: string, ...controls: (Node | false)[]) => make('div', { class: `dm-group ${kind}` }, ...controls);

export class Navbar {
  readonly element: HTMLElement;
  /** Each brings one control up to date. */
  readonly #updates: (() => void)[] = [];

  constructor(
    private readonly session: Session,
    search: SearchBox,
    sidebar: Sidebar,
  ) {
    const { local, contents, core, look, options } = session;
    const { name, parentUrl } = contents.head;
    const parent =
      parentUrl &&
      make(
        'a',
        {
          class: 'dm-tool',
          href: contents.files.addressOf(parentUrl),
          title: local.PARENT,
          'aria-label': local.PARENT,
        },
        icon('back'),
      );
    if (parent) parent.onclick = (event) => core.follow(parent.href, event);
    const pageOf = () => contents.pages[session.page];
    const changed = (change: () => unknown) => () => {
      change();
      session.refresh();
    };
    const showHidden = changed(() => Object.assign(look, { hidden: look.hidden === 'none' ? 'all' : 'none' }));
    const hasHidden = () =>
      Object.values(pageOf()?.grid ?? {}).some(({ sizes }) => sizes.some(([, size]: number[]) => Number(size) < 0));
    const showNotes = changed(() => Object.assign(options, { showSlideNotes: !options.showSlideNotes }));
    const more = iconButton('more', local.MORE, () =>
      setState(more, 'expanded', this.element.classList.toggle('dm-expanded')),
    );
    setState(more, 'expanded', false);

    this.element = make(
      'div',
      { class: 'dm-navbar', role: 'toolbar', 'aria-label': local.TOOLBAR },
      group(
        'dm-first',
        parent || false,
        this.#button('sidebar', local.SIDEBAR, () => sidebar.toggle(), { isOn: () => sidebar.isOpen }),
        make('bdi', { class: 'dm-title', title: name }, name),
      ),
      this.#pager(),
      group(
        'dm-rare',
        this.#button('minus', local.ZOOM_OUT, () => session.zoom.step(-1)),
        this.#zoomChoice(),
        this.#button('plus', local.ZOOM_IN, () => session.zoom.step(1)),
        this.#button('rotate', local.ROTATE, () => session.rotate(look.angle + 90), {
          isShown: () => session.features.rotate,
        }),
        this.#button('eye', local.SHOW_HIDDEN, showHidden, { isShown: hasHidden, isOn: () => look.hidden !== 'none' }),
        this.#button('notes', local.SHOW_NOTES, showNotes, {
          isShown: () => contents.pages.some(({ hasNotes, kind }) => hasNotes && kind === 'drawn'),
          isOn: () => options.showSlideNotes,
        }),
      ),
      group(
        'dm-rare dm-apart',
        this.#tool('highlight', local.HIGHLIGHT, 'selection', {}),
        this.#tool('note', local.NOTE, 'note', { comment: true, sticky: false }),
        this.#tool('redact', local.REDACT, 'redaction', {}),
      ),
      search.element,
      group(
        'dm-rare',
        this.#button('link', local.COPY_LINK, () => this.#copyLink()),
        this.#button('print', local.PRINT, () => session.print()),
        this.#button('info', local.PROPERTIES, () => showProperties(session)),
      ),
      group('dm-more', more),
    );
    roveFocus(this.element, '.dm-tool');
  }

  update(): void {
    for (const update of this.#updates) update();
  }

  #button(
    name: IconName,
    label: string,
    onClick: () => void,
    { isShown, isOn }: { isShown?: () => boolean; isOn?: () => boolean } = {},
  ): HTMLElement {
    const element = iconButton(name, label, onClick);
    this.#updates.push(() => {
      if (isShown) element.hidden = !isShown();
      if (isOn) setState(element, 'pressed', isOn());
    });
    return element;
  }

  /** It marks what is selected or, if nothing is, all that will be. */
  #tool(name: IconName, label: string, type: AutoType, options: AutoOptions): HTMLElement {
    const { core, selection, tools } = this.session;
    const use = () => {
      if (core.automatic.type === type) core.setAutomatic(false);
      else if (!selection.range || selection.isMark || !tools.use(type, options, selection.range))
        core.setAutomatic(type, { sticky: true, ...options });
    };
    return this.#button(name, label, use, { isOn: () => core.automatic.type === type });
  }

  #pager(): HTMLElement {
    const { session } = this;
    const { local, contents } = session;
    const number = make('input', { class: 'dm-page-number', inputmode: 'numeric', 'aria-label': local.PAGE });
    const count = make('span', { class: 'dm-page-count' });
    number.onfocus = () => number.select();
    number.onchange = () => {
      if (Number(number.value) >= 1) session.goTo(Number(number.value) - 1);
      number.value = String(session.page + 1);
    };
    const [previous, next] = [
      iconButton('up', local.PAGE_UP, () => session.turn(-1)),
      iconButton('down', local.PAGE_DOWN, () => session.turn(1)),
    ];
    const pager = group('dm-pager', previous, next, number, count);
    let shown = -1;
    this.#updates.push(() => {
      const { page } = session;
      pager.hidden = contents.pages.length < 2 || contents.pages[page]?.kind === 'grid';
      if (page !== shown) number.value = String(page + 1);
      shown = page;
      setText(count, `/ ${contents.pages.length}`);
      previous.ariaDisabled = String(page === 0);
      next.ariaDisabled = String(page >= contents.pages.length - 1);
    });
    return pager;
  }

  #zoomChoice(): HTMLElement {
    const { local, zoom, look } = this.session;
    const now = make('option', { hidden: true, value: '' });
    const fits = [
      make('option', { value: 'pagewidth' }, local.FIT_WIDTH),
      make('option', { value: 'page' }, local.FIT_PAGE),
    ];
    const steps = ZOOM_STEPS.filter((step) => step * 4 === Math.round(step * 4)).map((step) =>
      make('option', { value: step }, percent(step)),
    );
    const choice = make('select', { 'aria-label': local.ZOOM }, now, ...fits, ...steps);
    choice.onchange = () => zoom.set(Number(choice.value) || (choice.value as ZoomMode));
    this.#updates.push(() => {
      setText(now, percent(look.zoom));
      for (const fit of fits) fit.hidden = !this.session.features.fitpage;
      choice.value = [...fits, ...steps].find(({ value }) => value === String(zoom.wish))?.value ?? '';
    });
    return choice;
  }

  /** Where the clipboard is closed to scripts, the link is shown. */
  async #copyLink(): Promise<void> {
    const { core, local } = this.session;
    const link = linkToPlace(this.session);
    try {
      await navigator.clipboard.writeText(link);
      core.frame.status.message = local.LINK_COPIED;
    } catch {
      core.frame.messages.show(link, { canClose: true });
    }
  }
}
