// The pages of a PDF or an image as they are: a picture of each, under its text.
import type { Block, Box } from '../../model/document.js';
import type { PlacedSection } from '../../model/offsets.js';
import type { Settings } from '../../model/options.js';
import { type Pages, type Size, sizeInPoints } from '../../model/pages.js';
import { visitBlocks } from '../../model/tree.js';
import type { Warnings } from '../../model/warnings.js';
import { sparingInTime } from '../pages/sparing.js';
import type { Means } from '../writers.js';
import { anchorsHtml, bookmarksHtml } from './anchors.js';
import { blocksHtml } from './blocks.js';
import { type Before, type Body, type BodyPart, sectionStart } from './flow-body.js';
import { PAGE } from './look.js';
import { element, startTag } from './markup.js';
import { linesOf } from './svg-text.js';

interface Setup {
  pages: Pages;
  warnings: Warnings;
  settings: Settings;
  publish: Means['publishPicture'];
}

interface FixedPage {
  index: number;
  start: string;
  size: Size;
  /** What has no place on the page: bookmarks before it, and comments and form values after. */
  above: string;
  below: string;
  svg: string;
  boxes: Box[];
  isScan: boolean;
}

const LETTER_PAPER = { width: 612, height: 792 };

/** It holds the markup until the end, since a page's running foot may come with the next. */
export class FixedBody implements Body {
  /** By their numbers. */
  readonly #pages = new Map<number, FixedPage>();

  constructor(
    private readonly setup: Setup,
    private readonly before: Before,
  ) {}

  add(piece: PlacedSection): BodyPart[] {
    const { index, number = index + 1, blocks, ocrConfidence, type } = piece;
    const size = piece.size ? sizeInPoints(piece.size) : LETTER_PAPER;
    const isScan = ocrConfidence !== undefined || type === 'image';
    const page = this.#pages.get(number) ?? {
      index,
      start: sectionStart(piece, 'fixed'),
      size,
      above: '',
      below: '',
      svg: '',
      boxes: [],
      isScan,
    };
    this.#pages.set(number, page);
    for (const block of blocks) this.#addBlock(block, piece, page);
    return [];
  }

  #addBlock(block: Block, piece: PlacedSection, page: FixedPage): void {
    const lines = linesOf(block);
    page.above += this.before(block, piece) + anchorsHtml(block.anchors);
    if (lines.length === 0 && block.type !== 'image') {
      const html = `\n${blocksHtml([{ ...block, anchors: [] }], PAGE)}`;
      if (block.type === 'list' && block.role === 'contents') page.above += html;
      else page.below += html;
      return;
    }
    visitBlocks([block], (inner) => {
      for (const { bookmarks } of [inner, ...('runs' in inner ? inner.runs : [])])
        page.above += bookmarksHtml(bookmarks);
    });
    for (const { page: number, box, svg } of lines) {
      const own = this.#pages.get(number) ?? page;
      own.svg += svg;
      own.boxes.push(box);
    }
  }

  async *finish(): AsyncGenerator<BodyPart> {
    const { settings, warnings } = this.setup;
    const sparing = sparingInTime(warnings, settings.limits);
    const unsure = warnings.list().filter(({ code }) => code === 'no-unicode-map' || code === 'type3-font');
    const unreadable = new Set(unsure.flatMap(({ pages = [] }) => pages));
    for (const [number, { index, start, size, above, below, svg, boxes, isScan }] of this.#pages) {
      const showsText = settings.html.layout === 'positioned' && !isScan && !unreadable.has(number);
      const source = await sparing(number, () => this.#picture(number, showsText ? boxes : undefined));
      const picture = source ? startTag('img', { src: source, alt: '', loading: 'lazy' }) : '';
      const text = element(
        'svg',
        { viewBox: `0 0 ${size.width} ${size.height}`, class: source && !showsText && 'unseen' },
        svg,
      );
      const style = `width:${size.width}pt;aspect-ratio:${size.width}/${size.height}`;
      yield [
        index,
        `${start}${above}\n${element('div', { class: 'paper', style }, picture + text)}${below}\n</section>`,
      ];
    }
  }

  async #picture(number: number, textAt: Box[] | undefined): Promise<string> {
    const { pages, settings, publish } = this.setup;
    const { pagePicture } = await import('../pages/images.js');
    return publish(await pagePicture(pages.page(number - 1), settings, { textAt }));
  }
}
