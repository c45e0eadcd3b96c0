// OCR for one document. The layout gets each page upright and straight, and its boxes are put back afterwards.
import { distance } from 'fastest-levenshtein';
import type { Box, Placement, Section } from '../../../model/document.js';
import { directionOf, type Letter } from '../../../model/letters.js';
import type { Settings } from '../../../model/options.js';
import { type DrawablePage, POINTS_IN_AN_INCH, pixelSize, type Size, scaleWithin } from '../../../model/pages.js';
import { timeShare } from '../../../model/time-share.js';
import { visitBlocks } from '../../../model/tree.js';
import { rounded } from '../../../model/units.js';
import type { Warnings } from '../../../model/warnings.js';
import { recognize } from '../../../ocr/recognition.js';
import { graysOf } from '../../../render/encode.js';
import type { HiddenWord } from '../../../render/text-layer.js';
import { boxOf, holdsPoint, mapped, type Point, turning } from '../layout/geometry.js';
import { letterOf } from '../layout/letters.js';
import type { Glyph, PageContent } from '../page-content.js';
import { glyphsOf, rectOf, type ScannedWord, scannedWords } from './words.js';

const BEST_DPI = 300;
/** A picture's resolution says little, so a small one is enlarged towards this. */
const [GOOD_SIDE_PIXELS, MOST_ENLARGEMENT] = [2600, 3];
const [MOST_PIXELS, LONGEST_SIDE_PIXELS] = [20_000_000, 20_000];
/** The layout's measures are those of paper. A photographed or unmeasured page is taken to be this wide at most. */
const WIDEST_PICTURE_POINTS = 612;
const [LEAST_TRUSTED_CONFIDENCE, LEAST_DOUBTFUL_WORDS] = [70, 8];

type Move = (x: number, y: number) => Point;

interface Scan {
  size: Size;
  /** From the layout's coordinates to the page's. */
  toPage: Move;
  confidence: number;
}

/** What a PDF's page has itself. */
export interface OwnContent {
  content: PageContent;
  keepsText: boolean;
}

export class Scans {
  readonly #scans = new Map<number, Scan>();
  readonly #isLate: () => boolean;

  /** The words for a searchable PDF are added to `recognized`, by the index of their page. */
  constructor(
    private readonly recognized: Map<number, HiddenWord[]>,
    private readonly settings: Settings,
    private readonly warnings: Warnings,
  ) {
    this.#isLate = timeShare('ocr', settings.limits);
  }

  /** Nothing, and a warning, if the page could not be read. `shown` is as for `placed`. */
  async read(
    page: DrawablePage,
    number: number,
    own?: OwnContent,
    shown = page.size,
  ): Promise<PageContent | undefined> {
    const { settings, warnings } = this;
    if (this.#isLate()) {
      warnings.add('skipped-content', 'There was no time left for OCR. Raise limits.seconds, or set pages.', number);
      return undefined;
    }
    const { size } = page;
    const pixelsInAPoint = Math.min(bestScale(page), scaleWithin(size, MOST_PIXELS, LONGEST_SIDE_PIXELS));
    const pixels = await warnings.sparing(`Page ${number}`, () => page.draw(pixelSize(size, pixelsInAPoint)));
    if (!pixels) return undefined;
    const shrink = own ? 1 : Math.min(1, WIDEST_PICTURE_POINTS / Math.min(size.width, size.height));
    const scale = shrink / pixelsInAPoint;
    const recognition = await recognize(graysOf(pixels), 1 / scale, settings.ocrLanguages);
    const { confidence, wordCount, image, turn } = recognition;
    if (confidence < LEAST_TRUSTED_CONFIDENCE && wordCount >= LEAST_DOUBTFUL_WORDS) {
      const causes = 'It may be faint, handwritten, or in a language that the option ocrLanguages lacks.';
      warnings.add('ocr-doubtful', `OCR could read only part of a page. ${causes}`, number);
    }

    const upright = { width: image.width * scale, height: image.height * scale };
    const [toPage, toUpright] = [moving(upright, size, turn, 1 / shrink), moving(size, upright, -turn, shrink)];
    this.#scans.set(number, { size, toPage, confidence });

    const ownGlyphs = (own?.content.glyphs ?? []).map((glyph) =>
      movedGlyph({ ...glyph, letter: letterOf(glyph, number) }, toUpright, turn),
    );
    const toShown: Move = (...point) => {
      const [x, y] = toPage(...point);
      return [(x * shown.width) / size.width, (y * shown.height) / size.height];
    };
    const lettered = (glyph: Glyph) => ({ ...glyph, letter: movedLetter(letterOf(glyph, number), toShown) });
    const found = scannedWords(recognition, scale).map((word) => ({ word, under: glyphsUnder(word, ownGlyphs) }));
    const words = found.filter(({ under }) => !own?.keepsText || under.length === 0);
    const unsearchable = words.filter(({ word, under }) => !isAlike(word, under));
    this.recognized.set(
      number - 1,
      unsearchable.map(({ word: { letters, afterSpace, ...word } }) => ({
        letters,
        afterSpace,
        from: toPage(...word.from),
        to: toPage(...word.to),
        size: word.size / shrink,
      })),
    );
    return {
      fills: [],
      shapes: [],
      fonts: [],
      mayHaveAnnotations: false,
      ...own?.content,
      ...upright,
      ...(turn !== 0 && { fills: [], shapes: [] }),
      glyphs: [...(own?.keepsText ? ownGlyphs : []), ...words.flatMap(({ word }) => glyphsOf(word).map(lettered))],
      rules: recognition.rules.map((rule) => rectOf(rule, scale)),
      pictures: (own?.content.pictures ?? []).map((picture) => ({ ...picture, ...mapped(picture, toUpright) })),
      tags: [],
      hasMarks: true,
    };
  }

  /** The section as its page lies. `shown` is the page's size in the model, where that is not its size on paper. */
  placed(section: Section, shown?: Size): Section {
    const onPage = (node: Placement, number: number) => {
      const scan = this.#scans.get(number);
      if (scan && node.box) node.box = boxOnPage(node.box, scan, shown ?? scan.size);
    };
    visitBlocks(section.blocks, (block) => {
      // A running foot may have been moved behind the end of a paragraph, on the next page.
      const number = block.page ?? section.number ?? 0;
      onPage(block, number);
      if (block.type === 'table')
        for (const { cells } of block.rows) for (const cell of cells) onPage(cell, cell.page ?? number);
    });
    const scan = this.#scans.get(section.number ?? 0);
    return scan ? { ...section, size: { ...scan.size, unit: 'pt' }, ocrConfidence: scan.confidence } : section;
  }
}

function bestScale({ size, dpi }: DrawablePage): number {
  if (dpi === undefined) return BEST_DPI / POINTS_IN_AN_INCH;
  const own = dpi / POINTS_IN_AN_INCH;
  return own * Math.min(MOST_ENLARGEMENT, Math.max(1, GOOD_SIDE_PIXELS / (own * Math.max(size.width, size.height))));
}

/** Turns by `degrees` against the clock and scales, so that the centre of one page falls on that of the other. */
function moving(from: Size, to: Size, degrees: number, scale: number): Move {
  const turn = turning(degrees);
  return (x, y) => {
    const [across, down] = turn(x - from.width / 2, y - from.height / 2);
    return [across * scale + to.width / 2, down * scale + to.height / 2];
  };
}

function movedGlyph(glyph: Glyph, move: Move, turn: number): Glyph {
  const [x, y] = move(glyph.x, glyph.y);
  return { ...glyph, x, y, angle: (glyph.angle + 90 * Math.round(turn / 90)) % 360 };
}

function movedLetter({ page, x, y, advance, size, angle }: Letter, move: Move): Letter {
  const [across, down] = directionOf(angle);
  const [from, step] = [move(x, y), move(x + across, y + down)];
  const scale = Math.hypot(step[0] - from[0], step[1] - from[1]);
  const degrees = rounded((Math.atan2(step[1] - from[1], step[0] - from[0]) * 180) / Math.PI);
  return { page, x: from[0], y: from[1], advance: advance * scale, size: size * scale, angle: degrees };
}

function glyphsUnder({ bounds }: ScannedWord, glyphs: Glyph[]): Glyph[] {
  const reach = { left: bounds.left - 1, top: bounds.top - 3, right: bounds.right + 1, bottom: bounds.bottom + 3 };
  return glyphs.filter(({ x, y, advance, angle }) => holdsPoint(reach, angle === 0 ? x + advance / 2 : x, y));
}

/** Where the two differ only a little, it is OCR that is wrong. */
function isAlike({ letters }: ScannedWord, glyphs: Glyph[]): boolean {
  const word = letters.join('');
  return glyphs.length > 0 && distance(word, glyphs.map(({ text }) => text).join('')) <= word.length / 2;
}

function boxOnPage({ x, y, width, height }: Box, { toPage, size }: Scan, shown: Size): Box {
  const within = (value: number, length: number) => Math.min(1, Math.max(0, value / length));
  const move: Move = (...point) => {
    const [across, down] = toPage(...point);
    return [within(across, size.width) * shown.width, within(down, size.height) * shown.height];
  };
  return boxOf(mapped({ left: x, top: y, right: x + width, bottom: y + height }, move));
}
