import type { Block, Heading, List, Paragraph } from '../../model/document.js';
import { commentLabel } from '../../model/tree.js';
import { anchorsHtml, bookmarksHtml } from './anchors.js';
import { blockLook, type Css, cssText, type Surround } from './look.js';
import { type Attributes, element, escapeHtml, startTag } from './markup.js';
import { codeHtml, pictureHtml, placed, runsHtml } from './runs.js';
import { columnsHtml, rowsHtml } from './tables.js';

export const DEEPEST_HEADING = 6;

/** A paragraph or table may go on in the next piece, so its end tag is the caller's to write. */
export interface Fragment {
  start: string;
  content: string;
  end: string;
}

export function blockFragment(block: Block, surround: Surround): Fragment {
  const anchors = anchorsHtml(block.anchors) + bookmarksHtml(block.bookmarks);
  const fragment = (name: string, attributes: Attributes, content: string, opening = ''): Fragment => ({
    start: anchors + startTag(name, attributes) + opening,
    content,
    end: `</${name}>`,
  });
  switch (block.type) {
    case 'heading': {
      const { attributes, html } = lineOf(block, surround, true);
      const label = block.label ? `${labelHtml(block.label, block.start, surround)} ` : '';
      return fragment(`h${Math.min(block.level, DEEPEST_HEADING)}`, attributes, label + html);
    }
    case 'paragraph': {
      const { attributes, html } = lineOf(block, surround);
      return fragment('p', { class: block.role, ...attributes }, html);
    }
    case 'list': {
      const [tag, items] = [block.ordered ? 'ol' : 'ul', itemsHtml(block, surround)];
      return block.role === 'contents' ? fragment('nav', {}, element(tag, {}, items)) : fragment(tag, {}, items);
    }
    case 'table': {
      const rows = rowsHtml(block, surround, (tag, attributes, cell, inner, css) =>
        holder(tag, attributes, cell.blocks, inner, css),
      );
      return fragment('table', {}, rows, columnsHtml(block, surround));
    }
    case 'image':
      return fragment(
        'figure',
        { style: cssText({ 'text-align': surround.ground && block.align }) },
        pictureHtml(block.picture),
      );
    case 'code':
      return fragment(
        'pre',
        {},
        element('code', { class: block.language && `language-${block.language}` }, codeHtml(block.runs, surround)),
      );
    case 'quote':
      return fragment('blockquote', {}, blocksHtml(block.blocks, surround));
    case 'rule':
      return { start: anchors, content: '<hr>', end: '' };
    case 'note':
      return fragment(
        'aside',
        { class: block.kind === 'speaker' ? 'note speaker' : 'note', id: `note-${block.id}` },
        labelled(block.label && `[${block.label}]`, block.start, block.blocks, surround),
      );
    case 'comment':
      return fragment(
        'aside',
        { class: 'comment', title: block.date },
        labelled(commentLabel(block), block.start, block.blocks, surround),
      );
    case 'header':
    case 'footer':
      return fragment(block.type, {}, blocksHtml(block.blocks, surround));
  }
}

export function blocksHtml(blocks: Block[], surround: Surround): string {
  return blocks
    .map((block) => blockFragment(block, surround))
    .map(({ start, content, end }) => start + content + end)
    .join('');
}

/** `isBold` says that browsers make the element bold. Where the document gives its own look, the runs decide. */
function lineOf(block: Heading | Paragraph, outer: Surround, isBold = false, more: Css = {}) {
  const { css, surround } = blockLook(block, outer);
  const weight = isBold && outer.ground && block.runs.some(({ style }) => style?.size) && 'normal';
  const style = cssText({ ...more, ...css, background: css.background ?? more.background, 'font-weight': weight });
  return { attributes: { dir: block.direction, style }, html: runsHtml(block.runs, surround) };
}

/** An element around blocks. A lone paragraph needs none of its own. */
function holder(tag: string, attributes: Attributes, blocks: Block[], surround: Surround, css: Css = {}): string {
  const [only] = blocks;
  if (blocks.length !== 1 || only?.type !== 'paragraph' || only.anchors || only.bookmarks) {
    return element(tag, { ...attributes, style: cssText(css) }, blocksHtml(blocks, surround));
  }
  const line = lineOf(only, surround, tag === 'th', css);
  return element(tag, { ...attributes, ...line.attributes }, line.html);
}

/** A label looks like the text that it stands before. */
function labelCss([first]: Block[], surround: Surround): Css {
  return (first?.type === 'paragraph' && blockLook(first, surround).surround.inherited) || {};
}

function labelHtml(label: string, start: number | undefined, surround: Surround): string {
  return placed(escapeHtml(label), start === undefined ? {} : { start, end: start + label.length }, surround);
}

function labelled(label: string | undefined, start: number | undefined, blocks: Block[], surround: Surround): string {
  const style = cssText(labelCss(blocks, surround));
  const mark = label ? `${element('span', { class: 'label', style }, labelHtml(label, start, surround))} ` : '';
  return mark + element('div', {}, blocksHtml(blocks, surround));
}

/** Where the browser's own marker would differ from the document's label, the label is written out. */
function itemsHtml({ ordered, items }: List, surround: Surround): string {
  return items
    .map(({ label, blocks }) => {
      const number = ordered ? /^(0|[1-9]\d{0,8})\.$/.exec(label)?.[1] : undefined;
      if (number || (!ordered && label === '•'))
        return `\n${holder('li', { value: number }, blocks, surround, { ...labelCss(blocks, surround), color: false })}`;
      // In the text, one space or line break follows it.
      const start = blocks[0]?.start && blocks[0].start - label.length - 1;
      return `\n${element('li', { class: 'labelled' }, labelled(label, start, blocks, surround))}`;
    })
    .join('');
}
