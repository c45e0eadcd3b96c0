// A record is written after the lookups, when the model is gone. So its body is put aside here, in a file of its own.
import type { BodyPiece } from '../enrich/records/parts.js';
import type { Block, Section } from '../model/document.js';
import { TextLayout } from '../model/offsets.js';
import { BlockStream } from '../writers/html/block-stream.js';
import type { OutputFile } from '../writers/writers.js';
import type { PicturePublisher } from './pictures.js';

const isHeaders = (block: Block) => block.type === 'paragraph' && block.role === 'mail-headers';

export class RecordBody {
  readonly #layout = new TextLayout();
  readonly #html = new BlockStream();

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
    await this.#write({ text, html: this.wantsHtml ? this.#html.add(blocks) : undefined });
  }

  finish(): Promise<void> {
    return this.#write({ text: '', html: this.wantsHtml ? this.#html.close() : undefined });
  }

  #write(piece: BodyPiece): Promise<void> {
    return this.file.write(`${JSON.stringify(piece)}\n`);
  }
}
