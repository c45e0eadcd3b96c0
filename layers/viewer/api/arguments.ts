// Scripts leave out arguments in the middle of a call, so each is known by its type.
import type { Properties } from '../marks/mark.js';
import { checkedRange, type ViewRange } from '../ranges.js';
import type { Session } from '../session.js';
import { textRangeOf } from '../stages/offsets.js';

export type RangeLike = ViewRange | Range | Selection;

/** Nothing if it is no range, or one of the DOM that is not in the document's text. */
export function rangeFrom(given: unknown, session: Session | undefined): ViewRange | undefined {
  const dom = given instanceof Selection ? given.rangeCount > 0 && given.getRangeAt(0) : given;
  if (dom instanceof Range) return session && textRangeOf(dom, session.stage.element);
  return checkedRange(given);
}

function isRangeLike(given: unknown): boolean {
  const { type, acc, c1, left } = Object(given);
  const isOwn = ['text', 'cell', 'rect'].includes(type) && (acc ?? c1 ?? left) !== undefined;
  return isOwn || Array.isArray(given) || given instanceof Range || given instanceof Selection;
}

/** The last arguments of all that adds a mark. Any may be left out. */
export type MarkArguments = (RangeLike | RangeLike[] | Properties | string | undefined | null)[];

export function markArguments(given: MarkArguments, session: Session) {
  const range = given.find(isRangeLike);
  return {
    isList: Array.isArray(range),
    ranges: [range ?? session.selection.range].flat().flatMap((one) => rangeFrom(one, session) ?? []),
    properties: given.find((one) => typeof one === 'object' && one !== null && one !== range) as Properties | undefined,
    text: given.find((one) => typeof one === 'string'),
  };
}

/** `[page], x1, y1, [x2], [y2]`: the page is there if it is a name, or if the numbers are odd. Nothing for a name that no page has. */
export function placeArguments(given: (string | number | undefined | null)[], session: Session | undefined) {
  const values = given.slice(0, given.findLastIndex((value) => typeof value === 'number') + 1);
  const [first] = values;
  const hasPage = typeof first !== 'number' || values.length % 2 === 1;
  const [x1 = 0, y1 = 0, x2 = x1, y2 = y1] = values
    .slice(hasPage ? 1 : 0)
    .map((value) => (typeof value === 'number' ? value : undefined));
  const named =
    typeof first === 'string' && session?.contents.pages.findIndex((_, index) => pageName(session, index) === first);
  const page = named === false ? hasPage && first : named;
  return page === -1
    ? undefined
    : { page: typeof page === 'number' ? page : (session?.page ?? 0), from: { x: x1, y: y1 }, to: { x: x2, y: y2 } };
}

export function pageName({ contents, local }: Session, index: number): string | undefined {
  const page = contents.pages[index];
  return page && (page.name ?? local.PAGE_NAMED.replace('{}', String(page.number ?? index + 1)));
}
