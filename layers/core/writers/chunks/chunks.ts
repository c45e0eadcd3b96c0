// The text in chunks for retrieval, each with what it takes to show it in its place.
import type { Block, Box, Heading } from '../../model/document.js';
import type { PlacedSection } from '../../model/offsets.js';
import type { Writer } from '../writers.js';
import { type Packed, Packer } from './packer.js';
import { type Range, type Unit, Units } from './units.js';

interface Place extends Range {
  page: number;
  box: Box | undefined;
}

const USUAL_OVERLAP = 0.1;
const LONGEST_HEADING = 200;

export const write: Writer = (_document, createFile, { chunks: { size, overlap } }) => {
  const file = createFile('chunks.jsonl', 'application/x-ndjson');
  const chunking = new Chunking(size, overlap ?? Math.floor(size * USUAL_OVERLAP));
  return { section: (piece) => file.write(chunking.add(piece)), end: () => file.write(chunking.finish()) };
};

class Chunking {
  readonly #units = new Units();
  readonly #packer: Packer;
  #lines = '';
  #headings: { level: number; text: string }[] = [];
  #places: Place[] = [];
  #member: PlacedSection['member'];
  /** The end of the last paragraph, which the next block may go on with. */
  #open: Unit | undefined;

  constructor(size: number, overlap: number) {
    this.#packer = new Packer(size, overlap, (chunk) => this.#write(chunk));
  }

  add(piece: PlacedSection): string {
    this.#packer.addText(piece.text, this.#open?.start);
    // A PDF's pages are where the paper ended. Slides, sheets and members are subjects of their own.
    const isPaper = piece.type === 'page' || piece.type === 'image';
    if ((!piece.continues && !isPaper) || piece.member?.number !== this.#member?.number) {
      this.#finishChunk();
      [this.#headings, this.#member] = [[], piece.member];
    }
    for (const block of piece.blocks) if (block.start !== block.end) this.#addBlock(block, piece);
    return this.#takeLines();
  }

  finish(): string {
    this.#finishChunk();
    return this.#takeLines();
  }

  #addBlock(block: Block, piece: PlacedSection): void {
    const { start = 0, end = 0, page = piece.number ?? piece.index + 1, box } = block;
    this.#places.push({ start, end, page, box });
    const units = this.#units.of(block, piece);
    if (this.#open && units[0]?.kind === 'text' && block.continues) {
      units[0] = { ...this.#open, end: units[0].end };
      this.#open = undefined;
    }
    this.#closeParagraph();
    if (block.type === 'heading') this.#enter(block, piece.text.slice(start - piece.offset, end - piece.offset));
    for (const unit of units) this.#open = this.#packer.add(unit, unit === units.at(-1) && unit.kind === 'text');
  }

  #enter({ level }: Heading, written: string): void {
    const text = written.replace(/\s+/g, ' ').trim().slice(0, LONGEST_HEADING).toWellFormed();
    if (!text) return;
    const outer = this.#headings.filter((heading) => heading.level < level);
    // A heading directly under another shares its chunk.
    if (!this.#packer.hasOnlyHeadings || outer.length < this.#headings.length) this.#packer.finish();
    this.#headings = [...outer, { level, text }];
  }

  #closeParagraph(): void {
    if (this.#open) this.#packer.add(this.#open);
    this.#open = undefined;
  }

  #finishChunk(): void {
    this.#closeParagraph();
    this.#packer.finish();
  }

  #write({ text, start, end, header }: Packed): void {
    this.#places = this.#places.filter((place) => place.end > start);
    const places = this.#places.filter((place) => place.start < end);
    // The blocks of one shape have the same box.
    const boxes = new Map(
      places.flatMap(({ page, box }) => (box ? [[JSON.stringify([page, box]), { page, ...box }]] : [])),
    );
    const chunk = {
      text: header ? `${header.text}\n${text}` : text,
      start,
      end,
      headings: this.#headings.map((heading) => heading.text),
      pages: [...new Set(places.map(({ page }) => page))].sort((a, b) => a - b),
      boxes: boxes.size > 0 ? [...boxes.values()] : undefined,
      header: header && { start: header.start, end: header.end },
      member: this.#member?.name,
    };
    // Python's splitlines and its like end a line at these too.
    this.#lines += `${JSON.stringify(chunk).replace(/[\x85\u2028\u2029]/g, escaped)}\n`;
  }

  #takeLines(): string {
    const lines = this.#lines;
    this.#lines = '';
    return lines;
  }
}

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
