// A tagged PDF says what its text is and in which order, and is believed where that is sound.
import { ARTIFACT, type Glyph, type PagePicture, type Tag } from '../page-content.js';
import { around } from './geometry.js';
import { grouped, median, stretches } from './grouping.js';
import { inRows, joinedLine, type Line, sharesBaseline } from './lines.js';
import { ENDS_SENTENCE } from './scripts.js';
import { isText, type Role, type TableCell, type TableUnit, textOfUnit, textUnit, type Unit } from './units.js';
import { linesOfGlyphs } from './words.js';

const INLINE =
  /^(Span|Link|Quote|Reference|BibEntry|Code|Annot|Ruby|RB|RT|RP|Warichu|WT|WP|Em|Strong|Sub|Lbl|Form|Formula|StyleSpan|ParagraphSpan|NonStruct)$/;
const ROLES = new Map<string, Role>([
  ['H', 'heading'],
  ['Title', 'heading'],
  ['Caption', 'caption'],
  ['LI', 'item'],
  ['Figure', 'figure-text'],
  ['Note', 'footnote'],
  ['FENote', 'footnote'],
]);
const LEAST_COVERED = 0.9;
const WIDEST_SPAN = 1000;

/** The units in the order of the tags, and the glyphs that have none. Nothing if the tags are not sound. */
export function taggedUnits(
  tags: Tag[],
  glyphs: Glyph[],
  pictures: PagePicture[],
): { units: Unit[]; untagged: Glyph[] } | undefined {
  if (tags.length === 0) return undefined;
  const reader = new TagReader(glyphs, pictures);
  const units = tags.flatMap((tag) => reader.units(tag, -1));
  const untagged = glyphs.filter(({ mark }) => reader.unread.has(mark));
  const isCovered =
    untagged.filter(({ mark }) => mark !== ARTIFACT).length <= (1 - LEAST_COVERED) * glyphs.length &&
    untagged.length < 0.5 * glyphs.length;
  return isCovered && hasRealParagraphs(units) ? { units, untagged } : undefined;
}

/** Some producers tag each line as a paragraph, and others the whole page as one. */
function hasRealParagraphs(units: Unit[]): boolean {
  const texts = units.filter(isText);
  const broken = texts.filter((unit, index) => {
    const next = texts[index + 1];
    return (
      next &&
      !unit.role &&
      !ENDS_SENTENCE.test(textOfUnit(unit)) &&
      /^\p{Ll}/u.test(textOfUnit(next)) &&
      (unit.lines.at(-1) as Line).words.length > 4
    );
  });
  const isLump = ({ lines }: { lines: Line[] }) => {
    const leadings = lines.slice(1).map((line, index) => line.baseline - (lines[index] as Line).baseline);
    const sizes = lines.map(({ size }) => size);
    return (
      lines.length > 5 &&
      (leadings.filter((leading) => leading > 1.7 * median(leadings)).length > 1 ||
        Math.max(...sizes) > 1.3 * median(sizes))
    );
  };
  return broken.length <= Math.max(1, 0.15 * texts.length) && !texts.some(isLump);
}

class TagReader {
  readonly unread: Map<number, Glyph[]>;
  readonly #pictures: Map<number, PagePicture[]>;

  constructor(glyphs: Glyph[], pictures: PagePicture[]) {
    this.unread = grouped(glyphs, ({ mark }) => mark);
    this.#pictures = grouped(pictures, ({ mark }) => mark);
  }

  units(tag: Tag, listLevel: number): Unit[] {
    if (tag.type === 'Table') {
      const table = this.#table(tag);
      if (table)
        return [
          table,
          ...tag.children.flatMap((child) => (typeof child === 'number' ? [] : this.units(child, listLevel))),
        ];
    }
    const level = tag.type === 'L' ? listLevel + 1 : listLevel;
    const content = /^(LI|(FE)?Note)$/.test(tag.type) ? itemContent(tag) : tag.children;
    const depth = Number(/^H([1-9])$/.exec(tag.type)?.[1]) || undefined;
    const role = depth ? 'heading' : ROLES.get(tag.type);
    return stretches(content, (child, previous) => isInline(child) && isInline(previous)).flatMap(
      (stretch, index): Unit[] => {
        const [first] = stretch;
        if (typeof first === 'object' && !isInline(first)) {
          return this.units(first, level).map((unit) =>
            isText(unit) && role === 'caption' ? { ...unit, role } : unit,
          );
        }
        const marks = stretch.flatMap(marksIn);
        if (typeof first === 'object' && first.type === 'Lbl') this.#setApart(marks.slice(marksIn(first).length));
        const lines = this.#lines(marks);
        const pictures = marks
          .flatMap((mark) => this.#pictures.get(mark) ?? [])
          .map(({ picture, ...rect }) => {
            if (tag.description) picture.description = tag.description;
            return { ...rect, kind: 'picture' as const, picture };
          });
        return lines.length > 0
          ? [
              ...pictures,
              textUnit(lines, {
                role: role === 'item' && index > 0 ? undefined : role,
                level: role === 'item' ? Math.max(0, level) : depth,
              }),
            ]
          : pictures;
      },
    );
  }

  /** What follows a label is another word, however close. */
  #setApart(marks: number[]): void {
    const [glyph] = marks.flatMap((mark) => this.unread.get(mark) ?? []);
    if (glyph) glyph.afterSpace = true;
  }

  #lines(marks: number[]): Line[] {
    const glyphs = marks.flatMap((mark) => this.unread.get(mark) ?? []);
    for (const mark of marks) this.unread.delete(mark);
    return stretches(linesOfGlyphs(glyphs), sharesBaseline).map(joinedLine);
  }

  /** Nothing for one that only places things, with a single row or column. */
  #table(table: Tag): TableUnit | undefined {
    const below = (tag: Tag, type: RegExp): Tag[] =>
      tag.children.flatMap((child) =>
        typeof child === 'number' ? [] : type.test(child.type) ? child : below(child, type),
      );
    const rows = below(table, /^TR$/)
      .map((row) => below(row, /^T[DH]$/))
      .filter((cells) => cells.length > 0);
    const hasText = rows
      .flat()
      .flatMap(marksIn)
      .some((mark) => this.unread.has(mark));
    if (rows.length < 2 || rows.every((cells) => cells.length < 2) || !hasText) return undefined;
    const freeFrom: number[] = [];
    const cells = rows.flatMap((tags, row) => {
      let column = 0;
      return tags.map((tag): TableCell => {
        while ((freeFrom[column] ?? 0) > row) column++;
        const [rowSpan = 1, columnSpan = 1] = [tag.rowSpan, tag.columnSpan].map((span) =>
          Math.min(Math.max(1, Math.trunc(span || 1)), WIDEST_SPAN),
        );
        const cell = { row, column, rowSpan, columnSpan, lines: inRows(this.#lines(marksIn(tag))).map(joinedLine) };
        for (; column < cell.column + columnSpan; column++) freeFrom[column] = row + rowSpan;
        return cell;
      });
    });
    const headerRows = Math.max(
      1,
      rows.findIndex((tags) => tags.some(({ type }) => type !== 'TH')),
    );
    return { kind: 'table', ...around(cells.flatMap(({ lines }) => lines)), cells, headerRows, isTagged: true };
  }
}

function isInline(child: Tag | number): boolean {
  return typeof child === 'number' || (INLINE.test(child.type) && child.children.every(isInline));
}

function marksIn(child: Tag | number): number[] {
  return typeof child === 'number' ? [child] : child.children.flatMap(marksIn);
}

/** An item's label and its first paragraph are one line. */
function itemContent(item: Tag): Tag['children'] {
  const content = item.children.flatMap((child) =>
    typeof child !== 'number' && child.type === 'LBody' ? child.children : child,
  );
  const first = content.findIndex((child) => !isInline(child));
  const paragraph = content[first];
  return typeof paragraph === 'object' && paragraph.type !== 'L' && paragraph.type !== 'Table'
    ? content.toSpliced(first, 1, ...paragraph.children)
    : content;
}
