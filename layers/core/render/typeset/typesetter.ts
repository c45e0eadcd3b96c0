// Gives pages to a document that has none: its model is set by Typst, as PDF.
import type { Picture, Section } from '../../model/document.js';
import { DocumentError } from '../../model/errors.js';
import type { Metadata } from '../../model/metadata.js';
import type { Settings } from '../../model/options.js';
import { LONGEST_SIDE_POINTS, POINTS_IN_AN_INCH } from '../../model/pages.js';
import { picturesIn } from '../../model/tree.js';
import { Batches } from './batches.js';
import { clamp, type Typesetting } from './frame.js';
import type { Part } from './nodes.js';
import { isFixed, partOf } from './parts.js';
import { type PictureSetup, type PreparedPicture, preparedPicture } from './pictures.js';
import { typeset } from './typst.js';

export interface TypesetPages {
  pdf: Uint8Array;
  /** Where the file numbers its pages itself. */
  numbers?: number[];
}

export interface TypesetterSetup {
  settings: Settings;
  metadata: Metadata;
  /** Only the first page that is not blank will be looked at, and that small. */
  isPreview: boolean;
  isTyped: boolean;
  /** Told of whatever the pages do not show as it is. */
  approximate(message: string): void;
}

/** In characters: about fifty pages, and a little more than one. */
const [BATCH_WEIGHT, PREVIEW_WEIGHT] = [250_000, 10_000];
const PICTURES_IN_A_PREVIEW = 20;
const LEAST_PICTURE_DPI = 220;

export class Typesetter {
  readonly #batches: Batches;
  readonly #pictureSetup: PictureSetup;
  #hasContent = false;

  constructor(private readonly setup: TypesetterSetup) {
    const { isPreview, settings, approximate } = setup;
    this.#batches = new Batches(isPreview ? PREVIEW_WEIGHT : BATCH_WEIGHT, isPreview);
    const dpi = Math.max(LEAST_PICTURE_DPI, settings.images.dpi ?? 0);
    this.#pictureSetup = {
      limits: settings.limits,
      isPreview,
      approximate,
      scale: isPreview ? settings.thumbnail.size / 300 : dpi / POINTS_IN_AN_INCH,
    };
  }

  /** Each batch is set when its function is called, which throws DocumentError if it cannot be. */
  *add(piece: Section): Generator<() => Promise<TypesetPages>> {
    this.#hasContent ||= piece.blocks.length > 0 || isFixed(piece);
    for (const sections of this.#batches.add(piece)) yield () => this.#set(sections);
  }

  *finish(): Generator<() => Promise<TypesetPages>> {
    const sections = this.#batches.take();
    if (this.#hasContent && sections.length > 0) yield () => this.#set(sections);
  }

  /** One page that the drawing fills. Throws DocumentError if it cannot be drawn. */
  async drawing(picture: Picture): Promise<Uint8Array> {
    const { file, format, bytes, size } = await preparedPicture(picture, 'drawing', this.#pictureSetup);
    const scale = Math.min(1, LONGEST_SIDE_POINTS / Math.max(size.width, size.height));
    const page = {
      width: clamp(size.width * scale, 3, LONGEST_SIDE_POINTS),
      height: clamp(size.height * scale, 3, LONGEST_SIDE_POINTS),
    };
    const part: Part = { ...page, shapes: [{ type: 'picture', x: 0, y: 0, ...page, file, format }] };
    return typeset([part], new Map([[file, bytes]]), this.setup.metadata);
  }

  async #set(sections: Section[]): Promise<TypesetPages> {
    const { settings, metadata, isPreview, isTyped, approximate } = this.setup;
    const pictures = await this.#pictures(sections);
    const files = new Map([...pictures.values()].map(({ file, bytes }) => [file, bytes]));
    const attempt = (isPlain: boolean) => {
      const job: Typesetting = {
        pictures,
        hiddenOpacity: settings.hiddenText.opacity / 100,
        isPlain,
        isPreview,
        lettersLeft: isPreview ? PREVIEW_WEIGHT : Number.POSITIVE_INFINITY,
        approximate,
      };
      return typeset(
        sections.map((section) => partOf(section, { paper: settings.paper, isTyped }, job)),
        files,
        metadata,
      );
    };
    const numbers = sections.flatMap(({ number }) => number ?? []);
    const numbered = numbers.length === sections.length ? { numbers } : {};
    try {
      return { pdf: attempt(false), ...numbered };
    } catch (error) {
      if (!(error instanceof DocumentError)) throw error;
      approximate(`Some pages have no drawings, and their equations are plain text. ${error.message}`);
      return { pdf: attempt(true), ...numbered };
    }
  }

  async #pictures(sections: Section[]): Promise<Map<Picture, PreparedPicture>> {
    const inside = sections.flatMap(({ blocks }) => picturesIn(blocks)).filter(({ load }) => load);
    const prepared = new Map<Picture, PreparedPicture>();
    for (const picture of new Set(this.setup.isPreview ? inside.slice(0, PICTURES_IN_A_PREVIEW) : inside)) {
      try {
        prepared.set(picture, await preparedPicture(picture, `picture-${prepared.size}`, this.#pictureSetup));
      } catch (error) {
        if (!(error instanceof DocumentError)) throw error;
        this.setup.approximate(`A picture is drawn as an empty frame. ${error.message}`);
      }
    }
    return prepared;
  }
}
