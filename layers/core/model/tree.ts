import type { Block, Comment, Picture, Run } from './document.js';

/** The blocks directly inside `block`. */
function childBlocks(block: Block): Block[] {
  if (block.type === 'list') return block.items.flatMap((item) => item.blocks);
  if (block.type === 'table') return block.rows.flatMap((row) => row.cells.flatMap((cell) => cell.blocks));
  return 'blocks' in block ? block.blocks : [];
}

/** Calls `visit` on each block at any depth, in reading order. */
export function visitBlocks(blocks: Block[], visit: (block: Block) => void): void {
  for (const block of blocks) {
    visit(block);
    visitBlocks(childBlocks(block), visit);
  }
}

export function picturesIn(blocks: Block[]): Picture[] {
  const pictures: Picture[] = [];
  visitBlocks(blocks, (block) => {
    if (block.type === 'image') pictures.push(block.picture);
    if ('runs' in block) for (const run of block.runs) if (run.picture) pictures.push(run.picture);
  });
  return pictures;
}

export function textOf(runs: Run[]): string {
  return runs.map((run) => run.text).join('');
}

export function runsIn(blocks: Block[]): Run[] {
  const runs: Run[] = [];
  visitBlocks(blocks, (block) => {
    if ('runs' in block) for (const run of block.runs) runs.push(run);
  });
  return runs;
}

/** What opens a comment: "[B2] Legal:", or as much of that as is known. */
export function commentLabel({ author, cell }: Comment): string | undefined {
  return [cell && `[${cell}]`, author && `${author}:`].filter(Boolean).join(' ') || undefined;
}

/** Marks all their text as hidden. */
export function hiddenBlocks(blocks: Block[]): Block[] {
  for (const run of runsIn(blocks)) run.style = { ...run.style, hidden: true };
  return blocks;
}
