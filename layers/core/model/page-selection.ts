const RANGE = /^(\d{1,9})(?:\s*([-–])\s*(\d{1,9})?)?$/;

/** From "1-3,7", "10-" or "except 1-3". Nothing if it is not written so. */
export function pageSelection(written: string): ((page: number) => boolean) | undefined {
  const list = written.replace(/^\s*except\s/, '');
  const ranges = list.split(',').map((range) => {
    const [, first, dash, last] = RANGE.exec(range.trim()) ?? [];
    return { first: Number(first), last: Number(last ?? (dash ? Number.POSITIVE_INFINITY : first)) };
  });
  if (!ranges.every(({ first, last }) => first >= 1 && last >= first)) return undefined;
  return (page) => ranges.some(({ first, last }) => page >= first && page <= last) === (list === written);
}

/** Infinity where the list has no end. */
export function lastSelectedPage(written: string): number {
  return /except|[-–]\s*(,|$)/.test(written)
    ? Number.POSITIVE_INFINITY
    : Math.max(...(written.match(/\d+/g) ?? []).map(Number));
}
