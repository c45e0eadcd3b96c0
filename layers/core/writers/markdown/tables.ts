import type { Block, Cell, Row, Run, Table } from '../../model/document.js';
import { blocksHtml } from '../html/blocks.js';
import { inlineLines, pictureMarkdown } from './inline.js';

/** Pipe tables have no spans, and hold nothing but text. */
function fitsPipes({ rows }: Table): boolean {
  const isSimple = (block: Block) => block.type === 'paragraph' || block.type === 'image' || block.type === 'heading';
  return rows.every(({ cells }) =>
    cells.every((cell) => !cell.rowSpan && !cell.columnSpan && cell.blocks.every(isSimple)),
  );
}

function widthOf({ rows }: Table): number {
  return rows.reduce((widest, { cells }) => Math.max(widest, (cells.at(-1)?.column ?? 0) + 1), 0);
}

/** The number of columns of a pipe table, or 0 for one that needs HTML. */
export function pipeColumns(table: Table): number {
  return fitsPipes(table) ? widthOf(table) : 0;
}

export function tableMarkdown(table: Table): string {
  const columns = pipeColumns(table);
  // A blank line would end the HTML block, and what followed would be read as Markdown.
  if (columns === 0) return blocksHtml([{ ...table, anchors: [] }]).replace(/\r|\n(?!<(tr|li)[ >])/g, '&#10;');
  const [first, ...rest] = table.rows;
  // The syntax needs a header. Where the table has none it stays empty, and no row is promoted.
  const hasHeader = first && (first.header || (rest.length > 0 && isAllBold(first)));
  const header = pipeRows([hasHeader ? first : { cells: [] }], columns);
  return [header, `|${' --- |'.repeat(columns)}`, pipeRows(hasHeader ? rest : table.rows, columns)]
    .filter(Boolean)
    .join('\n');
}

export function pipeRows(rows: Row[], columns: number): string {
  return rows
    .map(({ cells }) => {
      const texts = new Array<string>(columns).fill('');
      for (const cell of cells) texts[cell.column] = cellMarkdown(cell);
      return `| ${texts.join(' | ')} |`;
    })
    .join('\n');
}

function runsOf(block: Block): Run[] {
  if (block.type === 'heading' && block.label) return [{ text: `${block.label} ` }, ...block.runs];
  return 'runs' in block ? block.runs : [];
}

function cellMarkdown({ blocks }: Cell): string {
  return blocks
    .flatMap((block) => (block.type === 'image' ? pictureMarkdown(block.picture) : inlineLines(runsOf(block))))
    .filter(Boolean)
    .join('<br>')
    .replaceAll('|', '\\|');
}

function isAllBold({ cells }: Row): boolean {
  const runs = cells.flatMap(({ blocks }) => blocks.flatMap(runsOf)).filter(({ text }) => text.trim());
  return runs.length > 0 && runs.every(({ style }) => style?.bold);
}
