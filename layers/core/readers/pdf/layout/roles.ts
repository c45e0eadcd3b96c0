// What each text of a page's body is: a caption, a heading or an item of a list.
import { overlapAcross } from './geometry.js';
import { stretches } from './grouping.js';
import { isHeading } from './headings.js';
import { CAPTION } from './labels.js';
import { hasNumberAtMargin, startsItem } from './paragraphs.js';
import { isMostlyRightToLeft } from './scripts.js';
import type { Typography } from './typography.js';
import { firstLine, isText, type TextUnit, type Unit } from './units.js';

export function giveRoles(body: Unit[], typography: Typography): void {
  for (const unit of body) if (isText(unit) && !unit.role && isCaption(unit)) unit.role = 'caption';
  const texts = body.filter(isText);
  // Where tags name headings, what they do not name is none.
  const hasTaggedHeadings = texts.some(({ role }) => role === 'heading');
  // In a table of contents, the parts' titles head nothing.
  const entries = texts.filter(({ lines }) => lines.some(hasNumberAtMargin));
  const end = entries.length > Math.max(3, 0.4 * texts.length) ? body.indexOf(entries[0] as Unit) : body.length;
  body.forEach((unit, index) => {
    if (!isText(unit) || unit.role) return;
    const canHead = !hasTaggedHeadings && index < end;
    if (canHead && isHeading(unit, body[index - 1], body[index + 1], typography)) unit.role = 'heading';
    else if (startsItem(firstLine(unit))) unit.role = 'item';
  });
  // A smaller line right over the page's title is a kicker.
  const [kicker, title] = texts;
  if (kicker?.role === 'heading' && title?.role === 'heading' && kicker.level === undefined) {
    const [small, large] = [firstLine(kicker), firstLine(title)];
    if (large.size > 1.25 * small.size && title.top - kicker.bottom < 2 * large.size && !/^\d/.test(small.text))
      kicker.role = undefined;
  }
  for (const list of stretches(
    body,
    (unit, previous) => isText(unit) && isText(previous) && unit.role === 'item' && previous.role === 'item',
  ))
    setLevels(list.filter(isText));
}

/** "Table 2 shows" begins a sentence, and "Table 2. Yields" a caption. */
export function isCaption(unit: TextUnit): boolean {
  const { text } = firstLine(unit);
  const [label] = CAPTION.exec(text) ?? [];
  return label !== undefined && !/^,? \p{Ll}/u.test(text.slice(label.length));
}

/** By how far each label is set in. A list that goes on in another column starts from the level that it had. */
function setLevels(items: TextUnit[]): void {
  let indents: number[] = [];
  items.forEach((item, index) => {
    const previous = items[index - 1];
    if (item.role !== 'item' || item.level !== undefined) return;
    const { left, right, size, text } = firstLine(item);
    const start = isMostlyRightToLeft(text) ? -right : left;
    if (previous && overlapAcross(previous, item) < 0 && item.top < previous.top) indents = [];
    indents = indents.filter((indent) => indent < start - 0.8 * size);
    item.level = indents.push(start) - 1;
  });
}
