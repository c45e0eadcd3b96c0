import type { Block } from '../../model/document.js';
import type { Size } from '../../model/pages.js';
import { blocksHtml } from './blocks.js';
import { cssText, PAGE } from './look.js';
import { element } from './markup.js';

/** A slide's shapes at their places. */
export function placedBlocksHtml(blocks: Block[], size: Size, before: (block: Block) => string): string {
  const shapes = new Map<string, Block[]>();
  for (const block of blocks) {
    const { x = 0, y = 0, width = 0, height = 0 } = block.box ?? {};
    // The blocks of one shape have the same box.
    const css = `left:${x}pt;top:${y}pt;width:${width}pt;height:${height}pt`;
    if (!shapes.get(css)?.push(block)) shapes.set(css, [block]);
  }
  const html = [...shapes].map(([style, own]) => {
    const kind = own.every(({ type }) => type === 'image') ? 'ground' : own[0]?.type === 'heading' && 'title';
    const content = own.map((block) => before(block) + blocksHtml([block], PAGE)).join('\n');
    return `\n${element('div', { class: kind, style }, content)}`;
  });
  const style = cssText({ width: `${size.width}pt`, height: `${size.height}pt` });
  return `\n${element('div', { class: 'shapes', style }, html.join(''))}`;
}
