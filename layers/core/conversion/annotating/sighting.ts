// Finds what is to be redacted in what a page or a picture shows.
import type { Redactor } from '../../annotate/redactor.js';
import type { Box } from '../../model/document.js';
import { ALL_INK, boxAround, type LetteredText, type Reach, stretchesOf } from '../../model/letters.js';
import type { Settings } from '../../model/options.js';
import type { DrawablePage, Size } from '../../model/pages.js';
import { timeShare } from '../../model/time-share.js';
import { Warnings } from '../../model/warnings.js';

/** OCR gives the bounds of words, and its letters are spread evenly within those. */
const AROUND_OCR: Reach = { above: 1.05, below: 0.35, beyond: 0.35 };

export class Sighting {
  readonly #isLate: () => boolean;

  constructor(
    private readonly redactor: Redactor,
    private readonly settings: Settings,
  ) {
    this.#isLate = timeShare('drawing', settings.limits);
  }

  /** Why what shows no text of its own cannot be checked, and what to do. */
  get obstacle(): string {
    if (this.settings.ocr === 'off') return 'Set the option ocr to auto to have that checked';
    return this.#isLate()
      ? 'There was no time left for OCR. Raise limits.seconds'
      : 'OCR could not read enough of it. Check the option ocrLanguages';
  }

  inTexts(texts: LetteredText[], isDoubtful: boolean, reach = ALL_INK): Box[] {
    return texts.flatMap(({ text, letters }) =>
      this.redactor
        .find(text, isDoubtful)
        .flatMap(({ start, end }) => stretchesOf(text.slice(start, end), letters.slice(start, end), 1.5))
        .map((line) => boxAround(line, reach)),
    );
  }

  /** In the units of `size`. Nothing if OCR is off, or cannot be trusted with it. */
  async byOcr(page: DrawablePage, size: Size): Promise<Box[] | undefined> {
    if (this.settings.ocr === 'off' || this.#isLate()) return undefined;
    const [{ Scans }, { paintedTexts }] = await Promise.all([
      import('../../readers/pdf/scans/scans.js'),
      import('../../readers/pdf/painted-texts.js'),
    ]);
    const doubts = new Warnings();
    const content = await new Scans(new Map(), this.settings, doubts).read(page, 1, undefined, size);
    return content && doubts.list().length === 0
      ? this.inTexts(paintedTexts(content.glyphs), true, AROUND_OCR)
      : undefined;
  }
}
