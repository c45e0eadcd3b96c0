import { textTable } from '../../model/building.js';
import type { Block } from '../../model/document.js';

/** Points are by their index, and as displayed. */
export interface Series {
  name: string;
  categories: ReadonlyMap<number, string>;
  values: ReadonlyMap<number, string>;
}

/** A chart's data: a row for each category and a column for each series, in one table for each set of categories. */
export function chartTables(allSeries: Series[]): Block[] {
  const groups = new Map<string, Series[]>();
  let key = '';
  for (const series of allSeries) {
    // A series with no categories of its own has those of the one before.
    if (series.categories.size > 0) key = JSON.stringify([...series.categories]);
    groups.set(key, [...(groups.get(key) ?? []), series]);
  }
  return [...groups.values()].flatMap((group) => {
    const columns = [group[0]?.categories ?? new Map<number, string>(), ...group.map(({ values }) => values)];
    const indexes = [...new Set(columns.flatMap((column) => [...column.keys()]))].sort((a, b) => a - b);
    const names = ['', ...group.map(({ name }) => name)];
    if (indexes.length === 0 && !names.some(Boolean)) return [];
    const rows = [names, ...indexes.map((index) => columns.map((column) => column.get(index) ?? ''))];
    return textTable(columns[0]?.size ? rows : rows.map((row) => row.slice(1)));
  });
}
