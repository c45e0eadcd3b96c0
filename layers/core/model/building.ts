// What readers share in putting blocks together.
import type {
  Block,
  Cell,
  Heading,
  List,
  ListItem,
  Paragraph,
  Run,
  Section,
  SectionType,
  Style,
  Table,
} from './document.js';
import { LETTERS } from './letters.js';

export function paragraph(text: string): Paragraph {
  return { type: 'paragraph', runs: [{ text }] };
}

/** None for a blank text. */
export function headingOf(level: number, text: string | undefined, link?: string): Heading[] {
  const line = text?.replace(/\s+/g, ' ').trim();
  return line ? [{ type: 'heading', level, runs: [styledRun(line, undefined, link)] }] : [];
}

/** One paragraph with a line for each of the text's, or none for a blank text. */
export function paragraphsOf(text: string | undefined): Paragraph[] {
  return text?.trim() ? [paragraph(text.trim().replace(/\r\n?|\v/g, '\n'))] : [];
}

/** Lines of "Name: value", such as a mail's headers. */
export function namedValues(role: Paragraph['role'], values: [name: string, value: string][]): Paragraph {
  const runs = values.flatMap(([name, value], index): Run[] => [
    { text: `${name}:`, style: { bold: true } },
    { text: ` ${value}${index < values.length - 1 ? '\n' : ''}` },
  ]);
  return { type: 'paragraph', role, runs };
}

/** Those of the values that are not blank, or nothing if none is. */
export function filledValues(values: [name: string, value: string | undefined][]): Paragraph[] {
  const filled = values.flatMap(([name, value]): [string, string][] => (value?.trim() ? [[name, value.trim()]] : []));
  return filled.length > 0 ? [namedValues('form-values', filled)] : [];
}

/** Adds `run`, joined to the last where they look alike: producers split text at every edit. */
export function appendRun(runs: Run[], run: Run): void {
  if (!run.text && !run.picture) return;
  const last = runs.at(-1);
  if (last && isPlainText(last) && isPlainText(run) && lookAlike(last, run)) last.text += run.text;
  else runs.push(run);
}

function lookAlike(a: Run, b: Run): boolean {
  return a.link === b.link && sameFields(a.style, b.style) && sameFields(a.revision, b.revision);
}

function isPlainText(run: Run): boolean {
  return !run.picture && !run.note && !run.formula;
}

export function sameFields<Fields extends object>(a: Fields | undefined, b: Fields | undefined): boolean {
  if (a === b) return true;
  const keys = Object.keys(a ?? {}) as (keyof Fields)[];
  return keys.length === Object.keys(b ?? {}).length && keys.every((key) => a?.[key] === b?.[key]);
}

/** Changes to a style. `false` turns a property off, and `undefined` leaves it as inherited. */
export type StyleChanges = { [Key in keyof Style]?: Style[Key] | false | undefined };

export function restyled(inherited: Style, changes: StyleChanges): Style {
  const style: Record<string, unknown> = {};
  for (const key in inherited) {
    if (changes[key as keyof Style] === undefined) style[key] = inherited[key as keyof Style];
  }
  for (const key in changes) {
    const value = changes[key as keyof Style];
    if (value) style[key] = value;
  }
  return style;
}

/** A run with no empty fields. */
export function styledRun(text: string, style: Style | undefined, link?: string): Run {
  const run: Run = { text };
  if (style && Object.keys(style).length > 0) run.style = style;
  if (link) run.link = link;
  return run;
}

/** A cell with no empty fields. */
export function tableCell(
  row: number,
  column: number,
  blocks: Block[],
  {
    rowSpan = 1,
    columnSpan = 1,
    background,
  }: { rowSpan?: number; columnSpan?: number; background?: string | undefined },
): Cell {
  return {
    row,
    column,
    ...(rowSpan > 1 && { rowSpan }),
    ...(columnSpan > 1 && { columnSpan }),
    ...(background && { background }),
    blocks,
  };
}

/** A table of plain texts, whose first row is its header. */
export function textTable(texts: string[][]): Table {
  const rows = texts.map((values, row) => ({
    ...(row === 0 && { header: true }),
    cells: values.map((value, column) => ({ row, column, blocks: value ? [paragraph(value)] : [] })),
  }));
  return { type: 'table', rows };
}

export function hasContent(runs: Run[]): boolean {
  return runs.some((run) => run.picture || /\S/.test(run.text));
}

/** A line that holds one picture and nothing else is an image block. */
export function paragraphOrImage(block: Paragraph): Block {
  const [only, ...others] = block.runs.filter((run) => hasContent([run]));
  if (!only?.picture || only.link || only.revision || others.length > 0) return block;
  const { anchors, align } = block;
  return { type: 'image', picture: only.picture, ...(anchors && { anchors }), ...(align && { align }) };
}

/** A list item as word processors store it: a paragraph with a level. */
export interface FlatItem extends ListItem {
  type: 'item';
  level: number;
  ordered: boolean;
  /** Tells two lists apart where one directly follows the other. */
  listId?: string;
}

/** Turns each stretch of flat items into nested lists. */
export function nestLists(flow: (Block | FlatItem)[]): Block[] {
  const blocks: Block[] = [];
  let open: { first: FlatItem; list: List }[] = [];
  for (const entry of flow) {
    if (entry.type !== 'item') {
      open = [];
      blocks.push(entry);
      continue;
    }
    open = open.filter(
      ({ first }) =>
        first.level < entry.level ||
        (first.level === entry.level &&
          first.ordered === entry.ordered &&
          (!entry.ordered || first.listId === entry.listId)),
    );
    let innermost = open.at(-1);
    if (innermost?.first.level !== entry.level) {
      const list: List = { type: 'list', ordered: entry.ordered, items: [] };
      (innermost?.list.items.at(-1)?.blocks ?? blocks).push(list);
      innermost = { first: entry, list };
      open.push(innermost);
    }
    const { label, blocks: content, [LETTERS]: letters } = entry;
    innermost.list.items.push({ label, blocks: content, ...(letters && { [LETTERS]: letters }) });
  }
  return blocks;
}

export const BLOCKS_IN_A_PIECE = 500;

/** Cuts one section into pieces that writers can let go of. There is always at least one. */
export function* inPieces(type: SectionType, blocks: Block[]): Generator<Section> {
  for (let start = 0; start === 0 || start < blocks.length; start += BLOCKS_IN_A_PIECE) {
    yield { type, ...(start > 0 && { continues: true }), blocks: blocks.slice(start, start + BLOCKS_IN_A_PIECE) };
  }
}
