import type { Block, Cell, Row, Run, Table } from '../../model/document.js';
import { gridOf } from '../../model/grid.js';
import { blocksHtml } from '../html/blocks.js';
import { BARE } from '../html/look.js';
import { inlineLines, pictureMarkdown, withoutBold } from './inline.js';

/** Pipe tables have no spans, and hold nothing but text. */
function fitsPipes({ rows }: Table): boolean {
  const isSimple = (block: Block) => block.type === 'paragraph' || block.type === 'image' || block.type === 'heading';
  return rows.every(({ cells }) =>
    cells.every((cell) => !cell.rowSpan && !cell.columnSpan && cell.blocks.every(isSimple)),
  );
}

/** The number of columns of a pipe table, or 0 for one that needs HTML. */
export function pipeColumns(table: Table): number {
  return fitsPipes(table) ? gridOf(table.rows).width : 0;
}

function asHeader(row: Row): Row {
  const plain = (block: Block) => ('runs' in block ? { ...block, runs: withoutBold(block.runs) } : block);
  return { ...row, cells: row.cells.map((cell) => ({ ...cell, blocks: cell.blocks.map(plain) })) };
}

export function tableMarkdown(table: Table): string {
  const columns = pipeColumns(table);
  if (columns === 0) {
    const rows = table.rows.map((row) => (row.header ? asHeader(row) : row));
    // A blank line would end the HTML block, and what followed would be read as Markdown.
    return blocksHtml([{ ...table, rows, anchors: [] }], BARE).replace(/\r|\n(?!<(tr|li)[ >])/g, '&#10;');
  }
  const [first] = table.rows;
  // The syntax needs a header. Where the table has none it stays empty, and no row is promoted.
  const hasHeader = first && (first.header || (table.rows.length > 1 && isAllBold(first)));
  const lines = pipeRows(hasHeader ? table.rows.with(0, asHeader(first)) : table.rows, columns);
  const header = hasHeader ? lines.shift() : `|${'  |'.repeat(columns)}`;
  return [header, `|${' --- |'.repeat(columns)}`].concat(lines).join('\n');
}

export function pipeRows(rows: Row[], columns: number): string[] {
  const { placeOf } = gridOf(rows);
  return rows.map(({ cells }) => {
    const texts = new Array<string>(columns).fill('');
    for (const cell of cells) texts[placeOf(cell).column] = cellMarkdown(cell);
    return `| ${texts.join(' | ')} |`;
  });
}

function runsOf(block: Block): Run[] {
  if (block.type === 'heading' && block.label) return [{ text: `${block.label} ` }, ...block.runs];
  return 'runs' in block ? block.runs : [];
}

function cellMarkdown({ blocks }: Cell): string {
  let markdown = '';
  for (const block of blocks) {
    for (const line of block.type === 'image' ? [pictureMarkdown(block.picture)] : inlineLines(runsOf(block))) {
      if (line) markdown += markdown ? `<br>${line}` : line;
    }
  }
  return markdown.includes('|') ? markdown.replaceAll('|', '\\|') : markdown;
}

function isAllBold({ cells }: Row): boolean {
  const runs = cells.flatMap(({ blocks }) => blocks.flatMap(runsOf)).filter(({ text }) => text.trim());
  return runs.length > 0 && runs.every(({ style }) => style?.bold);
}
