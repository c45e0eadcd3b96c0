// Under redaction no picture is published as it was stored: its tags and previews could hold anything.
import type { PageMarks } from '../../annotate/page-marks.js';
import { sha256Of } from '../../bytes/digest.js';
import { asBuffer } from '../../bytes/source.js';
import { formatByMagic } from '../../identify/identify.js';
import { BLACK } from '../../model/colors.js';
import type { Block, Picture, Section } from '../../model/document.js';
import { DocumentError } from '../../model/errors.js';
import { overlapOf } from '../../model/letters.js';
import type { Settings } from '../../model/options.js';
import { type Pages, type Pixels, pixelSize, scaleWithin, Withheld } from '../../model/pages.js';
import { picturesIn } from '../../model/tree.js';
import { Warnings } from '../../model/warnings.js';
import { Canvas } from '../../render/paint.js';
import { openRaster, RASTER_FORMATS } from '../../render/rasters/raster.js';
import { boxOfMark } from './painting.js';
import type { Sighting } from './sighting.js';

const [MOST_PIXELS, LONGEST_SIDE] = [16_000_000, 16_000];
const MOST_REMEMBERED_BYTES = 1 << 20;

export interface VettingSetup {
  /** With their marks painted. */
  pages: Pages | undefined;
  marks: PageMarks | undefined;
  /** Only where phrases or entities are redacted. */
  sighting: Sighting | undefined;
  settings: Settings;
  warnings: Warnings;
}

/** Its clean copy, or why there is none. */
type Verdict = Uint8Array | string;

export class PictureVetting {
  /** By the hash of the picture. A logo is on every page. */
  readonly #verdicts = new Map<string, Verdict>();

  constructor(private readonly setup: VettingSetup) {}

  /** Each picture gets a clean copy to load, or none. */
  async apply({ type, blocks }: Section, index: number): Promise<void> {
    const { warnings } = this.setup;
    for (const block of blocks) {
      for (const picture of picturesIn([block]).filter(({ load }) => load)) {
        const verdict = await (type === 'image' ? this.#ofPage(index) : this.#ofPicture(picture, block)).catch(
          (error: unknown) => {
            if (error instanceof DocumentError) return `It cannot be decoded. ${error.message}`;
            if (error instanceof Withheld) return undefined;
            throw error;
          },
        );
        if (typeof verdict === 'string')
          warnings.add('output-withheld', `A picture is not published. ${verdict}`, block.page);
        if (verdict instanceof Uint8Array) picture.load = async () => verdict;
        else delete picture.load;
      }
    }
  }

  /** An image file's picture is its page. */
  async #ofPage(index: number): Promise<Verdict> {
    const { size, dpi = 72, draw } = (this.setup.pages as Pages).page(index);
    const { hasManyColors } = await import('../../render/picture-pdf.js');
    const pixels = await draw(pixelSize(size, Math.min(dpi / 72, scaleWithin(size, MOST_PIXELS, LONGEST_SIDE))));
    return encoded(pixels, hasManyColors(pixels));
  }

  async #ofPicture(picture: Picture, { page = 0, box }: Block): Promise<Verdict> {
    const { marks, sighting, settings } = this.setup;
    const needsCheck = sighting && settings.redaction.pictures === 'check';
    const unchecked = () =>
      `It could show what is redacted. ${sighting?.obstacle}, or set redaction.pictures to trust.`;
    const over = marks?.pages.get(page)?.marks.filter(({ annotation }) => annotation.type === 'redact');
    if (box && over?.some((mark) => overlapOf(boxOfMark(mark), box) > 0))
      return 'A redaction lies over it. The page images show the rest.';
    if (needsCheck && settings.ocr === 'off') return unchecked();
    const bytes = asBuffer((await picture.load?.()) ?? Buffer.alloc(0));
    const hash = await sha256Of([bytes]);
    const verdict =
      this.#verdicts.get(hash) ?? (await this.#cleaned(bytes, needsCheck ? sighting : undefined)) ?? unchecked();
    if (verdict.length < MOST_REMEMBERED_BYTES) this.#verdicts.set(hash, verdict);
    return verdict;
  }

  async #cleaned(bytes: Buffer, sighting: Sighting | undefined): Promise<Verdict | undefined> {
    const format = formatByMagic(bytes);
    if (!format || !RASTER_FORMATS.includes(format))
      return 'It is a drawing or the preview of an embedded file, whose text cannot be taken out.';
    const raster = await openRaster(bytes, format, this.setup.settings.limits, new Warnings());
    const { rasterPage } = await import('../../render/rasters/raster-pages.js');
    const page = rasterPage(raster, 0);
    const own = raster.pages[0] ?? page.size;
    const boxes = sighting ? await sighting.byOcr(page, own) : [];
    if (!boxes) return undefined;
    // OCR saw it on white. On another ground more could show.
    const size = pixelSize(own, Math.min(1, scaleWithin(own, MOST_PIXELS, LONGEST_SIDE)));
    const canvas = new Canvas(await raster.draw(0, size, sighting ? 'white' : 'transparent'), own);
    for (const box of boxes) canvas.fill(box, BLACK);
    return encoded(canvas.pixels, format === 'jpeg');
  }
}

async function encoded(pixels: Pixels, isPhoto: boolean): Promise<Buffer> {
  const { encodePng, sharpOf } = await import('../../render/encode.js');
  return isPhoto ? sharpOf(pixels).jpeg({ quality: 90 }).toBuffer() : encodePng(pixels, 'transparent');
}
