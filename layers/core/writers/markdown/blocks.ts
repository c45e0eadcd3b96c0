import type { Block, Heading, List, Run } from '../../model/document.js';
import { commentLabel, textOf } from '../../model/tree.js';
import { anchorsHtml } from '../html/anchors.js';
import { DEEPEST_HEADING } from '../html/blocks.js';
import { escapeInline, escapeLineStart, fenceFor } from './escape.js';
import { inlineLines, pictureMarkdown, withoutBold } from './inline.js';
import { latexOf } from './latex.js';
import { tableMarkdown } from './tables.js';

export const HARD_BREAK = '  \n';
export const BLANK_LINE = '\n\n';

/** Without something between them, two lists in a row would be read as one, and renumbered. */
const LIST_DIVIDER = '\n\n<!-- -->\n\n';

export function separatorBetween(previous: Block | undefined, block: Block): string {
  if (!previous) return '';
  return previous.type === 'list' && block.type === 'list' && isNumbered(previous) === isNumbered(block)
    ? LIST_DIVIDER
    : BLANK_LINE;
}

/** `linked` are the anchors that some link points to. The others would only be clutter. */
export function blockMarkdown(block: Block, linked: ReadonlySet<string>): string {
  const anchors = anchorsHtml(block.anchors?.filter((name) => linked.has(name)));
  const markdown = bareMarkdown(block, linked);
  const isRest = block.continues && block.type === 'paragraph';
  return anchors && markdown ? anchors + (isRest ? '' : BLANK_LINE) + markdown : markdown;
}

function bareMarkdown(block: Block, linked: ReadonlySet<string>): string {
  switch (block.type) {
    case 'heading':
      return headingMarkdown(block);
    case 'paragraph':
      return paragraphMarkdown(block.runs);
    case 'list':
      return listMarkdown(block, linked);
    case 'table':
      return tableMarkdown(block);
    case 'image':
      return escapeLineStart(pictureMarkdown(block.picture));
    case 'code': {
      const code = textOf(block.runs)
        .replace(/\r\n?/g, '\n')
        .replace(block.continues ? /^\n/ : /^/, '');
      const fence = fenceFor(code, 3);
      return `${fence}${block.language?.replace(/[^\w+#-]/g, '') ?? ''}\n${code}\n${fence}`;
    }
    case 'quote':
      return quoted(blocksMarkdown(block.blocks, linked));
    case 'rule':
      return '***';
    case 'note': {
      const content = blocksMarkdown(block.blocks, linked);
      return block.kind === 'speaker' ? quoted(content) : hanging(`[^${block.id}]: `, content, 4);
    }
    case 'comment':
      return quoted(blocksMarkdown(withLabel(commentLabel(block), block.blocks), linked));
    case 'header':
    case 'footer':
      return blocksMarkdown(block.blocks, linked);
  }
}

function blocksMarkdown(blocks: Block[], linked: ReadonlySet<string>, isListItem = false): string {
  let markdown = '';
  let previous: Block | undefined;
  for (const block of blocks) {
    const written = blockMarkdown(block, linked);
    if (!written) continue;
    // Only a bullet or the number 1 may interrupt a paragraph.
    const followsTightly =
      isListItem && previous?.type === 'paragraph' && block.type === 'list' && /^(-|1[.)]) /.test(written);
    markdown += (followsTightly ? '\n' : separatorBetween(previous, block)) + written;
    previous = block;
  }
  return markdown;
}

function paragraphMarkdown(runs: Run[]): string {
  const [only] = runs;
  if (runs.length === 1 && only?.formula && !only.revision && !only.link) return `$$${latexOf(only.formula)}$$`;
  return inlineLines(runs)
    .map(escapeLineStart)
    .join('\n')
    .trim()
    .replace(/\n+/g, (breaks) => (breaks.length > 1 ? BLANK_LINE : HARD_BREAK));
}

function headingMarkdown({ level, label, runs }: Heading): string {
  const text = [escapeInline(label?.replace(/\s+/g, ' ') ?? ''), ...inlineLines(withoutBold(runs))]
    .filter(Boolean)
    .join(' ');
  return text && `${'#'.repeat(Math.min(level, DEEPEST_HEADING))} ${text.replace(/(^|\s)(#+)$/, '$1\\$2')}`;
}

/** Markdown counts on from the first number, so it can only show labels that do the same. */
function isNumbered({ ordered, items }: List): boolean {
  const [, first, punctuation] = /^(\d{1,8})([.)])$/.exec(items[0]?.label ?? '') ?? [];
  return (
    ordered &&
    first !== undefined &&
    items.every(({ label }, index) => label === `${Number(first) + index}${punctuation}`)
  );
}

function listMarkdown(list: List, linked: ReadonlySet<string>): string {
  const numbered = isNumbered(list);
  return list.items
    .map(({ label, blocks }) => {
      const marker = numbered ? `${label} ` : '- ';
      const content = blocksMarkdown(withLabel(list.ordered && !numbered ? label : '', blocks), linked, true);
      return hanging(marker, content, marker.length);
    })
    .join('\n');
}

function withLabel(label: string | undefined, blocks: Block[]): Block[] {
  if (!label) return blocks;
  const [first, ...rest] = blocks;
  if (first?.type !== 'paragraph') return [{ type: 'paragraph', runs: [{ text: label }] }, ...blocks];
  return [{ ...first, runs: [{ text: `${label} ` }, ...first.runs] }, ...rest];
}

function hanging(marker: string, content: string, indent: number): string {
  return (marker + content.replace(/\n(?!\n)/g, `\n${' '.repeat(indent)}`)).trimEnd();
}

function quoted(content: string): string {
  if (!content) return '';
  return content
    .split('\n')
    .map((line) => (line ? `> ${line}` : '>'))
    .join('\n');
}
