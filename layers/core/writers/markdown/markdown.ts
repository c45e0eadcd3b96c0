import type { Block } from '../../model/document.js';
import { textOf, visitBlocks } from '../../model/tree.js';
import type { Writer } from '../writers.js';
import { BLANK_LINE, blockMarkdown, HARD_BREAK, separatorBetween } from './blocks.js';
import { pipeColumns, pipeRows } from './tables.js';

export const write: Writer = (_document, createFile) => {
  const file = createFile('document.md', 'text/markdown');
  const linked = new Set<string>();
  let previous: Block | undefined;
  /** Of the pipe table that was written last, which the next piece may add rows to. */
  let openColumns = 0;

  const next = (block: Block): string => {
    if (block.type === 'table') {
      const columns = pipeColumns(block);
      if (block.continues && columns > 0 && columns <= openColumns)
        return `\n${pipeRows(block.rows, openColumns).join('\n')}`;
      openColumns = columns;
    }
    const markdown = blockMarkdown(block, linked);
    if (!markdown) return '';
    const separator =
      previous && block.continues && block.type === 'paragraph'
        ? seam(textOf(block.runs))
        : separatorBetween(previous, block);
    previous = block;
    return separator + markdown;
  };

  return {
    section({ type, hidden, continues, blocks }) {
      visitBlocks(blocks, (block) => {
        if ('runs' in block) for (const { link } of block.runs) if (link?.startsWith('#')) linked.add(link.slice(1));
      });
      // A slide need not have a title to set it apart.
      const rule = type === 'slide' && previous && blocks.length > 0 ? next({ type: 'rule' }) : '';
      const remark =
        hidden && !continues && blocks.length > 0 ? `${previous ? BLANK_LINE : ''}<!-- hidden ${type} -->` : '';
      if (remark) previous = { type: 'rule' };
      return file.write(rule + remark + blocks.map(next).join(''));
    },
    end: () => file.write(previous ? '\n' : ''),
  };
};

/** What joins the two parts of a paragraph. A long text is cut before white space, where it has any. */
function seam(secondPart: string): string {
  if (/^\n\s*\n/.test(secondPart)) return BLANK_LINE;
  if (secondPart.startsWith('\n')) return HARD_BREAK;
  return /^\s/.test(secondPart) ? ' ' : '';
}
