import { hexColor } from '../../model/colors.js';
import type { Block, Heading, List, Paragraph, Run } from '../../model/document.js';
import { commentLabel, runsIn, textOf } from '../../model/tree.js';
import { clamp, type Frame } from './frame.js';
import type { Look, Node, ParagraphNode } from './nodes.js';
import { LETTER_WIDTH, pictureNode, piecesOf, sizeOf } from './runs.js';
import { tableNodes } from './tables.js';

/** By level, as multiples of the text's size. */
const HEADING_SIZES = [1.7, 1.4, 1.2, 1.1];
const [GREY, CODE_GROUND, COMMENT_GROUND] = ['#57606a', '#f3f4f6', '#fff8d6'];
/** Typst's calls may nest 80 deep, and each level of blocks takes several. */
const DEEPEST = 10;
const NARROWEST_POINTS = 30;
const STARTS_RIGHT_TO_LEFT = /^\P{L}*(?=\p{L})[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/u;

export function nodesOf(blocks: Block[], frame: Frame): Node[] {
  return blocks.flatMap((block) => (frame.job.lettersLeft > 0 ? blockNodes(block, frame) : []));
}

function blockNodes(block: Block, outer: Frame): Node[] {
  const frame = { ...outer, depth: outer.depth + 1 };
  const styled = (look: Partial<Look>, more: Partial<Frame> = {}): Frame => ({
    ...frame,
    ...more,
    look: { ...frame.look, ...look },
  });
  const small = { size: frame.look.size * 0.85, color: GREY };
  const inset = (points: number) => ({ width: Math.max(1, frame.width - points) });
  if (!('runs' in block) && block.type !== 'image' && frame.depth > DEEPEST) {
    frame.job.approximate('What is nested too deep is set as plain paragraphs.');
    return [paragraphNode({ runs: runsIn([block]).flatMap((run) => [run, { text: ' ' }]) }, frame)];
  }
  switch (block.type) {
    case 'heading':
      return [headingNode(block, frame)];
    case 'paragraph':
      if (block.role === 'mail-headers')
        return [{ type: 'panel', edge: 'bottom', nodes: [paragraphNode(block, frame)] }];
      return [paragraphNode(block, block.role === 'caption' || block.role === 'footnote' ? styled(small) : frame)];
    case 'code': {
      const code = styled({ font: 'Cousine', size: small.size }, { ground: CODE_GROUND, ...inset(8) });
      return [
        { type: 'panel', fill: CODE_GROUND, nodes: [paragraphNode({ runs: block.runs, direction: 'ltr' }, code)] },
      ];
    }
    case 'list':
      return listNodes(block, frame);
    case 'table':
      return tableNodes(block, frame, nodesOf);
    case 'image':
      return [{ ...paragraphNode({ runs: [], ...block }, frame), pieces: pictureNode(block.picture, frame) }];
    case 'quote':
      return [{ type: 'panel', edge: 'left', nodes: nodesOf(block.blocks, { ...frame, ...inset(8) }) }];
    case 'rule':
      return [{ type: 'rule' }];
    case 'note':
      if (!block.label) return [{ type: 'panel', edge: 'top', nodes: nodesOf(block.blocks, styled(small)) }];
      return listNodes({ items: [{ label: `[${block.label}]`, blocks: block.blocks }] }, styled(small));
    case 'comment': {
      const inner = styled({ size: small.size }, { ground: COMMENT_GROUND, gap: 0.2, ...inset(8) });
      const label = commentLabel(block);
      const title = label ? [paragraphNode({ runs: [{ text: label, style: { bold: true } }] }, inner)] : [];
      return [{ type: 'panel', fill: COMMENT_GROUND, nodes: [...title, ...nodesOf(block.blocks, inner)] }];
    }
    case 'header':
    case 'footer': {
      if (frame.kind === 'slide') return nodesOf(block.blocks, styled({ size: frame.look.size * 0.6 }));
      const edge = block.type === 'header' ? 'bottom' : 'top';
      return [{ type: 'panel', edge, nodes: nodesOf(block.blocks, styled(small, { gap: 0.2 })) }];
    }
  }
}

type Text = Pick<Paragraph, 'runs' | 'align' | 'direction' | 'indent' | 'firstLineIndent' | 'background'>;

function isRightToLeft({ direction, runs }: Text): boolean {
  return direction ? direction === 'rtl' : STARTS_RIGHT_TO_LEFT.test(textOf(runs.slice(0, 20)).slice(0, 200));
}

function paragraphNode(text: Text, frame: Frame): ParagraphNode {
  const fill = hexColor(text.background);
  const room = Math.max(0, frame.width - NARROWEST_POINTS) * 0.7;
  const indent = clamp((text.indent ?? 0) * frame.scale, 0, room);
  const size = sizeOf(text.runs[0]?.style, frame);
  const gap = frame.gap * Math.min(size, frame.look.size * 1.5);
  return {
    type: 'paragraph',
    pieces: piecesOf(text.runs, { ...frame, width: frame.width - indent, ground: fill ?? frame.ground }),
    above: gap,
    below: gap,
    size,
    align: text.align,
    rtl: isRightToLeft(text) || undefined,
    indent,
    firstLine: clamp((text.firstLineIndent ?? 0) * frame.scale, -indent, room - indent),
    fill,
  };
}

function headingNode(heading: Heading, frame: Frame): ParagraphNode {
  const { label, level } = heading;
  const runs: Run[] = label
    ? [{ ...heading.runs[0], picture: undefined, formula: undefined, text: `${label} ` }, ...heading.runs]
    : heading.runs;
  const size = frame.look.size * (HEADING_SIZES[level - 1] ?? 1);
  const node = paragraphNode(
    { ...heading, runs },
    { ...frame, look: { ...frame.look, size, bold: frame.kind !== 'slide' } },
  );
  if (frame.kind === 'slide' || frame.depth > 1) return node;
  const title = textOf(runs)
    .slice(0, 200)
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .toWellFormed();
  return { ...node, above: node.size * 0.9, heading: { level: Math.round(clamp(level, 1, 9)), title } };
}

function listNodes({ items }: Pick<List, 'items'>, frame: Frame): Node[] {
  const longest = items.reduce((most, { label }) => Math.max(most, label.length), 0);
  return items.flatMap(({ label, blocks }): Node[] => {
    if (frame.job.lettersLeft <= 0) return [];
    const first = blocks[0] && 'runs' in blocks[0] ? blocks[0] : { runs: [] };
    const { size, font, color } = first.runs[0]?.style ?? {};
    const style = { ...(size && { size }), ...(font && { font }), ...(color && { color }) };
    const ems = Math.max(1.5, LETTER_WIDTH * longest + 0.5);
    const indent = Math.min(frame.width / 3, ems * sizeOf(style, frame));
    const inner = { ...frame, width: frame.width - indent, gap: Math.min(frame.gap, 0.25) };
    // The label has taken the place of the paragraph's own indent.
    const flush = blocks.map((block) =>
      block.type === 'paragraph' ? { ...block, indent: 0, firstLineIndent: 0 } : block,
    );
    const [mark] = piecesOf([{ text: `${label}\u00a0`, style }], frame);
    const gap = inner.gap * sizeOf(style, frame);
    return mark
      ? [{ type: 'item', label: mark, indent, gap, rtl: isRightToLeft(first), nodes: nodesOf(flush, inner) }]
      : [];
  });
}
