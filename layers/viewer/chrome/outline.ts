import { button, make, roveFocus } from '../dom.js';
import { textRange } from '../ranges.js';
import type { Session } from '../session.js';

export function outlinePanel(session: Session, onChoose: () => void): HTMLElement {
  const { outline } = session.contents;
  const bookmarks = outline.filter(({ isBookmark }) => isBookmark);
  const entries = bookmarks.length > 0 ? bookmarks : outline;
  const top = entries.reduce((least, { level }) => Math.min(least, level), Number.POSITIVE_INFINITY);
  const list = make('ul', { class: 'dm-list' });
  for (const [index, { level, title, target }] of entries.entries()) {
    const go = () => {
      if (typeof target === 'string') session.goToAnchor(target);
      else session.reveal(textRange(target, target + 1));
      onChoose();
    };
    const style = `padding-inline-start:${10 + 14 * Math.min(6, level - top)}px`;
    list.append(
      make(
        'li',
        { 'aria-level': level - top + 1 },
        button({ style, dir: 'auto', tabindex: index === 0 ? 0 : -1 }, go, title),
      ),
    );
  }
  roveFocus(list, 'button');
  return list;
}
