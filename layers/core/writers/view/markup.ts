// Blocks as HTML whose text knows its offsets.
import type { Block, Paragraph, Run } from '../../model/document.js';
import { picturesIn, visitBlocks } from '../../model/tree.js';
import { POINTS_IN_A_PIXEL } from '../../model/units.js';
import { blockFragment } from '../html/blocks.js';
import { PAGE, type Surround } from '../html/look.js';
import { element } from '../html/markup.js';
import { runsHtml } from '../html/runs.js';

export const WITH_OFFSETS: Surround = { ...PAGE, withOffsets: true };

export function viewHtml(blocks: Block[]): string {
  return blocks
    .map((block) => {
      if (block.type === 'paragraph' && block.role === 'mail-headers') return headersHtml(block);
      const { start, content, end } = blockFragment(block, WITH_OFFSETS);
      const html = start + content + end;
      return block.continues ? element('div', { class: 'continues' }, html) : html;
    })
    .join('');
}

/** Each header is a name in bold, and then its value. Annotations may have cut either into several runs. */
function headersHtml({ runs }: Paragraph): string {
  const headers: { name: Run[]; value: Run[] }[] = [];
  for (const [index, run] of runs.entries()) {
    const last = headers.at(-1);
    if (!last || (run.style?.bold && runs[index - 1]?.text.endsWith('\n'))) headers.push({ name: [run], value: [] });
    else if (last.value.length === 0 && run.style?.bold && !last.name.at(-1)?.text.endsWith(':')) last.name.push(run);
    else last.value.push(run);
  }
  const rows = headers.map(({ name, value }) => {
    const shown = value.map((run, index) => (index === value.length - 1 ? { ...run, text: run.text.trimEnd() } : run));
    return element(
      'div',
      {},
      element('dt', {}, runsHtml(name, WITH_OFFSETS)) + element('dd', {}, runsHtml(shown, WITH_OFFSETS)),
    );
  });
  return element('dl', { class: 'mail-headers' }, rows.join(''));
}

const [LINE_PIXELS, CHARACTERS_IN_A_LINE, PICTURE_POINTS] = [22, 95, 150];

/** In pixels. It keeps the scroll bar about right until they are shown. */
export function guessedHeight(blocks: Block[], text: string): number {
  let lines = text.length / CHARACTERS_IN_A_LINE;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) lines += 0.6;
  visitBlocks(blocks, ({ type }) => void (type === 'heading' && lines++));
  const pictures = picturesIn(blocks).reduce((sum, { height = PICTURE_POINTS }) => sum + height / POINTS_IN_A_PIXEL, 0);
  return Math.ceil(Math.max(1, lines) * LINE_PIXELS + pictures);
}
