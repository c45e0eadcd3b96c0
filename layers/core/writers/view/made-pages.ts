// Pages that LibreOffice or the typesetter has made of a document. They come apart from its text, and meet it at the end.
import type { Block } from '../../model/document.js';
import type { PlacedSection } from '../../model/offsets.js';
import type { Settings } from '../../model/options.js';
import { runsIn } from '../../model/tree.js';
import type { PageType, Span, ViewPage } from '../../model/view-format.js';
import type { NumberedPage, PageWriting } from '../pages/page-writers.js';
import { Alignment } from './alignment.js';
import { PagePictures } from './page-pictures.js';
import type { Parts } from './parts.js';
import { isSpeakersNote } from './sections.js';
import type { ViewFiles } from './view-files.js';
import { inPixels, linesOf, spansOf, type Word, withLinks, wordsOf } from './words.js';

interface MadePage {
  page: ViewPage;
  /** Its place among all that were made, from 0. */
  place: number;
  lines: Word[][];
}

/** In characters: a label or a line that was not found. */
const NEARBY = 200;

export class MadePages implements PageWriting {
  readonly pieces: PlacedSection[] = [];
  readonly #made: MadePage[] = [];
  readonly #pictures: PagePictures;

  constructor(
    private readonly files: ViewFiles,
    private readonly parts: Parts,
    private readonly type: PageType,
    settings: Settings,
  ) {
    this.#pictures = new PagePictures(files, settings);
  }

  get count(): number {
    return this.#made.length;
  }

  async page(drawable: NumberedPage): Promise<void> {
    const { size, number } = drawable;
    const lengths = { width: inPixels(size.width), height: inPixels(size.height) };
    const page: ViewPage = { kind: 'drawn', type: this.type, start: 0, end: 0, ...lengths, number };
    const index = this.#made.length;
    const text = (await drawable.text?.()) ?? { text: '', letters: [] };
    const lines: Word[][] = [];
    for (const word of wordsOf(text)) {
      if (text.text[word.from - 1] === '\n' || lines.length === 0) lines.push([]);
      lines.at(-1)?.push(word);
    }
    this.#made.push({ page, place: number - 1, lines });
    this.files.setPage(index, () => page);
    await this.#pictures.add(drawable, index, page);
    if (index === 0) await this.#pictures.finish();
    await this.files.pieceDone();
  }

  end(): Promise<void> {
    return this.#pictures.finish();
  }

  /** `sections` are the document's own. Where each of them is a page, a page's words are sought only in that. */
  async addText(sections: ViewPage[]): Promise<void> {
    const text = this.pieces.map((piece) => piece.text).join('');
    const isPaged = this.pieces.every(({ type, number }) => type === 'slide' || number !== undefined);
    const sectionOf = ({ page, place }: MadePage) =>
      sections.find(({ number }) => number === page.number) ?? sections[place];
    const whole = isPaged ? undefined : new Alignment(text, 0, sections.length === 1 && this.count === 1);
    const spans = this.#made.map((made) => {
      const section = isPaged ? sectionOf(made) : undefined;
      const alignment =
        whole ?? (section && new Alignment(text.slice(section.start, section.end), section.start, true));
      for (const line of made.lines) alignment?.place(line);
      const { width, height, number } = made.page;
      if (section) Object.assign(made.page, section, { kind: 'drawn', width, height, number, isFixed: true });
      return spansOf(made.lines.flat());
    });
    if (!isPaged) this.#tile(spans, text.length);
    await this.#addParts(text, spans, isPaged);
  }

  /** A page starts where its longest stretch of text does, since its heads and notes lie elsewhere. */
  #tile(spans: Span[][], length: number): void {
    let end = length;
    for (const [index, { page }] of [...this.#made.entries()].reverse()) {
      const longest = spans[index]?.reduce<Span | undefined>(
        (a, b) => (a && a[1] - a[0] >= b[1] - b[0] ? a : b),
        undefined,
      );
      const before = (start: number) =>
        spans[index]?.findLast(([from, to]) => from < start && start - to < NEARBY)?.[0];
      let start = longest?.[0] ?? end;
      for (let earlier = before(start); earlier !== undefined; earlier = before(start)) start = earlier;
      Object.assign(page, { start: index === 0 ? 0 : Math.min(start, end), end });
      end = page.start;
    }
  }

  async #addParts(text: string, spans: Span[][], isPaged: boolean): Promise<void> {
    const blocks = this.pieces.flatMap((piece) => piece.blocks);
    const shown = spans.flat().sort(([a], [b]) => a - b);
    let next = 0;
    // Both are in order.
    const isBeside = (block: Block) => {
      const { start = 0, end = 0 } = block;
      while ((shown[next]?.[1] ?? Number.POSITIVE_INFINITY) <= start) next++;
      return block.type === 'comment' || isSpeakersNote(block) || (end > start && (shown[next]?.[0] ?? end) >= end);
    };
    const [beside, linked] = [blocks.filter(isBeside), runsIn(blocks).filter(({ link }) => link)];
    let reached = 0;
    for (const [index, { page, lines }] of this.#made.entries()) {
      const upTo = index === this.count - 1 ? text.length : Math.max(reached, page.end);
      const own = beside.filter((block) => (block.start ?? 0) >= reached && (block.start ?? 0) < upTo);
      const covers = isPaged ? undefined : spans[index];
      const part = { text: text.slice(reached, upTo), lines: linesOf(withLinks(lines.flat(), linked)) };
      await this.parts.add({ page: index, covers }, part, own);
      this.files.setPage(index, () => page);
      reached = upTo;
    }
  }
}
