import type { Block, Comment, ListItem, Note, Picture, Run } from './document.js';
import { LETTERS, type LetteredText } from './letters.js';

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

/** A copy that can be changed. Styles are shared with the original, and each picture is what `pictureFor` gives. */
export function copyOfBlocks(blocks: Block[], pictureFor: (picture: Picture) => Picture): Block[] {
  const inner = <Holder extends { blocks: Block[] }>(holder: Holder) => ({
    ...holder,
    blocks: copyOfBlocks(holder.blocks, pictureFor),
  });
  const copyOfRun = (run: Run) => (run.picture ? { ...run, picture: pictureFor(run.picture) } : { ...run });
  return blocks.map((block): Block => {
    if ('runs' in block) return { ...block, runs: block.runs.map(copyOfRun) };
    if (block.type === 'list') return { ...block, items: block.items.map(inner) };
    if (block.type === 'table')
      return { ...block, rows: block.rows.map((row) => ({ ...row, cells: row.cells.map(inner) })) };
    if (block.type === 'image') return { ...block, picture: pictureFor(block.picture) };
    return 'blocks' in block ? inner(block) : { ...block };
  });
}

/** The blocks themselves if they have no picture, and else a copy with what `pictureFor` gives. */
export async function withPictures(
  blocks: Block[],
  pictureFor: (picture: Picture) => Promise<Picture>,
): Promise<Block[]> {
  const others = new Map<Picture, Picture>();
  for (const picture of new Set(picturesIn(blocks))) others.set(picture, await pictureFor(picture));
  return others.size > 0 ? copyOfBlocks(blocks, (own) => others.get(own) ?? own) : blocks;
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

/** The text of each block and label whose letters have their places. */
export function letteredTextsIn(blocks: Block[]): (LetteredText & { runs: Run[] })[] {
  const texts: (LetteredText & { runs: Run[] })[] = [];
  const add = (runs: Run[]) => {
    if (!runs.some((run) => run[LETTERS])) return;
    const letters = runs.flatMap((run) => Array.from({ length: run.text.length }, (_, index) => run[LETTERS]?.[index]));
    texts.push({ text: textOf(runs), letters, runs });
  };
  const addLabel = ({ label = '', blocks: own, [LETTERS]: letters }: ListItem | Note) =>
    add([{ text: label, style: (letters && runsIn(own)[0]?.style) ?? {}, [LETTERS]: letters }]);
  const visit = (block: Block): void => {
    if ('runs' in block) add(block.runs);
    if (block.type === 'note') addLabel(block);
    if (block.type === 'table')
      for (const { cells } of block.rows) for (const cell of cells) cell.blocks.forEach(visit);
    else if ('blocks' in block) block.blocks.forEach(visit);
    for (const item of block.type === 'list' ? block.items : []) {
      addLabel(item);
      item.blocks.forEach(visit);
    }
  };
  blocks.forEach(visit);
  return texts;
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
