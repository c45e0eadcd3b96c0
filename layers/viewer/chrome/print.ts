// The screen has only the pages near it, so a print gets a copy of its own, with all of them and their marks.
import type { Part, ViewPage } from '../../core/model/view-format.js';
import { make } from '../dom.js';
import { filled } from '../local.js';
import { colorsOf } from '../marks/colors.js';
import type { Mark } from '../marks/mark.js';
import { shapesOf } from '../marks/shapes.js';
import type { Session } from '../session.js';
import { cellOf, lastCorner, type SheetCell } from '../source/cells.js';
import type { Entry } from '../source/part-store.js';
import { Axis } from '../stages/axis.js';
import { cellContent } from '../stages/grid-cells.js';
import { fragmentOf, safeCss } from '../stages/markup.js';
import { domRangeOf, spansIn } from '../stages/offsets.js';
import { Surface } from '../stages/surface.js';
import { textLayer } from '../stages/text-layer.js';

const MOST_ROWS = 10_000;
/** What fits on A4 and on Letter, inside their margins. */
const PAPER = { width: 690, height: 950 };

type Loaded = [Entry, Part][];

export async function printDocument(session: Session): Promise<void> {
  const { contents, core, local, signal } = session;
  const { messages } = core.frame;
  document.querySelector('.dm-print')?.remove();
  const copy = document.body.appendChild(make('div', { class: 'dm-print', 'aria-hidden': 'true' }));
  const marks = session.marks.all.filter(({ isHidden }) => !isHidden);
  // Of a workbook, only the sheet that is shown.
  const pages = contents.pages[session.page]?.kind === 'grid' ? [session.page] : [...contents.pages.keys()];
  messages.show(local.PREPARING_TO_PRINT, { progress: true });
  try {
    for (const [done, index] of pages.entries()) {
      const page = contents.pages[index] as ViewPage;
      const loaded: Loaded = [];
      for (const entry of contents.entriesOf(index).filter(({ rows }) => !rows || rows[0] < MOST_ROWS))
        loaded.push([entry, await contents.parts.load(entry)]);
      const own = marks.filter(({ range }) => range.type === 'text' || range.page === index);
      const sheet = copy.appendChild(make('section'));
      if (page.kind === 'drawn') printDrawn(sheet, session, index, loaded, own);
      else printText(sheet, session, index, loaded, own);
      await Promise.allSettled(
        [...sheet.querySelectorAll('img')].map((image) =>
          image.complete
            ? undefined
            : new Promise((settle) => Object.assign(image, { onload: settle, onerror: settle })),
        ),
      );
      if (signal.aborted) return copy.remove();
      messages.progress(Math.round((100 * (done + 1)) / pages.length));
    }
  } catch (error) {
    copy.remove();
    throw error;
  } finally {
    messages.hide();
  }
  addEventListener('afterprint', () => copy.remove(), { once: true });
  print();
}

function printDrawn(sheet: HTMLElement, session: Session, index: number, loaded: Loaded, marks: Mark[]): void {
  const { files, pages } = session.contents;
  const { width, height, picture, stretch = 1 } = pages[index] as ViewPage;
  const scale = Math.min(PAPER.width / width, PAPER.height / (height * stretch));
  const words = textLayer(
    loaded.flatMap(([, part]) => part.lines ?? []),
    files,
  );
  const paper = make(
    'div',
    { class: 'dm-paper', style: `width:${width}px;height:${height}px;transform:scale(${scale},${scale * stretch})` },
    picture ? make('img', { src: files.pictureAt(picture), alt: '' }) : make('p', { class: 'dm-undrawn' }),
    words,
  );
  sheet.append(
    make('div', { class: 'dm-frame', style: `width:${width * scale}px;height:${height * scale * stretch}px` }, paper),
  );
  paintOn(new Surface(paper, index, () => ({ x: 0, y: 0 })), marks, session);
  // A print to PDF would keep the words under a redaction.
  if (picture || marks.some(({ kind }) => kind === 'redaction')) words.remove();
}

function paintOn(surface: Surface, marks: Mark[], { core }: Session): void {
  const shapes = marks
    .map((mark) => ({ mark, boxes: surface.boxesOf(mark.range) }))
    .filter(({ boxes }) => boxes.length > 0);
  for (const { mark, boxes } of shapes) surface.layer.append(...shapesOf(mark, boxes, core, surface.element).elements);
}

/** Its lines move at the ends of the paper, so marks go into the text and not over it. */
function printText(sheet: HTMLElement, session: Session, index: number, loaded: Loaded, marks: Mark[]): void {
  const body = sheet.appendChild(make('div', { class: 'dm-text' }));
  const table = tableOf(session, index, loaded, marks);
  if (table.rows.length > 0) body.append(table);
  // The browser would cut off the columns that do not fit.
  if (table.offsetWidth > PAPER.width) table.style.zoom = String(PAPER.width / table.offsetWidth);
  if ((session.contents.entriesOf(index).findLast(({ rows }) => rows)?.rows?.[1] ?? 0) >= MOST_ROWS)
    body.append(make('p', {}, filled(session.local.PRINT_LIMIT, MOST_ROWS)));
  for (const [, { html }] of loaded) if (html) body.append(fragmentOf(html, session.contents.files));
  const spans = spansIn(body);
  for (const mark of marks) {
    const { range } = mark;
    if (range.type !== 'text') continue;
    for (const span of spans.filter(({ start, end }) => start < range.accend && end > range.acc)) {
      const piece = domRangeOf(span, range);
      const wrapper = make('span', {}, piece.extractContents());
      piece.insertNode(wrapper);
      paint(wrapper, mark, session);
    }
  }
  paintOn(
    new Surface(body, index, () => ({ x: 0, y: 0 })),
    marks.filter(({ range }) => range.type === 'rect'),
    session,
  );
}

function paint(element: HTMLElement, { kind, style }: Mark, { options }: Session): void {
  const { color, background } =
    kind === 'redaction' ? { color: options.redactionColor, background: options.redactionColor } : colorsOf(style);
  if (kind === 'stamp' || element.closest('.dm-covered')) return;
  Object.assign(element.style, { color, backgroundColor: background });
  if (kind !== 'redaction') return;
  element.classList.add('dm-covered');
  const texts = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) texts.currentNode.textContent = (texts.currentNode.textContent ?? '').replace(/\S/g, 'x');
}

function tableOf(session: Session, index: number, loaded: Loaded, marks: Mark[]): HTMLTableElement {
  const { contents, look } = session;
  const { grid } = contents.pages[index] as ViewPage;
  const [rows, columns] = (['rows', 'columns'] as const).map(
    (side) =>
      grid &&
      new Axis(grid[side], {
        usualSize: 1,
        head: 0,
        leastCount: 0,
        room: 0,
        showsHidden: look.hidden === 'all' || look.hidden === side,
      }),
  );
  const all = loaded.flatMap(([entry, part]) =>
    (part.rows ?? [])
      .filter(([y]) => y < MOST_ROWS && rows?.size(y) !== 0)
      .map(([y, cells]) => cells.map((cell) => cellOf(y, cell, entry, part))),
  );
  const used = [...new Set(all.flat().map(({ x }) => x))].filter((x) => columns?.size(x) !== 0).sort((a, b) => a - b);
  const table = make('table', { class: 'dm-printed-cells' });
  for (const cells of all) {
    const row = table.insertRow();
    const byColumn = new Map(cells.map((cell) => [cell.x, cell]));
    for (let place = 0; place < used.length; ) {
      const cell = byColumn.get(used[place] as number);
      const element = row.insertCell();
      if (cell)
        fillCell(element, cell, used.filter((x) => x >= cell.x && x <= lastCorner(cell).x).length, marks, session);
      place += element.colSpan;
    }
  }
  return table;
}

function fillCell(
  element: HTMLTableCellElement,
  cell: SheetCell,
  columns: number,
  marks: Mark[],
  session: Session,
): void {
  element.colSpan = columns;
  element.style.cssText = safeCss(cell.look.css ?? '');
  element.append(cellContent(cell, session.contents.files));
  const last = lastCorner(cell);
  for (const mark of marks) {
    const { range } = mark;
    if (range.type === 'cell' && last.x >= range.c1 && cell.x <= range.c2 && last.y >= range.r1 && cell.y <= range.r2)
      paint(element, mark, session);
  }
}
