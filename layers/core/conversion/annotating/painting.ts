// How annotations look on a page that is not set anew.
import type { MarkedPage, PageMark } from '../../annotate/page-marks.js';
import { lookOf } from '../../annotate/run-edits.js';
import type { Annotation } from '../../model/annotation-options.js';
import { BLACK, WHITE } from '../../model/colors.js';
import type { Box } from '../../model/document.js';
import { ALL_INK, boxAround, type Letter, type Reach } from '../../model/letters.js';
import type { Canvas } from '../../render/paint.js';
import { withPagesOf } from '../../render/pdf-pages.js';
import type { Part } from '../../render/typeset/nodes.js';

const UNDERLINE: Reach = { above: -0.1, below: 0.15, beyond: 0 };
const STRIKE: Reach = { above: 0.32, below: -0.27, beyond: 0 };
const MARKER: Reach = { above: 0.88, below: 0.24, beyond: 0 };
const CARET: Reach = { above: 0.9, below: 0.26, beyond: 0.05 };
const LEADER_COLOR = '#1a7f37';
/** In ems of a note. */
const [NARROWEST_NOTE, WIDEST_NOTE, LETTER_WIDTH, LINE_HEIGHT] = [5, 24, 0.58, 1.22];

export const boxOfMark = (mark: PageMark, reach = ALL_INK): Box =>
  'box' in mark ? mark.box : boxAround(mark.line, reach);

/** Redactions come last, so that nothing can be over them. */
export async function paintMarks(canvas: Canvas, page: MarkedPage): Promise<void> {
  const ofType = (type: Annotation['type']) => page.marks.filter(({ annotation }) => annotation.type === type);
  for (const mark of ofType('highlight')) highlight(canvas, mark);
  for (const mark of ofType('hide')) canvas.fill(boxOfMark(mark), WHITE);
  const carets = ofType('insert').filter((mark) => 'line' in mark);
  if (carets.length > 0) await addNotes(canvas, carets, page.right);
  for (const mark of ofType('redact')) canvas.fill(boxOfMark(mark), BLACK);
}

/** The letters keep their shapes, so a highlight that only changes those gets the usual background. */
function highlight(canvas: Canvas, mark: PageMark): void {
  const { color, background, underline, strike } = lookOf(mark.annotation);
  const ground = background || (!color && !underline && !strike && lookOf({ type: 'highlight' }).background);
  if (color) canvas.fill(boxOfMark(mark, MARKER), color, 'ink');
  if (ground) canvas.fill(boxOfMark(mark, MARKER), ground, 'tint');
  if (underline && 'line' in mark) canvas.fill(boxOfMark(mark, UNDERLINE), color || BLACK);
  if (strike && 'line' in mark) canvas.fill(boxOfMark(mark, STRIKE), color || BLACK);
}

/** A line has no room for more text, so that goes in the margin, and a leader joins it to its place. */
async function addNotes(
  canvas: Canvas,
  carets: { annotation: Annotation; line: Letter }[],
  textEnd: number,
): Promise<void> {
  const { width: pageWidth, height: pageHeight } = canvas.size;
  const size = Math.min(pageWidth, pageHeight) / 80;
  const width = size * Math.max(NARROWEST_NOTE, Math.min(WIDEST_NOTE, (pageWidth - textEnd) / size - 1));
  const x = Math.min(textEnd + size / 2, pageWidth - width - size / 4);
  let free = 0;
  const notes = carets
    .toSorted((a, b) => a.line.y - b.line.y)
    .map(({ annotation, line }) => {
      const text = (annotation.text ?? '')
        .trim()
        .replace(/[\s\p{Cc}]+/gu, ' ')
        .toWellFormed();
      const lines = Math.ceil((1.15 * text.length * LETTER_WIDTH * size) / width);
      const height = Math.min(pageHeight / 3, size * (lines * LINE_HEIGHT + 0.3));
      const box = {
        x,
        y: Math.min(Math.max(free, line.y + 0.3 * line.size - LINE_HEIGHT * size), pageHeight - height),
        width,
        height,
      };
      free = box.y + height + size / 4;
      const { color, background, bold, italic } = lookOf(annotation);
      const look = {
        font: 'Arimo' as const,
        size,
        color: color || BLACK,
        bold: bold || undefined,
        italic: italic || undefined,
      };
      const paragraph = {
        type: 'paragraph' as const,
        pieces: [{ type: 'text' as const, parts: [text], look }],
        above: 0,
        below: 0,
        size,
      };
      const shape = {
        type: 'text' as const,
        x: 1,
        y: 1,
        width: width - 2,
        height,
        room: height,
        centred: false,
        nodes: [paragraph],
      };
      return { line, box, background, part: { width, height, shapes: [shape] } satisfies Part };
    });
  const { typeset } = await import('../../render/typeset/typst.js');
  await withPagesOf(
    typeset(
      notes.map(({ part }) => part),
      new Map(),
      {},
    ),
    async (pages) => {
      for (const [index, { line, box, background }] of notes.entries()) {
        const { width: across, height: down } = canvas.inPixels(box);
        canvas.fill(boxAround(line, CARET), LEADER_COLOR);
        canvas.fill({ x: line.x, y: line.y + 0.24 * line.size, width: x - line.x, height: size / 20 }, LEADER_COLOR);
        if (across * down > 0) canvas.paste(box, await pages.page(index).draw({ width: across, height: down }));
        if (background) canvas.fill(box, background, 'tint');
      }
    },
  );
}
