// Slides and notes pages, and what they take from their masters and from the presentation.
import { beforeZero } from '../../../bytes/cursor.js';
import { paragraphsOf } from '../../../model/building.js';
import { rgbAt } from '../../../model/colors.js';
import { runsIn, textOf } from '../../../model/tree.js';
import type { Warnings } from '../../../model/warnings.js';
import { PictureStore } from '../../office/art/pictures.js';
import { ART, type ArtRecord, findRecord, recordsIn } from '../../office/art/records.js';
import { shapesOf } from '../../office/art/shapes.js';
import { type Shape, withText } from '../shapes.js';
import type { PptFile } from './file.js';
import { extensionsOf, PPT, stringIn, withInstance } from './records.js';
import { PLACEHOLDER, readShapes, type ShapeContext } from './shapes.js';
import { isTitle, readText, TEXT_KIND } from './text.js';
import { masterLevels, type TextFormat } from './text-styles.js';

export interface PageEntry {
  objectId: number;
  id: number;
  /** The texts of its placeholders, each as its records. */
  outline: ArtRecord[][];
}

const LIST = { slides: 0, masters: 1, notes: 2 };
const SLIDE = { master: 12, notes: 16, flags: 20 };
const FOLLOWS_MASTER = { shapes: 0x1, colors: 0x2 };
const MARGINS_OF = { slides: 3, notes: 4 };
const MARGIN = {
  date: { flags: 0x5, string: 0 },
  header: { flags: 0x10, string: 1 },
  footer: { flags: 0x20, string: 2 },
};
const LINK = { address: 1 };
const FONT_NAME_BYTES = 64;

export class Pages {
  readonly slides: PageEntry[];
  readonly fonts: string[];
  readonly #masters: Map<number | undefined, PageEntry>;
  readonly #notes: Map<number | undefined, PageEntry>;
  readonly #shared: Omit<ShapeContext, 'scheme' | 'fields' | 'masterFormat' | 'outline'>;

  constructor(
    private readonly file: PptFile,
    private readonly warnings: Warnings,
    meetObject: ShapeContext['meetObject'],
  ) {
    const { document } = file;
    const byId = (list: number) => new Map(entriesOf(document, list).map((entry) => [entry.id, entry]));
    this.slides = entriesOf(document, LIST.slides);
    [this.#masters, this.#notes] = [byId(LIST.masters), byId(LIST.notes)];
    this.fonts = recordsIn(findRecord(document, PPT.environment, PPT.fonts), PPT.font).map(({ body }) =>
      beforeZero(body.toString('utf16le', 0, FONT_NAME_BYTES)),
    );
    // A link to another slide has that slide's title for its address.
    const links = recordsIn(findRecord(document, PPT.objectList), PPT.link)
      .map((link) => [findRecord(link, PPT.linkAtom)?.body.readUInt32LE(), stringIn(link, LINK.address)] as const)
      .filter(([, address]) => /^\w+:|^[^,]+\.\w+$/.test(address ?? ''));
    const pictures = PictureStore.of(findRecord(document, PPT.drawingGroup, ART.drawingGroup), (offset) =>
      file.picture(offset),
    );
    this.#shared = { warnings, fonts: this.fonts, links: new Map(links), pictures, meetObject };
  }

  shapes(slide: ArtRecord, entry: PageEntry, number: number): Shape[] {
    const flags = findRecord(slide, PPT.slideAtom)?.body.readUInt16LE(SLIDE.flags) ?? 0;
    const masters = this.warnings.sparing('The master of a slide', () => this.#mastersOf(slide)) ?? [];
    const margins = marginsOf(
      findRecord(slide, PPT.margins) ?? withInstance(this.file.document, PPT.margins, MARGINS_OF.slides),
    );
    const context = this.#context([...(flags & FOLLOWS_MASTER.colors ? [] : [slide]), ...masters], margins, number);
    const own = this.#ownShapes(slide, entry, context);
    const [shown] = flags & FOLLOWS_MASTER.shapes ? masters : [];
    const shownPlaceholders = new Set(
      (['date', 'footer'] as const).filter((kind) => margins[kind] !== undefined).map((kind) => PLACEHOLDER[kind]),
    );
    const ofMaster = withText(readShapes(drawingOf(shown), { ...context, shownPlaceholders }));
    return withoutRepeats(own, [...ofMaster, ...marginShapes({ ...margins, header: undefined })]);
  }

  /** The header and footer of notes pages and handouts are the same on all, so they come with the first slide. */
  notes(slide: ArtRecord, number: number, isFirst: boolean): Shape[] {
    const entry = this.#notes.get(findRecord(slide, PPT.slideAtom)?.body.readUInt32LE(SLIDE.notes));
    const margins = marginsOf(withInstance(this.file.document, PPT.margins, MARGINS_OF.notes));
    const own = entry
      ? this.#ownShapes(this.file.object(entry.objectId), entry, this.#context([], margins, number))
      : [];
    return isFirst ? withoutRepeats(own, marginShapes(margins)) : own;
  }

  #ownShapes(page: ArtRecord, entry: PageEntry, context: ShapeContext): Shape[] {
    const outline: ShapeContext['outline'] = [...entry.outline];
    const drawn = readShapes(drawingOf(page), { ...context, outline });
    const unplaced = outline.flatMap((records): Shape[] =>
      records ? [{ blocks: readText(records, context, undefined), role: isTitle(records) ? 'title' : undefined }] : [],
    );
    return [...drawn, ...unplaced];
  }

  /** Its master, and if that is a title master, the main one too. */
  #mastersOf(page: ArtRecord, most = 2): ArtRecord[] {
    const entry =
      most > 0 ? this.#masters.get(findRecord(page, PPT.slideAtom)?.body.readUInt32LE(SLIDE.master)) : undefined;
    const master = entry && this.file.object(entry.objectId);
    return master ? [master, ...this.#mastersOf(master, most - 1)] : [];
  }

  /** `sources` give colours and text styles, the nearest first. */
  #context(sources: ArtRecord[], { date, header, footer }: Margins, number: number): ShapeContext {
    const colors = sources.map((page) => withInstance(page, PPT.colorScheme, 1)).find(Boolean)?.body ?? Buffer.alloc(0);
    const styles = [findRecord(this.file.document, PPT.environment), ...sources.toReversed()].flatMap((page) =>
      recordsIn(page, PPT.masterStyles),
    );
    const levelsOf = (kind: number) =>
      styles
        .filter(({ instance }) => instance === kind)
        .map((style) => this.warnings.sparing("A master's styles", () => masterLevels(style)) ?? []);
    const masterFormat = (kind: number, level: number): TextFormat => {
      const base = kind === TEXT_KIND.centredTitle ? [TEXT_KIND.title] : kind > TEXT_KIND.other ? [TEXT_KIND.body] : [];
      return Object.assign({}, ...[...base, kind].flatMap(levelsOf).flatMap((levels) => levels.slice(0, level + 1)));
    };
    return {
      ...this.#shared,
      outline: [],
      masterFormat,
      scheme: Array.from({ length: colors.length >> 2 }, (_, index) => rgbAt(colors, index * 4)),
      fields: new Map([
        [PPT.slideNumberField, String(number)],
        [PPT.dateField, date],
        [PPT.headerField, header],
        [PPT.footerField, footer],
        [PPT.todayField, ''],
        [PPT.formattedDateField, ''],
      ]),
    };
  }
}

function drawingOf(page: ArtRecord | undefined) {
  return shapesOf(findRecord(page, PPT.drawing, ART.drawing));
}

function entriesOf(document: ArtRecord, list: number): PageEntry[] {
  const entries: PageEntry[] = [];
  for (const record of recordsIn(withInstance(document, PPT.slideList, list))) {
    const { type, body } = record;
    if (type === PPT.slideEntry)
      entries.push({ objectId: body.readUInt32LE(), id: body.readUInt32LE(12), outline: [] });
    else if (type === PPT.textHeader) entries.at(-1)?.outline.push([record]);
    else entries.at(-1)?.outline.at(-1)?.push(record);
  }
  // The numbering of those texts is kept apart, each after a header that names its page and its place there.
  const numbering = extensionsOf(findRecord(document, PPT.documentInfo), PPT.outlineNumbering).flatMap((one) =>
    recordsIn(one),
  );
  for (const [index, { type, instance, body }] of numbering.entries()) {
    const styles = numbering[index + 1];
    if (type === PPT.outlineNumberingHeader && styles)
      entries.find(({ id }) => id === body.readUInt32LE())?.outline[instance]?.push(styles);
  }
  return entries;
}

type Margins = Record<keyof typeof MARGIN, string | undefined>;

/** The texts that are switched on. */
function marginsOf(container: ArtRecord | undefined): Margins {
  const shown = findRecord(container, PPT.marginsAtom)?.body.readUInt16LE(2) ?? 0;
  const text = ({ flags, string }: (typeof MARGIN)['date']) =>
    (shown & flags) === flags ? (stringIn(container, string) ?? '') : undefined;
  return { date: text(MARGIN.date), header: text(MARGIN.header), footer: text(MARGIN.footer) };
}

function marginShapes({ header, footer, date }: Margins): Shape[] {
  const shape = (role: 'header' | 'footer', text: string | undefined) => ({ role, blocks: paragraphsOf(text) });
  return withText([shape('header', header), shape('footer', date), shape('footer', footer)]);
}

/** Since 2007 a page has shapes of its own for its header and footer, which the older records then repeat. */
function withoutRepeats(own: Shape[], further: Shape[]): Shape[] {
  const textIn = ({ blocks }: Shape) => textOf(runsIn(blocks));
  const shapes = [...own];
  for (const shape of further)
    if (!shape.role || !shapes.some((other) => textIn(other) === textIn(shape))) shapes.push(shape);
  return shapes;
}
