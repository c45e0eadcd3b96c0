// A section as pages: flowing text, a sheet, or shapes at their places.
import { BLACK, WHITE } from '../../model/colors.js';
import type { Block, Section } from '../../model/document.js';
import type { Settings } from '../../model/options.js';
import { LONGEST_SIDE_POINTS, type Size } from '../../model/pages.js';
import { runsIn, textOf } from '../../model/tree.js';
import { nodesOf } from './blocks.js';
import { columnNeeds, leastWidth } from './columns.js';
import { clamp, type Frame, type Typesetting } from './frame.js';
import type { Look, Part } from './nodes.js';
import { shapesOf } from './shapes.js';

const PAPERS = { a4: { width: 595.28, height: 841.89 }, letter: { width: 612, height: 792 } };
const SLIDE = { width: 720, height: 540 };
const SHORTEST_SIDE = 72;

const TEXT: Look = { font: 'Arimo', size: 10.5, color: BLACK };
/** Ninety columns fit across either paper. */
const TYPED: Look = { ...TEXT, font: 'Cousine', size: 9 };

export interface PageSetup {
  paper: Settings['paper'];
  /** The text was typed in columns of equal width. */
  isTyped: boolean;
}

/** It is one page, whatever it holds. */
export function isFixed({ type, number }: Section): boolean {
  return type === 'slide' || number !== undefined;
}

export function partOf(section: Section, { paper, isTyped }: PageSetup, job: Typesetting): Part {
  const { type, size: given } = section;
  const blocks = type === 'sheet' ? section.blocks.map(withTitlesSpanning) : section.blocks;
  const side = (length: number) => clamp(length, SHORTEST_SIDE, LONGEST_SIDE_POINTS);
  const own = given?.unit === 'pt' ? { width: side(given.width), height: side(given.height) } : undefined;
  const frameOf = ({ width, height }: Size, margin: number, kind: Frame['kind'], look: Look): Frame => ({
    job,
    width: width - 2 * margin,
    height: height - 2 * margin - look.size,
    look,
    ground: WHITE,
    scale: 1,
    gap: kind === 'slide' ? 0.3 : isTyped ? 1.28 : 0.65,
    depth: 0,
    kind,
  });
  if (isFixed(section)) {
    const size = own ?? (type === 'slide' ? SLIDE : PAPERS[paper]);
    const look = type === 'slide' ? { ...TEXT, size: size.height / 27 } : TEXT;
    return { ...size, shapes: shapesOf(section, { ...frameOf(size, 0, 'slide', look), ...size }) };
  }
  const isSheet = type === 'sheet' || type === 'listing';
  let size = own ?? PAPERS[paper];
  const margin = Math.min(size.width, size.height) * (isSheet ? 0.06 : 0.087);
  const frameOn = (page: Size) =>
    frameOf(page, margin, isSheet ? 'sheet' : 'body', isSheet ? { ...TEXT, size: 9 } : isTyped ? TYPED : TEXT);
  const upright = frameOn(size);
  const isWide = (block: Block) => block.type === 'table' && leastWidth(columnNeeds(block, upright)) > upright.width;
  if (isSheet && !own && blocks.some(isWide)) size = { width: size.height, height: size.width };
  return { ...size, margin, nodes: nodesOf(blocks, frameOn(size)) };
}

const SHORTEST_TITLE = 30;

/** In a sheet, a long text that is alone in its row runs on over the empty cells. */
function withTitlesSpanning(block: Block): Block {
  if (block.type !== 'table') return block;
  const end = block.rows.reduce((most, { cells }) => Math.max(most, (cells.at(-1)?.column ?? 0) + 1), 0);
  const rows = block.rows.map((row) => {
    const [cell, other] = row.cells;
    const isTitle = cell && !other && !cell.columnSpan && textOf(runsIn(cell.blocks)).length >= SHORTEST_TITLE;
    return isTitle ? { ...row, cells: [{ ...cell, columnSpan: end - cell.column }] } : row;
  });
  return { ...block, rows };
}
