import type { Block } from '../../model/document.js';
import { blockFragment } from './blocks.js';
import { PAGE } from './look.js';

/** Writes blocks in turn. Each end tag is held back, since the next piece may go on with the same block. */
export class BlockStream {
  #end = '';

  add(blocks: Block[]): string {
    let html = '';
    for (const block of blocks) {
      const { start, content, end } = blockFragment(block, PAGE);
      html += block.continues && end === this.#end ? content : `${this.#end}\n${start}${content}`;
      this.#end = end;
    }
    return html;
  }

  close(): string {
    const end = this.#end;
    this.#end = '';
    return end;
  }
}
