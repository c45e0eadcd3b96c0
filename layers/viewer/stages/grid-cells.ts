// The cells of a sheet that are in sight, as elements.
import { make } from '../dom.js';
import { placeCss } from '../geometry.js';
import { columnName, lastCorner, type SheetCell } from '../source/cells.js';
import type { Files } from '../source/files.js';
import type { Axis } from './axis.js';
import { fragmentOf, safeCss } from './markup.js';

export interface Axes {
  rows: Axis;
  columns: Axis;
}

export function cellContent({ html, text, start }: SheetCell, files: Files): Node {
  return html ? fragmentOf(html, files) : make('span', { 'data-at': text !== '' && start }, text);
}

/** `id` starts that of each cell. */
export function gridRows(cells: SheetCell[], axes: Axes, files: Files, id: string): HTMLElement[] {
  const { rows, columns } = axes;
  const [ys, xs] = [rows.inSight(), columns.inSight()];
  const byPlace = new Map<string, SheetCell | undefined>();
  for (const cell of cells) {
    // A merged cell goes with the first of its places that is in sight.
    const last = lastCorner(cell);
    const covered =
      last.x === cell.x && last.y === cell.y
        ? [`${cell.x} ${cell.y}`]
        : ys
            .filter((y) => y >= cell.y && y <= last.y)
            .flatMap((y) => xs.filter((x) => x >= cell.x && x <= last.x).map((x) => `${x} ${y}`));
    for (const [index, place] of covered.entries()) byPlace.set(place, index === 0 ? cell : undefined);
  }
  const header = (axis: Axis, index: number, text: string, place: string, role: string) => {
    const kinds = [
      index < axis.frozen && 'dm-frozen',
      axis.isHidden(index) && 'dm-unhidden',
      index > 0 && axis.size(index - 1) === 0 && 'dm-after-hidden',
    ];
    return make('div', { role, class: `dm-head ${kinds.filter(Boolean).join(' ')}`, style: place }, text);
  };
  const across = (x: number) => ({ left: columns.start(x), right: columns.start(x) + columns.size(x) });
  const down = (y: number) => ({ top: rows.start(y), bottom: rows.start(y) + rows.size(y) });
  const [top, left] = [
    { top: 0, bottom: rows.head },
    { left: 0, right: columns.head },
  ];

  const cellAt = (x: number, y: number, index: number) => {
    const cell = byPlace.get(`${x} ${y}`);
    if (!cell && byPlace.has(`${x} ${y}`)) return [];
    const last = cell ? lastCorner(cell) : { x, y };
    const { left: start, top: upper } = { ...across(cell?.x ?? x), ...down(cell?.y ?? y) };
    const box = {
      left: start,
      top: upper,
      right: start + columns.position(last.x + 1) - columns.position(cell?.x ?? x),
      bottom: upper + rows.position(last.y + 1) - rows.position(cell?.y ?? y),
    };
    const layer = 2 * (Number(x < columns.frozen) + Number(y < rows.frozen)) + Number(Boolean(cell));
    const kinds = [
      cell?.look.wraps && 'dm-wraps',
      cell?.look.comment && 'dm-commented',
      (rows.isHidden(y) || columns.isHidden(x)) && 'dm-unhidden',
      y === rows.frozen - 1 && 'dm-last-row',
      x === columns.frozen - 1 && 'dm-last-column',
    ];
    const element = make('div', {
      role: 'gridcell',
      id: `${id}-${x}-${y}`,
      'aria-colindex': x + 2,
      class: `dm-cell ${kinds.filter(Boolean).join(' ')}`,
      style: `${safeCss(cell?.look.css ?? '')};${placeCss(box)};z-index:${layer}`,
    });
    if (!cell) return element;
    // Text runs on over the empty cells beside it.
    let room = box.right - box.left;
    const runsOn = !cell.look.wraps && last.x === x && !/text-align/.test(cell.look.css ?? '');
    for (const next of runsOn ? xs.slice(index + 1) : []) {
      if (byPlace.has(`${next} ${y}`) || x < columns.frozen !== next < columns.frozen) break;
      room += columns.size(next);
    }
    element.append(make('div', { style: `max-width:${room - 1}px` }, cellContent(cell, files)));
    return element;
  };

  const corner = make('div', {
    role: 'columnheader',
    class: 'dm-head dm-corner',
    style: placeCss({ ...left, ...top }),
  });
  const letters = xs.map((x) => header(columns, x, columnName(x), placeCss({ ...across(x), ...top }), 'columnheader'));
  return [
    make('div', { role: 'row', 'aria-rowindex': 1 }, corner, ...letters),
    ...ys.map((y) =>
      make(
        'div',
        { role: 'row', 'aria-rowindex': y + 2 },
        header(rows, y, String(y + 1), placeCss({ ...left, ...down(y) }), 'rowheader'),
        ...xs.flatMap((x, index) => cellAt(x, y, index)),
      ),
    ),
  ];
}
