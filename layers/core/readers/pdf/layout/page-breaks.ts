// Bringing together the parts of a paragraph or table that a page break has parted.
import type { Block, Section } from '../../../model/document.js';
import type { Hyphenation } from './hyphens.js';
import { joinAtSeam, type Made } from './seams.js';
import { firstLine, isText } from './units.js';

export interface Finished {
  section: Section;
  /** Running heads. */
  before: Block[];
  body: Made[];
  /** Footnotes, running feet, form values and comments. */
  after: Block[];
}

export function joinPages(previous: Finished, page: Finished, hyphenation: Hyphenation): void {
  const joins = (upper: number, lower: number) => {
    const [last, first] = [previous.body[upper], page.body[lower]];
    return last !== undefined && first !== undefined && joinAtSeam(last, first, hyphenation, true);
  };
  if (joins(previous.body.length - 1, 0)) {
    makeWay(previous, page);
    return;
  }
  const [upper, lower] = [previous.body.findLastIndex(isInFlow), page.body.findIndex(isInFlow)];
  const rest = page.body[lower]?.unit;
  if (!isText(rest) || !/^\p{Ll}/u.test(firstLine(rest).text) || !joins(upper, lower)) return;
  // A figure or table has floated into the middle of a sentence.
  previous.after.unshift(...previous.body.splice(upper + 1).map(({ block }) => block));
  const end = page.body.findIndex(({ block }, index) => index > lower && !block.continues);
  page.body.unshift(...page.body.splice(lower, (end < 0 ? page.body.length : end) - lower));
  makeWay(previous, page);
}

function isInFlow({ block, unit }: Made): boolean {
  return block.type === 'list' || (isText(unit) && !unit.isTurned && unit.role !== 'caption' && unit.role !== 'code');
}

/**
 * Nothing may come between the two parts. Notes and running heads go before the first part and after the second, or,
 * where that fills its page, wait for its end.
 */
function makeWay(previous: Finished, page: Finished): void {
  const start = previous.body.findLastIndex(({ block }) => !block.continues);
  const asMade = (blocks: Block[]) => blocks.map((block) => ({ block }));
  if (start >= 0) previous.body.splice(start, 0, ...asMade(previous.after.splice(0)));
  const waiting = [...previous.after.splice(0), ...page.before.splice(0)];
  const end = page.body.findIndex(({ block }) => !block.continues);
  if (end < 0) page.after = waiting.concat(page.after);
  else page.body = [...page.body.slice(0, end), ...asMade(waiting), ...page.body.slice(end)];
}
