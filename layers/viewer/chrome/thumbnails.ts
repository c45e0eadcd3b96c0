import { button, make, roveFocus } from '../dom.js';
import { filled } from '../local.js';
import type { Session } from '../session.js';
import { setState } from './controls.js';

/** The pages' own pictures, made small. Only those in sight are loaded. */
export class Thumbnails {
  readonly element = make('div', { class: 'dm-thumbnails' });
  readonly #inSight = new Set<HTMLElement>();
  readonly #observer: IntersectionObserver;
  #current: HTMLElement | undefined;

  constructor(
    private readonly session: Session,
    private readonly scroller: HTMLElement,
    private readonly onChoose: () => void,
  ) {
    const follow = (changes: IntersectionObserverEntry[]) => {
      for (const { target, isIntersecting } of changes) {
        this.#inSight[isIntersecting ? 'add' : 'delete'](target as HTMLElement);
        if (!isIntersecting) target.replaceChildren();
      }
      this.#draw();
    };
    this.#observer = new IntersectionObserver(follow, { root: scroller, rootMargin: '200px' });
    session.signal.addEventListener('abort', () => this.#observer.disconnect());
    roveFocus(this.element, 'button');
  }

  update(): void {
    const { session, element, scroller } = this;
    const { pages } = session.contents;
    for (let page = element.childElementCount; page < pages.length; page++) {
      const { width, height = 1, stretch = 1, number = page + 1 } = pages[page] ?? {};
      const frame = make('span', { 'data-page': page, style: `aspect-ratio:${width}/${height * stretch}` });
      const choose = () => {
        session.goTo(page);
        this.onChoose();
      };
      element.append(
        button({ tabindex: -1, 'aria-label': filled(session.local.PAGE_NAMED, number) }, choose, frame, String(number)),
      );
      this.#observer.observe(frame);
    }
    this.#draw();
    const current = element.children[session.page] as HTMLElement | undefined;
    if (!current || current === this.#current) return;
    for (const [one, isCurrent] of [
      [this.#current, false],
      [current, true],
    ] as const) {
      if (one) setState(Object.assign(one, { tabIndex: isCurrent ? 0 : -1 }), 'current', isCurrent);
    }
    this.#current = current;
    const top = current.offsetTop - scroller.scrollTop;
    if (top < 0 || top + current.offsetHeight > scroller.clientHeight)
      scroller.scrollTop = current.offsetTop - scroller.clientHeight / 3;
  }

  #draw(): void {
    const { pages, files } = this.session.contents;
    for (const frame of this.#inSight) {
      const picture = pages[Number(frame.dataset.page)]?.picture;
      if (picture && !frame.firstChild)
        frame.append(make('img', { src: files.pictureAt(picture), alt: '', decoding: 'async', draggable: 'false' }));
    }
  }
}
