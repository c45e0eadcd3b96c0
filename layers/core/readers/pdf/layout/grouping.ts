// Ways to group a list, and to find what is typical of it.

export function median(values: number[]): number {
  return Float64Array.from(values).sort()[values.length >> 1] ?? 0;
}

/** The key that has the most weight. */
export function commonest<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
  weightOf: (item: Item) => number = () => 1,
): Key | undefined {
  const weights = new Map<Key, number>();
  let best: Key | undefined;
  for (const item of items) {
    const key = keyOf(item);
    weights.set(key, (weights.get(key) ?? 0) + weightOf(item));
    if (best === undefined || (weights.get(key) ?? 0) > (weights.get(best) ?? 0)) best = key;
  }
  return best;
}

export function grouped<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Cuts a list wherever an item does not go with the stretch before it. */
export function stretches<Item>(
  items: Item[],
  goesWith: (item: Item, previous: Item, stretch: Item[]) => boolean,
): Item[][] {
  const all: Item[][] = [];
  for (const item of items) {
    const last = all.at(-1);
    if (last && goesWith(item, last.at(-1) as Item, last)) last.push(item);
    else all.push([item]);
  }
  return all;
}
