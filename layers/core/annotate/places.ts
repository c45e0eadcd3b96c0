// Annotations that name a rectangle of a page, or cells of a sheet.
import type { Annotation } from '../model/annotation-options.js';
import { type CellRange, cellsOf, rangeOf } from '../model/cell-addresses.js';
import type { Block, Box, Cell, Run } from '../model/document.js';
import { boxAround, type Letter, overlapOf, type Reach } from '../model/letters.js';
import { picturesIn } from '../model/tree.js';
import { type Atom, cover, type Mark, type Piece } from './piece.js';
import { redactionFailed } from './seekers.js';

/** From the baseline to the top of a capital. */
const BODY_OF_A_LETTER: Reach = { above: 0.7, below: 0, beyond: 0 };
/** A rectangle that is drawn by hand grazes the lines around it. */
const LEAST_COVERED = 0.2;

/** False if the piece is not the page that it names. Throws DocumentError for a redaction that it has no places for. */
export function coverBox(piece: Piece, annotation: Annotation, box: Box, hasOwnPages: boolean): boolean {
  const { type, number, member } = piece.section;
  if (member || type === 'listing') return false;
  if (type !== 'slide' && type !== 'image' && number === undefined) {
    if (annotation.type !== 'redact') return false;
    throw redactionFailed(
      'The text of this format has no fixed places, so a box cannot say what to remove. Redact it by offsets, text or cells, or convert it to PDF first.',
    );
  }
  const isOnPage = (page = piece.number) => (annotation.page ?? page) === page;
  const mark = { annotation, start: piece.section.offset, end: piece.end };
  const isCovered = (letter: Letter) => {
    const own = boxAround({ ...letter, advance: Math.max(letter.advance, 0.1) }, BODY_OF_A_LETTER);
    return (
      isOnPage(letter.page) &&
      overlapOf(own, box) >= LEAST_COVERED * Math.min(own.width * own.height, box.width * box.height)
    );
  };
  const touches = ({ page, box: own }: Block | Run) => own !== undefined && isOnPage(page) && overlapOf(own, box) > 0;
  for (const atom of piece.atoms) if (atom.letters) coverLetters(atom, mark, isCovered);
  const hasLetters = hasOwnPages || piece.atoms.some(({ letters }) => letters);
  /** A slide's shapes are covered whole. One whose place is not known could be anywhere. */
  const isCoveredWhole = (block: Block) => {
    if (hasLetters) return touches(block) && (isUnlettered(block) || (block.type === 'image' && !hasOwnPages));
    const isAside = block.type === 'note' || block.type === 'comment';
    return block.box ? touches(block) : isOnPage() && annotation.type === 'redact' && !isAside;
  };
  for (const block of piece.section.blocks) {
    const runs = 'runs' in block ? block.runs : [];
    if (runs.some((run) => run.box)) for (const run of runs.filter(touches)) cover(piece.atomOf(run) as Atom, mark);
    else if (isCoveredWhole(block)) piece.coverBlocks([block], annotation);
    // The picture's page is painted over, but its description would still tell what it shows.
    if (annotation.type === 'redact' && (touches(block) || (type === 'image' && isOnPage())))
      for (const picture of picturesIn([block])) delete picture.description;
  }
  return isOnPage();
}

function isUnlettered(block: Block): boolean {
  return block.type === 'comment' || ('role' in block && block.role === 'form-values');
}

/** With the spaces between the letters. */
function coverLetters(atom: Atom, mark: Mark, isCovered: (letter: Letter) => boolean): void {
  let [from, to] = [-1, -1];
  const close = () => {
    // The space after a run's last word goes with it, so that the next run's words are one text with these.
    if (from >= 0) cover(atom, mark, from, /\S/.test(atom.text.slice(to)) ? to : atom.text.length);
    from = -1;
  };
  for (const [index, letter] of (atom.letters ?? []).entries()) {
    if (letter && isCovered(letter)) [from, to] = [from < 0 ? index : from, index + 1];
    else if (letter) close();
  }
  close();
}

/** Follows the sheets of one document, for one annotation. */
export class CellCover {
  readonly #range: CellRange;
  #sheets = 0;
  #isNamed = false;

  constructor(private readonly annotation: Annotation) {
    this.#range = cellsOf(annotation.cells ?? '') as CellRange;
  }

  /** False if the piece is not of the sheet that it names. A table after the sheet's own is a chart's. */
  apply(piece: Piece): boolean {
    const { type, continues, name, member, blocks } = piece.section;
    const { sheet } = this.annotation;
    if (type !== 'sheet' || member) return false;
    if (!continues) {
      const number = ++this.#sheets;
      this.#isNamed =
        typeof sheet === 'string' ? sheet.toLowerCase() === name?.toLowerCase() : (sheet ?? number) === number;
    }
    if (!this.#isNamed) return false;
    const table = blocks.find((block) => block.type === 'table');
    for (const { cells } of table?.rows ?? [])
      for (const cell of cells) if (this.#holds(cell)) piece.coverBlocks(cell.blocks, this.annotation);
    for (const block of blocks) {
      const at = block.type === 'comment' && rangeOf(block.cell);
      if (at && this.#holds({ row: at.top, column: at.left })) piece.coverBlocks(block.blocks, this.annotation);
    }
    return true;
  }

  #holds({ row, column, rowSpan = 1, columnSpan = 1 }: Omit<Cell, 'blocks'>): boolean {
    const { top, bottom, left, right } = this.#range;
    return row <= bottom && row + rowSpan > top && column <= right && column + columnSpan > left;
  }
}
