// The marks as a list, which is how a keyboard or a screen reader comes to them.
import { button, make, roveFocus } from '../dom.js';
import { filled } from '../local.js';
import type { Mark } from '../marks/mark.js';
import type { Session } from '../session.js';
import { addressOf } from '../source/cells.js';
import { openMarks, saveMarks } from './mark-files.js';

const [LONGEST_QUOTE, MOST_LISTED] = [80, 2000];
const NAMES = { highlight: 'HIGHLIGHT', note: 'NOTE', redaction: 'REDACTION', stamp: 'STAMP' } as const;

export function marksPanel(session: Session, onChoose: () => void): HTMLElement {
  const { marks, local, tools } = session;
  const items = marks.ordered.slice(0, MOST_LISTED).map((mark, index) => {
    const go = () => {
      tools.show(mark);
      session.stage.scroller.focus({ preventScroll: true });
      onChoose();
    };
    const title = [local[NAMES[mark.kind]], placeOf(session, mark), mark.label].filter(Boolean).join(' · ');
    return make(
      'li',
      {},
      button(
        { tabindex: index === 0 ? 0 : -1 },
        go,
        make('small', {}, title),
        make('bdi', {}, mark.comment ?? quoteOf(session, mark)),
      ),
    );
  });
  const list = make('ul', { class: 'dm-list' }, ...items);
  roveFocus(list, 'button');
  const actions = make(
    'div',
    { class: 'dm-actions' },
    button({}, () => openMarks(session), local.OPEN_MARKS),
    button({ disabled: items.length === 0 }, () => saveMarks(session), local.SAVE_MARKS),
  );
  return make('div', {}, actions, items.length > 0 ? list : make('p', {}, local.NO_MARKS));
}

function placeOf({ contents, local }: Session, { range }: Mark): string {
  const page = contents.pageOf(range);
  const { name, number = page + 1, kind } = contents.pages[page] ?? {};
  if (kind === 'grid') return `${name ?? ''} ${range.type === 'cell' ? addressOf(range) : ''}`.trim();
  return contents.pages.length > 1 ? filled(local.PAGE_NAMED, number) : '';
}

function quoteOf({ contents }: Session, { kind, range }: Mark): string {
  return (
    (kind !== 'redaction' &&
      range.type === 'text' &&
      contents.parts.textAtHand(range.acc, Math.min(range.accend, range.acc + LONGEST_QUOTE))) ||
    ''
  );
}
