import type { Block } from '../../model/document.js';
import { bookmarksHtml } from './anchors.js';
import { blockFragment } from './blocks.js';
import { PAGE } from './look.js';

/** Writes blocks in turn. Each end tag is held back, since the next piece may go on with the same block. */
export class BlockStream {
  #end = '';

  /** `before` gives markup to put before a block. */
  add(blocks: Block[], before?: (block: Block) => string): string {
    let html = '';
    for (const block of blocks) {
      const { start, content, end } = blockFragment(block, PAGE);
      html +=
        block.continues && end === this.#end
          ? bookmarksHtml(block.bookmarks) + content
          : `${this.#end}\n${before?.(block) ?? ''}${start}${content}`;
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
