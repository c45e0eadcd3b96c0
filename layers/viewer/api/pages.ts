import type { Core } from '../core.js';
import { closest } from '../dom.js';
import type { Session } from '../session.js';
import { scrollToShow } from '../stages/stage.js';
import { pageName, type RangeLike, rangeFrom } from './arguments.js';

export function pagesApi(core: Core) {
  const current = (): number => core.session?.page ?? 0;
  const after = (move: (session: Session) => unknown) => {
    if (core.session) move(core.session);
    return current();
  };
  return {
    ...core.events.pages.listening,
    current,
    count: (): number => core.session?.contents.pages.length ?? 0,
    pageName: (index = current()): string | undefined => core.session && pageName(core.session, index),
    /** Gives the current page afterwards. */
    moveto: (destination: number | Node | RangeLike): number =>
      after((session) => {
        if (typeof destination === 'number') return session.goTo(destination);
        const page = destination instanceof HTMLElement && destination.dataset.page;
        if (page) return session.goTo(Number(page));
        const range = rangeFrom(destination instanceof Node ? around(destination) : destination, session);
        if (range) return session.reveal(range);
        // A picture, or an anchor, has no text.
        const element = destination instanceof Node && closest(destination, '.dm-stage *');
        if (element) scrollToShow(session.stage.scroller, element.getBoundingClientRect());
        return session.scrolled();
      }),
    movetoNext: (): number => after((session) => session.turn(1)),
    movetoPrev: (): number => after((session) => session.turn(-1)),
    info(index = current()) {
      const { contents } = core.session ?? {};
      const page = contents?.pages[index];
      if (!contents || !page) return undefined;
      const { width, height, type, start: acc, hasNotes = false, hidden = false } = page;
      // As in the manifest, the pages' ranges tile the text.
      return {
        width,
        height,
        type,
        acc,
        accend: contents.pages[index + 1]?.start ?? contents.parts.length,
        hidden,
        ...(type === 'slide' && { notes: hasNotes }),
      };
    },
  };
}

function around(node: Node): Range {
  const range = new Range();
  range.selectNodeContents(node);
  return range;
}
