// Reading order, by cutting the page along its white space: into columns where there are any, and else into bands.
import { heightOf, overlapAcross, type Rect, widthOf } from './geometry.js';
import { stretches } from './grouping.js';

const NARROWEST_GUTTER = 3;
/** Boxes are a little taller than their ink. */
const TOLERATED_OVERLAP = 1.5;
const TALLEST_LINE = 30;
/** More, with no free cut between them, are the labels of a map. */
const MOST_INTERLOCKED = 100;

function cut<Item extends Rect>(items: Item[], from: 'left' | 'top', to: 'right' | 'bottom', gap: number): Item[][] {
  let reach = Number.NEGATIVE_INFINITY;
  return stretches(
    items.toSorted((a, b) => a[from] - b[from]),
    (item, previous) => {
      reach = Math.max(reach, previous[to]);
      return item[from] < reach + gap;
    },
  );
}

const columnsOf = <Item extends Rect>(items: Item[]) => cut(items, 'left', 'right', NARROWEST_GUTTER);
export const bandsOf = <Item extends Rect>(items: Item[]) => cut(items, 'top', 'bottom', -TOLERATED_OVERLAP);

export interface OrderHints<Item> {
  /** Whether columns are worth reading down. Scattered labels and values are read across. */
  readsDown(columns: Item[][]): boolean;
  /** An item's place in the order of painting, where it has one. */
  paintedAt?(item: Item): number | undefined;
}

export function inReadingOrder<Item extends Rect>(
  items: Item[],
  isRightToLeft: boolean,
  hints: OrderHints<Item>,
): Item[] {
  // The cuts go over each many times, and are twice as fast on objects of one shape.
  const boxes = items.map((item) => ({ left: item.left, top: item.top, right: item.right, bottom: item.bottom, item }));
  const itemsOf = (some: typeof boxes) => some.map(({ item }) => item);
  return itemsOf(
    ordered(boxes, isRightToLeft, {
      readsDown: (columns) => hints.readsDown(columns.map(itemsOf)),
      paintedAt: ({ item }) => hints.paintedAt?.(item),
    }),
  );
}

function ordered<Item extends Rect>(items: Item[], isRightToLeft: boolean, hints: OrderHints<Item>): Item[] {
  const isColumnar = (columns: Item[][]) => columns.length > 1 && hints.readsDown(columns);
  const turns = (bands: Item[][]) => bands.flat().flatMap((item) => hints.paintedAt?.(item) ?? []);
  /** What lies lower than all columns is the end of the first, unless it was painted after them all. */
  const withoutSequel = (bands: Item[][]): Item[][][] => {
    const end = bands.findLastIndex((band) => columnsOf(band).length > 1) + 1;
    const [columns, below] = [bands.slice(0, end), bands.slice(end)];
    const [first] = columnsOf(bands.flat()).at(isRightToLeft ? -1 : 0) ?? [];
    const isSequel = end > 0 && (turns(below)[0] ?? -1) > turns(columns).reduce((a, b) => Math.max(a, b), 0);
    const isUnderFirst = first !== undefined && below.flat().every((item) => overlapAcross(item, first) > 0);
    return isSequel && isUnderFirst ? [columns, ...below.map((band) => [band])] : [bands];
  };
  const order = (group: Item[]): Item[] => {
    if (group.length < 2) return group;
    const [columns, bands] = [columnsOf(group), bandsOf(group)];
    const [[title, ...beside] = []] = bands;
    // A line that stands higher than all columns is read first, whichever it stands over.
    if (
      title &&
      columns.length > 1 &&
      !columns.at(isRightToLeft ? -1 : 0)?.includes(title) &&
      beside.length === 0 &&
      heightOf(title) < TALLEST_LINE
    )
      return [title, ...order(group.filter((item) => item !== title))];
    const parts = columns.length > 1 ? withoutSequel(bands) : [];
    if (parts.length > 1) return parts.flatMap((part) => order(part.flat()));
    if (columns.length > 1 && (bands.length === 1 || isColumnar(columns)))
      return (isRightToLeft ? columns.reverse() : columns).flatMap(order);
    if (bands.length === 1) return interlocked(group);
    // Paragraphs of two columns can end at the same height by chance, so bands that share a gutter belong together.
    const sharing = stretches(bands, (band, _, above) => {
      const upper = above.flat();
      const both = columnsOf(upper.concat(band));
      if (both.length < 2) return false;
      const own = columnsOf(upper);
      // Labels that happen to leave the gutter free are no part of the columns under them.
      if (own.length > both.length && !isColumnar(own) && isColumnar(columnsOf(band))) return false;
      return (
        own.length > 1 ||
        (columnsOf(band).length > 1 && both[isRightToLeft ? both.length - 1 : 0]?.includes(upper[0] as Item) === true)
      );
    });
    return sharing.flatMap((stretch) =>
      stretch.length < bands.length && isColumnar(columnsOf(stretch.flat()))
        ? order(stretch.flat())
        : stretch.flatMap(order),
    );
  };
  /** Where text runs around something, no straight cut is free. The widest item is set aside until one is. */
  const interlocked = (group: Item[]): Item[] => {
    if (group.length > MOST_INTERLOCKED) return group.toSorted((a, b) => a.top - b.top);
    const widest = group.reduce((best, item) => (widthOf(item) > widthOf(best) ? item : best));
    const others = group.filter((item) => item !== widest);
    const isBefore = (item: Item) =>
      item.top < widest.top - TOLERATED_OVERLAP ||
      (item.top < widest.top + Math.min(heightOf(item), heightOf(widest)) / 2 &&
        (isRightToLeft ? item.right > widest.right : item.left < widest.left));
    return [...order(others.filter(isBefore)), widest, ...order(others.filter((item) => !isBefore(item)))];
  };
  return order(items);
}
