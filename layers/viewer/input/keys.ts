// The keys that the document takes. Any that it does not are the browser's, such as those that scroll.
import { closest, isTyping } from '../dom.js';
import type { Point } from '../geometry.js';
import { may } from '../marks/mark.js';
import { cellRange, cornersOf, textRange } from '../ranges.js';
import type { Session } from '../session.js';
import { GridStage } from '../stages/grid-stage.js';

const ARROWS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};
const NUDGE_PIXELS = 4;

/** True if it has made use of the key. */
export function onKey(session: Session, event: KeyboardEvent): boolean {
  const { stage, core } = session;
  if (
    event.altKey ||
    closest(event.target, 'dialog') ||
    (!isTyping(event.target) && !core.events.document.emit('keydown', { srcEvent: event }))
  )
    return false;
  const hasCommand = event.ctrlKey || event.metaKey;
  if (hasCommand && command(session, event)) return true;
  if (event.key === 'Escape' && !isTyping(event.target)) return cancel(session);
  if (event.target !== stage.scroller) return false;
  return (
    forMark(session, event) ||
    stage.onKey?.(event) ||
    (stage instanceof GridStage ? forCells(session, stage, event) : !hasCommand && forPages(session, event))
  );
}

function command(session: Session, { key, target, shiftKey }: KeyboardEvent): boolean {
  const { chrome, zoom, selection, stage, contents } = session;
  const all = () =>
    stage instanceof GridStage
      ? cellRange(stage.current, { x: 0, y: 0 }, lastCell(stage))
      : textRange(0, contents.parts.length);
  const commands: Record<string, false | (() => unknown)> = {
    f: chrome.isShown && (() => chrome.search.focus()),
    g: chrome.isShown && (() => chrome.search.step(shiftKey ? -1 : 1)),
    p: () => session.print(),
    a: !isTyping(target) && selection.mode !== 'none' && (() => selection.set(all())),
    '+': () => zoom.step(1),
    '=': () => zoom.step(1),
    '-': () => zoom.step(-1),
    '0': () => zoom.set('auto'),
    ...(stage instanceof GridStage && { pageup: () => session.turn(-1), pagedown: () => session.turn(1) }),
  };
  const run = commands[key.toLowerCase()];
  if (run) run();
  return Boolean(run);
}

function cancel({ marks, tools, core, selection }: Session): boolean {
  if (marks.active) tools.activate(undefined);
  else if (core.automatic.type) core.setAutomatic(false);
  else return selection.set(undefined);
  return true;
}

function forMark({ marks: { active: mark }, tools, comments }: Session, { key, shiftKey }: KeyboardEvent): boolean {
  if (!mark) return false;
  const arrow = ARROWS[key];
  const pace = mark.range.type === 'rect' ? NUDGE_PIXELS : 1;
  const by = arrow && { x: arrow.x * pace, y: arrow.y * pace };
  if (key === 'Delete' || key === 'Backspace') tools.remove(mark);
  else if (key === 'Enter') comments.open(mark, may(mark, 'enableUserComment') ? 'edit' : 'view');
  else if (by && shiftKey && may(mark, 'enableUserResize')) tools.place(mark, tools.stretched(mark, by));
  else if (by && !shiftKey && mark.range.type !== 'text' && may(mark, 'enableUserMove'))
    tools.place(mark, tools.moved(mark, by));
  else return false;
  return true;
}

function forPages(session: Session, { key, shiftKey }: KeyboardEvent): boolean {
  const { scrollTop, scrollHeight, clientHeight, scrollWidth, clientWidth } = session.stage.scroller;
  if (shiftKey || !session.features.pages) return false;
  const isSingle = !session.stage.shows(session.page + 1);
  const fits = scrollWidth <= clientWidth;
  if (
    (key === 'ArrowRight' && fits) ||
    (key === 'PageDown' && isSingle && scrollTop + clientHeight >= scrollHeight - 1)
  )
    session.turn(1);
  else if ((key === 'ArrowLeft' && fits) || (key === 'PageUp' && isSingle && scrollTop === 0)) session.turn(-1);
  else return false;
  return true;
}

function lastCell({ grid }: GridStage): Point {
  return { x: Math.max(0, grid.columns.count - 1), y: Math.max(0, grid.rows.count - 1) };
}

/** Where the selection that keys are stretching began, and where it has come to. */
const cursors = new WeakMap<object, [anchor: Point, focus: Point]>();

function forCells(
  { selection }: Session,
  stage: GridStage,
  { key, shiftKey, ctrlKey, metaKey }: KeyboardEvent,
): boolean {
  const { range } = selection;
  const { rows, columns } = stage.axes;
  const first = { x: columns.inSight()[0] ?? 0, y: rows.inSight()[0] ?? 0 };
  const isHere = range?.type === 'cell' && range.page === stage.current;
  const [anchor, focus] = isHere ? (cursors.get(range) ?? cornersOf(range)) : [first, first];
  const { x, y } = shiftKey ? focus : anchor;
  const [last, isFar] = [lastCell(stage), ctrlKey || metaKey];
  const screen = Math.max(1, rows.inSight().length - rows.frozen - 2);
  const places: Record<string, Point> = {
    ArrowLeft: { x: isFar ? 0 : columns.step(x, -1), y },
    ArrowRight: { x: isFar ? last.x : columns.step(x, 1), y },
    ArrowUp: { x, y: isFar ? 0 : rows.step(y, -1) },
    ArrowDown: { x, y: isFar ? last.y : rows.step(y, 1) },
    PageUp: { x, y: Math.max(0, y - screen) },
    PageDown: { x, y: Math.min(rows.count - 1, y + screen) },
    Home: { x: 0, y: isFar ? 0 : y },
    End: { x: last.x, y: isFar ? last.y : y },
  };
  const to = key in ARROWS && !isHere && !isFar ? first : places[key];
  if (!to || selection.mode !== 'cell') return false;
  const next = cellRange(stage.current, shiftKey ? anchor : to, to);
  cursors.set(next, [shiftKey ? anchor : to, to]);
  stage.showCell(to);
  selection.set(next);
  return true;
}
