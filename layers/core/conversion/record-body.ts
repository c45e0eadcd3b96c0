// A record is written after the lookups, when the model is gone. So its body is put aside here, in a file of its own.
import type { BodyPiece } from '../enrich/records/parts.js';
import type { Block, Section } from '../model/document.js';
import { TextLayout } from '../model/offsets.js';
import { blockFragment } from '../writers/html/blocks.js';
import { PAGE } from '../writers/html/look.js';
import type { OutputFile } from '../writers/writers.js';
import type { PicturePublisher } from './pictures.js';

const isHeaders = (block: Block) => block.type === 'paragraph' && block.role === 'mail-headers';

export class RecordBody {
  readonly #layout = new TextLayout();
  /** Held back, since the next piece may go on with the same block. */
  #blockEnd = '';

  /** `pictures` embeds them, so that a record is whole wherever it goes. */
  constructor(
    private readonly file: OutputFile,
    private readonly wantsHtml: boolean,
    private readonly pictures: PicturePublisher | undefined,
  ) {}

  /** It stamps offsets and pictures' addresses of its own, so it must see a piece before the outputs do. */
  async add(section: Section): Promise<void> {
    // A template lays a mail's headers out itself.
    const blocks = section.blocks.filter((block) => !isHeaders(block));
    await this.pictures?.publish(blocks);
    const { text } = this.#layout.place({ ...section, blocks });
    await this.#write({ text, html: this.wantsHtml ? blocks.map((block) => this.#htmlOf(block)).join('') : undefined });
  }

  finish(): Promise<void> {
    return this.#write({ text: '', html: this.wantsHtml ? this.#blockEnd : undefined });
  }

  #htmlOf(block: Block): string {
    const { start, content, end } = blockFragment(block, PAGE);
    const html = block.continues && end === this.#blockEnd ? content : `${this.#blockEnd}\n${start}${content}`;
    this.#blockEnd = end;
    return html;
  }

  #write(piece: BodyPiece): Promise<void> {
    return this.file.write(`${JSON.stringify(piece)}\n`);
  }
}
