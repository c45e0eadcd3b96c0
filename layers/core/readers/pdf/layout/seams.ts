// Paragraphs and tables that go on in the next column or on the next page.
import type { Block, Paragraph, Row, Table } from '../../../model/document.js';
import { runsIn, textOf } from '../../../model/tree.js';
import { widthOf } from './geometry.js';
import type { Hyphenation } from './hyphens.js';
import type { Line } from './lines.js';
import { lineEnd } from './runs.js';
import { ENDS_SENTENCE, RIGHT_TO_LEFT, UNSPACED } from './scripts.js';
import { columnCount, firstLine, isText, type TableUnit, type TextUnit, type Unit } from './units.js';

export interface Made {
  block: Block;
  unit?: Unit | undefined;
}

/** Makes `next` the rest of `previous`, if it is that. Tables are joined only across pages. */
export function joinAtSeam(previous: Made, next: Made, hyphenation: Hyphenation, isNewPage: boolean): boolean {
  const [{ block: before, unit: upper }, { block: after, unit: lower }] = [previous, next];
  if (before.type === 'table' && after.type === 'table' && upper?.kind === 'table' && lower?.kind === 'table') {
    return isNewPage && hasSameColumns(upper, lower) && joinTables(before, after);
  }
  if (before.type !== 'paragraph' || after.type !== 'paragraph' || !isText(upper) || !isText(lower)) return false;
  return (
    (isNewPage || lower.top < upper.bottom - firstLine(upper).size) &&
    runsOn(upper, lower) &&
    joinParagraphs(before, after, upper, lower, hyphenation)
  );
}

/** The first fills its last line and stops in mid-sentence, and the second goes on in the same type. */
function runsOn(upper: TextUnit, lower: TextUnit): boolean {
  const [last, first] = [upper.lines.at(-1) as Line, firstLine(lower)];
  if (
    upper.role ||
    lower.role ||
    upper.isTurned ||
    lower.isTurned ||
    Math.abs(last.size - first.size) > 0.3 ||
    ENDS_SENTENCE.test(last.text)
  )
    return false;
  const isFull =
    widthOf(last) > 0.8 * widthOf(upper.measure ?? upper) && (last.words.length > 3 || UNSPACED.test(last.text));
  const hasNoCase = UNSPACED.test(first.text) || RIGHT_TO_LEFT.test(first.text);
  return (
    isFull &&
    (/^\p{Ll}/u.test(first.text) ||
      ((hasNoCase || /(\p{Ll}|,)$/u.test(last.text)) &&
        upper.lines.length > 1 &&
        lower.lines.length > 1 &&
        last.face === first.face &&
        first.left < lower.left + 0.5 * first.size))
  );
}

function joinParagraphs(
  before: Paragraph,
  after: Paragraph,
  upper: TextUnit,
  lower: TextUnit,
  hyphenation: Hyphenation,
): boolean {
  const [end, start] = [before.runs.at(-1), after.runs[0]];
  if (!end || !start || end.note) return false;
  const joined = lineEnd(end.text, (upper.lines.at(-1) as Line).text, firstLine(lower).text, hyphenation);
  end.text = joined.trimEnd();
  if (joined.endsWith(' ')) after.runs.unshift({ text: ' ' });
  after.continues = true;
  return true;
}

function hasSameColumns(upper: TableUnit, lower: TableUnit): boolean {
  return columnCount(upper) === columnCount(lower) && Math.abs(widthOf(upper) - widthOf(lower)) < 0.15 * widthOf(upper);
}

const textOfRow = ({ cells }: Row) => cells.map(({ blocks }) => textOf(runsIn(blocks))).join('\t');

/** The headers of the tables that others continue, for a third page to compare with. */
const headers = new WeakMap<Table, string[]>();

/** A header that is only repeated is left out, and a first row that is no header is not marked as one. */
function joinTables(before: Table, after: Table): boolean {
  const header = headers.get(before) ?? before.rows.filter((row) => row.header).map(textOfRow);
  const isRepeated =
    header.length > 0 &&
    header.length < after.rows.length &&
    header.every((text, index) => textOfRow(after.rows[index] as Row) === text);
  const [first] = after.rows;
  const isBold =
    first &&
    runsIn(first.cells.flatMap(({ blocks }) => blocks)).every(({ style, text }) => style?.bold || !text.trim());
  if (!isRepeated && isBold) return false;
  const dropped = isRepeated ? header.length : 0;
  const shift = (before.rows.findLast(({ cells }) => cells.length > 0)?.cells[0]?.row ?? 0) + 1 - dropped;
  after.rows = after.rows
    .slice(dropped)
    .map(({ cells }) => ({ cells: cells.map((cell) => ({ ...cell, row: cell.row + shift })) }));
  after.continues = true;
  headers.set(after, header);
  return true;
}
