// How wide a table's columns are. Typst could measure them, but slowly, and it would let a wide table run off the page.
import type { Block, Table } from '../../model/document.js';
import { gridOf } from '../../model/grid.js';
import { visitBlocks } from '../../model/tree.js';
import type { Frame } from './frame.js';
import { LETTER_WIDTH, sizeOf } from './runs.js';

export const CELL_PADDING = 3.5;

const NARROWEST = 12;
/** A longer word is cut, and a longer line wrapped. */
const [WIDEST_WORD, WIDEST_LINE_OF_A_SHEET, LEAST_WRAPPED_IN_A_SHEET] = [130, 300, 100];
const SMALLEST_SCALE = 0.62;
const MEASURED_CHARACTERS = 400;

/** In points: the width below which words would be cut, and that at which nothing would wrap. */
export interface Need {
  least: number;
  wanted: number;
}

/** Columns that are set side by side. `first` is counted from 0. */
export interface Band {
  first: number;
  widths: number[];
}

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

function needOf(blocks: Block[], frame: Frame): Need {
  const need = { least: 0, wanted: 0 };
  const note = (least: number, wanted: number) =>
    Object.assign(need, { least: Math.max(need.least, least), wanted: Math.max(need.wanted, wanted) });
  visitBlocks(blocks, (block) => {
    if (block.type === 'image') note(Math.min(60, block.picture.width ?? 60), block.picture.width ?? 120);
    if (block.type === 'table' || block.type === 'list') note(60, frame.width);
    if (!('runs' in block)) return;
    let line = 0;
    for (const { text, style, picture } of block.runs) {
      const letter = LETTER_WIDTH * sizeOf(style, frame);
      line += picture ? (picture.width ?? 60) : 0;
      for (const [word] of text.slice(0, MEASURED_CHARACTERS).matchAll(/[\u2e80-\ud7af]|[^\s\u2e80-\ud7af]+|\s/g)) {
        const width = letter * (/[\u2e80-\ud7af]/.test(word) ? 1.7 : word.length);
        line = word === '\n' ? 0 : line + width * (word.length > 1 ? 1 : word === ' ' ? 0.5 : 1);
        note(width, line);
      }
      note(0, line);
    }
  });
  return need;
}

export function columnNeeds({ rows, columns = [] }: Table, frame: Frame): Need[] {
  const { placeOf } = gridOf(rows);
  const needs: Need[] = [];
  const given = new Map(columns.map(({ column, width }) => [column, width && width * frame.scale]));
  const widths = new Map<number, number | undefined>();
  const spanning: { own: Need; column: number; span: number }[] = [];
  for (const cell of rows.flatMap(({ cells }) => cells)) {
    const { column, columnSpan = 1 } = placeOf(cell);
    const own = needOf(cell.blocks, frame);
    while (needs.length <= column) needs.push({ least: 0, wanted: 0 });
    widths.set(column, given.get(cell.column));
    if (columnSpan > 1) spanning.push({ own, column, span: columnSpan });
    else
      needs[column] = {
        least: Math.max(own.least, needs[column]?.least ?? 0),
        wanted: Math.max(own.wanted, needs[column]?.wanted ?? 0),
      };
  }
  for (const { own, column, span } of spanning) {
    const covered = needs.slice(column, column + span);
    for (const key of ['least', 'wanted'] as const) {
      const lacking = Math.min(own[key], frame.width) - sum(covered.map((need) => need[key]));
      if (lacking > 0) for (const need of covered) need[key] += lacking / covered.length;
    }
  }
  return needs.map((need, column) => {
    const padded = (width: number) => Math.max(NARROWEST, width + 2 * CELL_PADDING + 1);
    const [word, line, set] = [padded(Math.min(need.least, WIDEST_WORD)), padded(need.wanted), widths.get(column)];
    if (frame.kind !== 'sheet') return { least: word, wanted: Math.max(word, set ?? line) };
    // A sheet lets long text run over into empty cells, which a table cannot.
    const least = Math.max(word, Math.min(line, LEAST_WRAPPED_IN_A_SHEET));
    return { least, wanted: Math.max(least, Math.min(Math.max(set ?? 0, line), WIDEST_LINE_OF_A_SHEET)) };
  });
}

export function leastWidth(needs: Need[]): number {
  return sum(needs.map(({ least }) => least));
}

/** Wraps the text, then makes the type smaller, and at last goes on with the further columns below. */
export function bandsOf(needs: Need[], room: number): { bands: Band[]; scale: number } {
  const scale = Math.min(1, Math.max(SMALLEST_SCALE, room / leastWidth(needs)));
  const bands: Band[] = [];
  for (let first = 0, end = 0; first < needs.length; first = end) {
    let used = 0;
    do used += (needs[end++] as Need).least * scale;
    while (end < needs.length && used + (needs[end] as Need).least * scale <= room + 0.01);
    const own = needs.slice(first, end);
    const spare = sum(own.map(({ least, wanted }) => (wanted - least) * scale));
    const share = Math.min(1, Math.max(0, room - used) / (spare || 1));
    bands.push({
      first,
      widths: own.map(({ least, wanted }) => Math.min(room, (least + (wanted - least) * share) * scale)),
    });
  }
  return { bands, scale };
}
