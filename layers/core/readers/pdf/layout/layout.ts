import type { Block, Section } from '../../../model/document.js';
import type { Settings } from '../../../model/options.js';
import { type PageContent, pageAnchor } from '../page-content.js';
import { type ArrangedPage, arrangePage } from './arrangement.js';
import { blocksOfPage } from './blocks.js';
import { HeadingLevels } from './heading-levels.js';
import { Hyphenation } from './hyphens.js';
import { letterOf } from './letters.js';
import { marginTexts, markMargins } from './margins.js';
import { type Finished, joinPages } from './page-breaks.js';
import { joinAtSeam, type Made } from './seams.js';
import { type SegmentedPage, segmentPage } from './segments.js';
import { stylesOf, Typography } from './typography.js';
import { isText } from './units.js';

export interface SourcePage {
  /** Counted from 1. */
  number: number;
  /** Missing where the page is damaged. */
  content: PageContent | undefined;
  /** What follows the page's own text: form values and comments. */
  extras: Block[];
}

/** Running heads alternate between left and right pages, so this many on each side give two to compare with. */
const PAGES_AROUND = 4;
/** So that the first heading's level is judged against those that follow it. */
const PAGES_FOR_LEVELS = 4;

interface Waiting extends Omit<SourcePage, 'content'> {
  size: Section['size'];
  segmented: SegmentedPage | undefined;
  arranged?: ArrangedPage;
}

/** Lays out a document's pages as they stream past. It holds a few, since a page is judged by those around it. */
export class Layout {
  readonly #surveys: { margins: ReturnType<typeof marginTexts>; styles: ReturnType<typeof stylesOf> }[] = [];
  readonly #segmented: Waiting[] = [];
  readonly #arranged: Waiting[] = [];
  #last: Finished | undefined;
  readonly #levels = new HeadingLevels();
  readonly #noteIds = new Set<string>();

  constructor(
    private readonly settings: Settings['pdf'],
    private readonly keepsLetters = false,
  ) {}

  /** Returns the pages that are done, which are earlier ones. */
  add({ content, ...page }: SourcePage): Section[] {
    if (this.keepsLetters) for (const glyph of content?.glyphs ?? []) glyph.letter ??= letterOf(glyph, page.number);
    const segmented = content && segmentPage(content, this.settings.order === 'raw');
    this.#segmented.push({
      ...page,
      segmented,
      size: content && { width: content.width, height: content.height, unit: 'pt' },
    });
    this.#surveys.push({
      margins: segmented ? marginTexts(segmented) : [],
      styles: segmented ? stylesOf(segmented) : new Map(),
    });
    if (this.#segmented.length > PAGES_AROUND) this.#arrangeNext();
    return this.#arranged.length > PAGES_FOR_LEVELS ? this.#finishNext() : [];
  }

  finish(): Section[] {
    while (this.#segmented.length > 0) this.#arrangeNext();
    const sections = [...this.#arranged].flatMap(() => this.#finishNext());
    return this.#last ? [...sections, sectionOf(this.#last)] : sections;
  }

  #arrangeNext(): void {
    const own = this.#surveys.length - this.#segmented.length;
    const page = this.#segmented.shift() as Waiting;
    const typography = new Typography(this.#surveys.map(({ styles }) => styles));
    if (page.segmented) {
      const neighbours = this.#surveys.filter((_, index) => index !== own).map(({ margins }) => margins);
      if (this.settings.order !== 'raw') markMargins(page.segmented, neighbours, typography.bodySize);
      page.arranged = arrangePage(page.segmented, typography, this.settings);
      for (const unit of page.arranged.units) if (isText(unit) && unit.role === 'heading') this.#levels.note(unit);
    }
    this.#arranged.push(page);
    if (own >= PAGES_AROUND) this.#surveys.shift();
  }

  #finishNext(): Section[] {
    const {
      number,
      size,
      extras,
      segmented,
      arranged = { units: [], isRightToLeft: false },
    } = this.#arranged.shift() as Waiting;
    const texts = arranged.units.filter(isText);
    for (const unit of texts) if (unit.role === 'heading') unit.level ??= this.#levels.levelOf(unit);
    const hyphenation = new Hyphenation(
      texts.flatMap(({ lines }) => lines.map(({ text }) => text)),
      this.settings.hyphens,
    );
    const made = blocksOfPage(arranged, {
      page: number,
      angle: segmented?.angle ?? 0,
      hyphenation,
      keepsLetters: this.keepsLetters,
      noteIds: this.#noteIds,
    });
    const isAside = ({ unit }: Made) =>
      isText(unit) && (unit.role === 'header' || unit.role === 'footer' || unit.role === 'footnote');
    const start = Math.max(
      0,
      made.findIndex(({ block }) => block.type !== 'header'),
    );
    const end = made.findIndex((one, index) => index >= start && isAside(one));
    const [before, body, after] = [
      made.slice(0, start),
      made.slice(start, end < 0 ? undefined : end),
      end < 0 ? [] : made.slice(end),
    ];
    for (const [index, one] of body.slice(1).entries()) joinAtSeam(body[index] as Made, one, hyphenation, false);

    const blocksOf = (list: Made[]) => list.map(({ block }) => block);
    const page: Finished = {
      section: { type: 'page', number, ...(size && { size }), blocks: [] },
      body,
      before: blocksOf(before),
      after: [...blocksOf(after), ...extras],
    };
    const previous = this.#last;
    this.#last = page;
    if (previous?.section.number === number - 1) joinPages(previous, page, hyphenation);
    return previous ? [sectionOf(previous)] : [];
  }
}

function sectionOf({ section, before, body, after }: Finished): Section {
  const blocks = [...before, ...body.map(({ block }) => block), ...after];
  const target = blocks.find(({ continues }) => !continues) ?? blocks[0];
  if (target) target.anchors = [pageAnchor(section.number ?? 0)];
  return { ...section, blocks };
}
