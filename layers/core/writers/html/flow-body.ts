import type { Block } from '../../model/document.js';
import type { PlacedSection } from '../../model/offsets.js';
import { BlockStream } from './block-stream.js';
import { startTag } from './markup.js';
import { placedBlocksHtml } from './placed-blocks.js';

/** Markup, and the index of the section that it belongs to. */
export type BodyPart = [index: number, html: string];

export interface Body {
  add(piece: PlacedSection): BodyPart[];
  finish(): AsyncIterable<BodyPart> | Iterable<BodyPart>;
}

/** Gives the markup that goes before a block. */
export type Before = (block: Block, piece: PlacedSection) => string;

export function sectionStart({ type, index, name, hidden }: PlacedSection, kind?: string): string {
  const classes = [type, kind, hidden && 'hidden'].filter(Boolean).join(' ');
  return `\n${startTag('section', { id: `section-${index}`, class: classes, 'aria-label': name })}`;
}

/** The sections one after another, as the browser sets them. */
export class FlowBody implements Body {
  readonly #stream = new BlockStream();
  /** Its end is held back, since the next piece may go on with it. */
  #open: number | undefined;

  /** With `placesBlocks`, those of a slide stand in their boxes. */
  constructor(
    private readonly before: Before,
    private readonly placesBlocks: boolean,
  ) {}

  add(piece: PlacedSection): BodyPart[] {
    const { index, blocks, size } = piece;
    const before = (block: Block) => this.before(block, piece);
    if (this.#open === index) return [[index, this.#stream.add(blocks, before)]];
    const ended = this.finish();
    this.#open = index;
    if (!this.placesBlocks || size?.unit !== 'pt' || !blocks.some(({ box }) => box))
      return [...ended, [index, sectionStart(piece) + this.#stream.add(blocks, before)]];
    const [placed, loose] = [blocks.filter(({ box }) => box), blocks.filter(({ box }) => !box)];
    const html =
      sectionStart(piece, 'placed') + placedBlocksHtml(placed, size, before) + this.#stream.add(loose, before);
    return [...ended, [index, html]];
  }

  finish(): BodyPart[] {
    return this.#open === undefined ? [] : [[this.#open, `${this.#stream.close()}\n</section>`]];
  }
}
