// From a page's units, in order and with their roles, to the model's blocks.

import { type FlatItem, nestLists, tableCell } from '../../../model/building.js';
import type { Block, Box, Paragraph, Row, Table } from '../../../model/document.js';
import { bulletOf } from '../../flow/lists.js';
import type { Glyph } from '../page-content.js';
import type { ArrangedPage } from './arrangement.js';
import { noteMark } from './footnotes.js';
import { around, boxOf, overlapDown, type Rect, turned } from './geometry.js';
import { grouped } from './grouping.js';
import { BULLET, SECTION_NUMBER } from './labels.js';
import { addLetters, labelLetters } from './letters.js';
import { type Line, lineOf } from './lines.js';
import { listingText } from './listings.js';
import { firstWord, startsItem } from './paragraphs.js';
import { noteMarksIn, type RunSetting, runsOfLines } from './runs.js';
import { areRightToLeft, isMostlyRightToLeft } from './scripts.js';
import {
  columnCount,
  type FigureUnit,
  firstLine,
  isText,
  linesIn,
  type TableUnit,
  type TextUnit,
  type Unit,
} from './units.js';

export interface BlockSetting extends Pick<RunSetting, 'hyphenation' | 'keepsLetters'> {
  page: number;
  angle: number;
  /** Those that the document has used. */
  noteIds: Set<string>;
}

/** Each block, with the unit that it was made of if that is a single one. */
export function blocksOfPage(
  { units, isRightToLeft }: ArrangedPage,
  setting: BlockSetting,
): { block: Block; unit?: Unit | undefined }[] {
  const { page, angle, hyphenation, keepsLetters } = setting;
  const runSetting = { hyphenation, keepsLetters, notes: referredNotes(units, setting) };
  const placed = (rect: Rect): { page: number; box: Box } => ({ page, box: boxOf(turned(rect, -angle)) });
  const paragraph = (unit: TextUnit, lines = unit.lines): Paragraph => ({
    type: 'paragraph',
    ...placed(unit),
    ...(areRightToLeft(unit.lines) && { direction: 'rtl' }),
    runs: runsOfLines(lines, runSetting, unit.role === 'heading' ? undefined : (unit.measure ?? around(unit.lines))),
  });
  const written = new Set<string>();

  const textBlock = (unit: TextUnit): Block | FlatItem => {
    const { role, lines, level } = unit;
    if (role === 'heading') return { ...paragraph(unit), type: 'heading', level: level ?? 1 };
    if (role === 'header' || role === 'footer') return { type: role, ...placed(unit), blocks: [paragraph(unit)] };
    if (role === 'code') {
      const runs = [{ text: listingText(unit).toWellFormed() }];
      if (keepsLetters)
        addLetters(
          runs,
          lines.flatMap(({ words }) => words.flatMap(({ glyphs }) => glyphs)),
        );
      return { type: 'code', ...placed(unit), runs };
    }
    const label = role === 'item' ? itemLabel(firstLine(unit)) : undefined;
    if (label) {
      const ordered = !BULLET.test(label.text) && label.text !== 'o';
      const blocks = [paragraph(unit, [label.rest, ...lines.slice(1)])];
      const shown = ordered ? label.text : bulletOf(label.text);
      return { type: 'item', level: level ?? 0, ordered, label: shown, ...labelLetters(shown, label.glyphs), blocks };
    }
    const mark = role === 'footnote' ? noteMark(firstLine(unit)) : undefined;
    const id = mark && !written.has(mark) && runSetting.notes.get(mark);
    if (mark && id) {
      written.add(mark);
      return {
        type: 'note',
        kind: 'footnote',
        id,
        label: mark,
        ...labelLetters(mark, firstLine(unit).words[0]?.glyphs),
        ...placed(unit),
        blocks: [paragraph(unit, [withoutMark(firstLine(unit), mark), ...lines.slice(1)])],
      };
    }
    return { ...paragraph(unit), ...((role === 'caption' || role === 'footnote') && { role }) };
  };

  const figureBlock = (unit: FigureUnit): Paragraph => {
    const runs = unit.texts.flatMap((text, index) => {
      const previous = unit.texts[index - 1];
      const gap = previous ? [{ text: overlapDown(previous, text) > 0 ? '\t' : '\n' }] : [];
      return [...gap, ...runsOfLines(text.lines, runSetting)];
    });
    return { type: 'paragraph', role: 'figure', ...placed(unit), runs };
  };

  const made = new Map<Block | FlatItem, Unit>(
    units.map((unit) => {
      if (unit.kind === 'picture') return [{ type: 'image', picture: unit.picture, ...placed(unit) }, unit];
      if (unit.kind === 'figure') return [figureBlock(unit), unit];
      return [unit.kind === 'table' ? tableOf(unit, isRightToLeft, runSetting, placed) : textBlock(unit), unit];
    }),
  );
  return nestLists([...made.keys()]).map((block) => ({ block: withListBoxes(block, page), unit: made.get(block) }));
}

/** The ids of the notes that the page both has and refers to. */
function referredNotes(units: Unit[], { page, noteIds }: BlockSetting): Map<string, string> {
  const marks = units.flatMap((unit) =>
    isText(unit) && unit.role === 'footnote' ? (noteMark(firstLine(unit)) ?? []) : [],
  );
  const refers = (unit: Unit) => !isText(unit) || (unit.role !== 'footnote' && unit.role !== 'code');
  const raised = new Set(marks.length > 0 ? units.filter(refers).flatMap(linesIn).flatMap(noteMarksIn) : []);
  return new Map(
    [...new Set(marks)]
      .filter((mark) => raised.has(mark))
      .map((mark, index) => {
        const id = /^\d+$/.test(mark) && !noteIds.has(mark) ? mark : `${page}-${index + 1}`;
        noteIds.add(id);
        return [mark, id];
      }),
  );
}

/** An item that only its tag makes one has a bullet that is drawn. */
function itemLabel(line: Line): { text: string; glyphs?: Glyph[] | undefined; rest: Line } {
  const at = isMostlyRightToLeft(line.text) ? -1 : 0;
  const text = firstWord(line);
  const isLabelled = startsItem(line) || (line.words.length > 1 && (SECTION_NUMBER.test(text) || text === 'o'));
  return isLabelled
    ? { text, glyphs: line.words.at(at)?.glyphs, rest: lineOf(line.words.toSpliced(at, 1)) }
    : { text: '•', rest: line };
}

function withoutMark(line: Line, mark: string): Line {
  const [first, ...others] = line.words;
  const glyphs = first?.glyphs.slice(mark.length) ?? [];
  const text = glyphs.map((glyph) => glyph.text).join('');
  return lineOf(
    first && /[^.)]/.test(text) ? [{ ...first, glyphs, text }, ...others] : others.length > 0 ? others : line.words,
  );
}

function tableOf(
  unit: TableUnit,
  isRightToLeft: boolean,
  setting: RunSetting,
  placed: (rect: Rect) => { page: number; box: Box },
): Table {
  const width = columnCount(unit);
  const byRow = grouped(unit.cells, ({ row }) => row);
  const rows = Array.from({ length: (unit.cells.at(-1)?.row ?? 0) + 1 }, (_, index): Row => {
    const cells = (byRow.get(index) ?? []).map(({ row, column, lines, ...spans }) => {
      const blocks: Block[] =
        lines.length > 0 ? [{ type: 'paragraph', ...placed(around(lines)), runs: runsOfLines(lines, setting) }] : [];
      return tableCell(
        row,
        isRightToLeft && !unit.isTagged ? width - column - spans.columnSpan : column,
        blocks,
        spans,
      );
    });
    return { ...(index < unit.headerRows && { header: true }), cells: cells.sort((a, b) => a.column - b.column) };
  });
  return { type: 'table', ...placed(unit), rows };
}

function withListBoxes(block: Block, page: number): Block {
  if (block.type !== 'list') return block;
  const boxes = block.items.flatMap(({ blocks }) => blocks.flatMap((inner) => withListBoxes(inner, page).box ?? []));
  return Object.assign(block, {
    page,
    box: boxOf(
      around(boxes.map(({ x, y, width, height }) => ({ left: x, top: y, right: x + width, bottom: y + height }))),
    ),
  });
}
