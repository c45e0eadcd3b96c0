import type { Block, Cell, Heading, List, Paragraph, Row } from '../../model/document.js';
import { textOf } from '../../model/tree.js';
import { anchorId } from '../links.js';
import { type Attributes, element, escapeHtml, startTag } from './markup.js';
import { pictureHtml, runsHtml } from './runs.js';

export const DEEPEST_HEADING = 6;

/** A paragraph or table may go on in the next piece, so its end tag is the caller's to write. */
export interface Fragment {
  start: string;
  content: string;
  end: string;
}

export function anchorsHtml(names: string[] = []): string {
  return names.map((name) => element('a', { id: anchorId(name) }, '')).join('');
}

export function blockFragment(block: Block): Fragment {
  const fragment = (name: string, attributes: Attributes, content: string): Fragment => ({
    start: anchorsHtml(block.anchors) + startTag(name, attributes),
    content,
    end: `</${name}>`,
  });
  switch (block.type) {
    case 'heading': {
      const label = block.label ? `${escapeHtml(block.label)} ` : '';
      return fragment(`h${Math.min(block.level, DEEPEST_HEADING)}`, look(block), label + runsHtml(block.runs));
    }
    case 'paragraph':
      return fragment('p', { class: block.role, ...look(block) }, runsHtml(block.runs));
    case 'list':
      return fragment(block.ordered ? 'ol' : 'ul', {}, itemsHtml(block));
    case 'table':
      return fragment('table', {}, rowsHtml(block.rows));
    case 'image':
      return fragment('figure', {}, pictureHtml(block.picture));
    case 'code':
      return fragment(
        'pre',
        {},
        element('code', { class: block.language && `language-${block.language}` }, escapeHtml(textOf(block.runs))),
      );
    case 'quote':
      return fragment('blockquote', {}, blocksHtml(block.blocks));
    case 'rule':
      return { start: anchorsHtml(block.anchors), content: '<hr>', end: '' };
    case 'note':
      return fragment(
        'aside',
        { class: 'note', id: `note-${block.id}` },
        labelled(block.label && `[${block.label}]`, block.blocks),
      );
    case 'comment':
      return fragment(
        'aside',
        { class: 'comment', title: block.date },
        labelled(block.author && `${block.author}:`, block.blocks),
      );
    case 'header':
    case 'footer':
      return fragment(block.type, {}, blocksHtml(block.blocks));
  }
}

export function blocksHtml(blocks: Block[]): string {
  return blocks
    .map(blockFragment)
    .map(({ start, content, end }) => start + content + end)
    .join('');
}

function look({ align, direction }: Heading | Paragraph): Attributes {
  return { dir: direction, style: align && `text-align:${align}` };
}

/** A lone plain paragraph needs no element of its own. */
function contentHtml(blocks: Block[]): string {
  const [only] = blocks;
  const isBare = blocks.length === 1 && only?.type === 'paragraph' && !only.align && !only.direction && !only.anchors;
  return isBare ? runsHtml(only.runs) : blocksHtml(blocks);
}

function labelled(label: string | undefined, blocks: Block[]): string {
  return (
    (label ? `${element('span', { class: 'label' }, escapeHtml(label))} ` : '') + element('div', {}, blocksHtml(blocks))
  );
}

/** Where the browser's own marker would differ from the document's label, the label is written out. */
function itemsHtml({ ordered, items }: List): string {
  return items
    .map(({ label, blocks }) => {
      const number = ordered ? /^(0|[1-9]\d{0,8})\.$/.exec(label)?.[1] : undefined;
      if (number || (!ordered && label === '•')) return `\n${element('li', { value: number }, contentHtml(blocks))}`;
      return `\n${element('li', { class: 'labelled' }, labelled(label, blocks))}`;
    })
    .join('');
}

function rowsHtml(rows: Row[]): string {
  /** For each column, the first row that no span from above covers. */
  const freeFrom: number[] = [];
  return rows
    .map(({ cells, header, hidden }) => {
      const tag = header ? 'th' : 'td';
      let column = 0;
      const cellHtml = (cell: Cell) => {
        let skipped = '';
        for (; column < cell.column; column++) if ((freeFrom[column] ?? 0) <= cell.row) skipped += element(tag, {}, '');
        for (; column < cell.column + (cell.columnSpan ?? 1); column++)
          freeFrom[column] = cell.row + (cell.rowSpan ?? 1);
        return skipped + element(tag, { rowspan: cell.rowSpan, colspan: cell.columnSpan }, contentHtml(cell.blocks));
      };
      return `\n${element('tr', { class: hidden && 'hidden' }, cells.map(cellHtml).join(''))}`;
    })
    .join('');
}
