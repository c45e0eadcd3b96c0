import type { Graphics } from '../../page-content.js';
import { around, heightOf, holdsCentre, overlapAcross, overlapDown, type Rect, touches, widthOf } from '../geometry.js';
import type { Line } from '../lines.js';
import { type TableUnit, textOfUnit } from '../units.js';
import { gridOf } from './grid.js';
import { headedTables } from './headed.js';
import { ruledAreas } from './ruled.js';
import { type Rulings, rulingsOf } from './rulings.js';
import { unruledAreas, withTightHeadersCut } from './unruled.js';

/** A page with more is a drawing. */
const MOST_RULINGS = 1500;
const TALLEST_HEADER = 50;

/** The tables among a page's lines, and the lines that are in none. */
export function findTables(lines: Line[], graphics: Graphics, figures: Rect[]): { tables: TableUnit[]; rest: Line[] } {
  const found = rulingsOf(graphics, lines);
  const rulings = found.across.length + found.down.length > MOST_RULINGS ? { across: [], down: [] } : found;
  const tables: TableUnit[] = [];
  let rest = lines;
  const take = (area: Rect, isRuled: boolean, borders = rulings) => {
    if (tables.some((table) => overlapAcross(table, area) > 2 && overlapDown(table, area) > 2)) return;
    const own = rest.filter((line) => holdsCentre(area, line));
    const table = own.length > 1 ? gridOf(area, own, borders) : undefined;
    const isInFigure = figures.some(
      (figure) => overlapAcross(figure, area) > 0 && overlapDown(figure, area) > -2 * (own[0]?.size ?? 0),
    );
    if (!table || !isSound(table, isInFigure) || (isInFigure && !isRuled)) return;
    // What lines up in type of a fixed width, in a text that is not, is a listing.
    if (
      !isRuled &&
      own.every(({ face }) => face.monospaced) &&
      lines.some(({ face, words }) => !face.monospaced && words.length > 6)
    )
      return;
    if (!isGrid(area, rulings) && isContents(table)) return;
    tables.push(table);
    rest = rest.filter((line) => !holdsCentre(area, line));
  };
  const ruled = ruledAreas(rulings, lines);
  const open = ruled.filter((area) => !isGrid(area, rulings));
  const aligned = open.length > 0 ? unruledAreas(lines) : [];
  for (const area of ruled) take(open.includes(area) ? withUnruledRows(area, aligned, ruled) : area, true);
  const headed = headedTables(rest);
  for (const table of headed) if (table.wraps) take(table.area, false, table.rulings);
  rest = withTightHeadersCut(rest);
  for (const area of unruledAreas(rest)) take(area, false);
  for (const table of headed) take(table.area, false, table.rulings);
  return { tables, rest };
}

function isGrid(area: Rect, { down }: Rulings): boolean {
  return (
    heightOf(area) > TALLEST_HEADER && down.some((rule) => touches(rule, area) && heightOf(rule) > 0.9 * heightOf(area))
  );
}

/** Only the header may be ruled or shaded, or all but the header. */
function withUnruledRows(area: Rect, aligned: Rect[], ruled: Rect[]): Rect {
  const more = aligned.find(
    (other) =>
      overlapDown(other, area) > 2 &&
      overlapAcross(other, area) > 0.95 * widthOf(other) &&
      widthOf(other) > 0.6 * widthOf(area) &&
      !ruled.some((third) => touches(third, other) && !touches(third, area)),
  );
  return more ? around([area, more]) : area;
}

/** The grid of a chart is mostly empty, and a box around text has one cell. */
function isSound({ cells }: TableUnit, isInFigure: boolean): boolean {
  const filled = cells.filter(({ lines }) => lines.length > 0);
  const count = (key: 'row' | 'column') => new Set(filled.map((cell) => cell[key])).size;
  const isHeaded = cells.filter(({ row, column }) => row === 0 && column > 0).every(({ lines }) => lines.length > 0);
  const share = filled.length / cells.length;
  const rowCount = (cells.at(-1)?.row ?? 0) + 1;
  if (cells.length === rowCount) return !isInFigure && rowCount > 2 && share > 0.7;
  // A form to fill in has only its header.
  if (isHeaded && !isInFigure && rowCount > 1 && count('row') === 1) return count('column') > 1;
  const least = isHeaded ? (isInFigure ? 0.4 : 0.1) : isInFigure ? 0.7 : 0.3;
  return count('row') > 1 && count('column') > 1 && filled.length > 2 && share > least;
}

/** Titles with rising page numbers, and no header, are a table of contents: a list, not data. */
function isContents({ cells }: TableUnit): boolean {
  const last = Math.max(...cells.map(({ column }) => column));
  const texts = cells.filter(({ column, lines }) => column === last && lines.length > 0).map(textOfUnit);
  const pages = texts.filter((text) => /^\d{1,4}$/.test(text)).map(Number);
  const isRising = pages.every((page, index) => page >= (pages[index - 1] ?? 0));
  const hasTitles =
    cells.filter((cell) => cell.column < last && /\p{L}{3}/u.test(textOfUnit(cell))).length >= pages.length;
  return (
    last <= 2 && pages.length > 2 && isRising && hasTitles && texts.every((text) => /^([\d ]+|[ivxlc]+)$/i.test(text))
  );
}
