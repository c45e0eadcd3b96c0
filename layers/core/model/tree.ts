import type { Block, Comment, Picture, Run } from './document.js';

/** Calls `visit` on each block at any depth, in reading order. */
export function visitBlocks(blocks: Block[], visit: (block: Block) => void): void {
  for (const block of blocks) {
    visit(block);
    if (block.type === 'list') for (const item of block.items) visitBlocks(item.blocks, visit);
    else if (block.type === 'table')
      for (const { cells } of block.rows) for (const cell of cells) visitBlocks(cell.blocks, visit);
    else if ('blocks' in block) visitBlocks(block.blocks, visit);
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
