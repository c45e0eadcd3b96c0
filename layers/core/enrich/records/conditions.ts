import type { RELATIONS } from './elements.js';
import type { Instruction } from './instructions.js';
import { firstMoment, type Item, textOf } from './items.js';
import { mnemonicOf, timeOf } from './moments.js';
import { itemIn, type Scope } from './scope.js';

const HOLDS: Record<(typeof RELATIONS)[number], (order: number) => boolean> = {
  eq: (order) => order === 0,
  ne: (order) => order !== 0,
  lt: (order) => order < 0,
  le: (order) => order <= 0,
  gt: (order) => order > 0,
  ge: (order) => order >= 0,
};

export function compareTexts(a: string, b: string): number {
  const [left, right] = [a.toLowerCase(), b.toLowerCase()];
  return left < right ? -1 : Number(left > right);
}

/** An item that is not there is an empty text. As a date it is unequal to all, and neither earlier nor later. */
export function holds({ kind, attributes: { name = '', item, text = '' } }: Instruction, scope: Scope): boolean {
  const { ini, timeZone } = scope.run.plan;
  if (kind === 'ifini') {
    const [, value = ''] = Object.entries(ini).find(([key]) => compareTexts(key, name) === 0) ?? [];
    return compareTexts(value, text) === 0;
  }
  const main = itemIn(scope, name);
  if (kind === 'ifex' || kind === 'ifnx') return (main !== undefined) === (kind === 'ifex');
  const other = item === undefined ? { name, values: [{ text }] } : itemIn(scope, item);
  const holdsFor = HOLDS[kind.slice(-2) as keyof typeof HOLDS];
  if (kind.startsWith('iftd')) {
    const [a = Number.NaN, b = Number.NaN] = [firstMoment(main), firstMoment(other)].map(
      (one) => one && timeOf(one, timeZone),
    );
    return holdsFor(a - b);
  }
  if (!kind.startsWith('iftz')) return holdsFor(compareTexts(textOf(main), textOf(other)));
  const zoneOf = (of: Item | undefined) => {
    const found = firstMoment(of);
    return found ? mnemonicOf(found, timeZone) : textOf(of);
  };
  return holdsFor(compareTexts(zoneOf(main), zoneOf(other)));
}
