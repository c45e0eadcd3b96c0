// Cuts the pieces of a document into the parts that a viewer loads one by one.
import type { Block, Picture } from '../../model/document.js';
import type { PlacedSection } from '../../model/offsets.js';
import { withPictures } from '../../model/tree.js';
import type { Part, PartEntry } from '../../model/view-format.js';
import type { Means } from '../writers.js';
import { guessedHeight, viewHtml } from './markup.js';
import type { ViewFiles } from './view-files.js';

/** A few screens. */
const [CHARACTERS_IN_A_PART, BLOCKS_IN_A_PART] = [12_000, 150];

export class Parts {
  #reached = 0;

  constructor(
    private readonly files: ViewFiles,
    private readonly means: Means,
    /** Another output has given them their addresses. */
    private readonly hasPictures: boolean,
  ) {}

  /** Its text follows that of the last. `blocks` become its HTML. */
  async add(entry: Omit<PartEntry, 'start' | 'end'>, part: Part, blocks: Block[] = []): Promise<void> {
    const start = this.#reached;
    this.#reached += part.text.length;
    const html =
      blocks.length > 0 ? viewHtml(await withPictures(blocks, (picture) => this.#published(picture))) : undefined;
    const shown = part.text.slice(
      Math.max(0, (blocks[0]?.start ?? start) - start),
      (blocks.at(-1)?.end ?? start) - start,
    );
    const height = html === undefined ? undefined : guessedHeight(blocks, shown);
    await this.files.addPart({ start, end: this.#reached, ...entry, height }, { ...part, html });
  }

  async addFlow({ index: page, blocks, text, offset }: PlacedSection): Promise<void> {
    for (let first = 0, next = 0; first === 0 || first < blocks.length; first = next || 1) {
      const limit = this.#reached + CHARACTERS_IN_A_PART;
      do next++;
      while (next < blocks.length && next < first + BLOCKS_IN_A_PART && (blocks[next - 1]?.end ?? 0) < limit);
      const end = next < blocks.length ? (blocks[next - 1]?.end ?? 0) - offset : text.length;
      await this.add({ page }, { text: text.slice(this.#reached - offset, end) }, blocks.slice(first, next));
    }
  }

  async #published(picture: Picture): Promise<Picture> {
    if (this.hasPictures) return picture;
    const loaded = await this.means.loadPicture(picture);
    return { ...picture, url: loaded && (await this.files.addPicture(loaded)), mediaType: loaded?.mediaType };
  }
}
