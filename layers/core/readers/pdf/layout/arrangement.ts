// The second pass over a page, which knows the pages around it: what each unit is, and in which order they are read.

import type { Settings } from '../../../model/options.js';
import { withFootnotes } from './footnotes.js';
import { holdsCentre, type Rect, widthOf } from './geometry.js';
import { withListings } from './listings.js';
import { inReadingOrder } from './order.js';
import { giveRoles, isCaption } from './roles.js';
import { areRightToLeft } from './scripts.js';
import type { SegmentedPage } from './segments.js';
import { styleKey, type Typography } from './typography.js';
import { firstLine, isText, linesIn, type Role, type Unit } from './units.js';

export interface ArrangedPage {
  /** Headers, the body, footnotes and footers. */
  units: Unit[];
  isRightToLeft: boolean;
}

export function arrangePage(
  page: SegmentedPage,
  typography: Typography,
  { order, rotatedText }: Settings['pdf'],
): ArrangedPage {
  const isRightToLeft =
    order === 'auto' ? areRightToLeft([...page.ordered, ...page.loose].flatMap(linesIn)) : order === 'rtl';
  const sorted = (units: Unit[]) => inReadingOrder(units, isRightToLeft, { readsDown, paintedAt });
  const withNotes = (units: Unit[]) =>
    order === 'raw' ? units : withFootnotes(units, page.bounds, typography.bodySize);
  const [ordered, loose] = [withNotes(page.ordered), withNotes(page.loose)];

  const has = (role: Role) => (unit: Unit) => isText(unit) && unit.role === role;
  const isAside = (unit: Unit) => has('header')(unit) || has('footer')(unit) || has('footnote')(unit);
  const [given, free] = [ordered.filter((unit) => !isAside(unit)), loose.filter((unit) => !isAside(unit))];
  // Turned text and a picture behind the text would block every cut.
  const isOverlay = (unit: Unit) =>
    isText(unit)
      ? unit.isTurned
      : unit.kind === 'picture' && free.some((other) => other.kind !== 'picture' && holdsCentre(unit, other));
  const flow = given.length > 0 ? given : sorted(free.filter((unit) => !isOverlay(unit)));
  const extras = given.length > 0 ? free : free.filter(isOverlay);
  const atEnd = rotatedText === 'page-end' ? extras.filter((unit) => isText(unit) && unit.isTurned) : [];
  for (const unit of extras) if (!atEnd.includes(unit)) flow.splice(placeAmong(flow, unit), 0, unit);
  const body = withListings(flow, typography).map((unit) =>
    unit.kind === 'figure'
      ? { ...unit, texts: inReadingOrder(unit.texts, isRightToLeft, { readsDown: () => false }) }
      : unit,
  );
  giveRoles(body, typography);

  const aside = (role: Role) => sorted([...ordered, ...loose].filter(has(role)));
  const units = [...aside('header'), ...body, ...aside('footnote'), ...aside('footer'), ...atEnd];
  return { units, isRightToLeft };
}

const paintedAt = (unit: Unit) => linesIn(unit)[0]?.first;

function readsDown(columns: Unit[][]): boolean {
  const isProse = (unit: Unit) =>
    !isText(unit) || (unit.lines.length > 1 && widthOf(unit) > 6 * firstLine(unit).size && !isCaption(unit));
  if (columns.filter((column) => column.some(isProse)).length > 1) return true;
  // Or each has a head of its own, all in one type that the rest does not have.
  const styles = columns.map((column) =>
    column.toSorted((a, b) => a.top - b.top).map((unit) => isText(unit) && styleKey(firstLine(unit))),
  );
  return styles.every(
    ([head, ...rest]) => head === styles[0]?.[0] && [1, 2].includes(rest.length) && !rest.includes(head ?? false),
  );
}

/** Before the first unit that lies lower, and not to its left. A stamp in the left margin comes before all. */
function placeAmong(flow: Unit[], unit: Rect): number {
  if (flow.every(({ left }) => left > unit.right)) return 0;
  const index = flow.findIndex((other) => other.bottom > unit.top && other.right > unit.left);
  return index < 0 ? flow.length : index;
}
