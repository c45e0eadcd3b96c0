import { eager, type Functions, isEmpty, isTrue, numberOf, onText, textOf, type Value } from '../values.js';

function comparison(holds: (a: bigint | number, b: bigint | number) => boolean) {
  return eager([1, 1], (subject, other = null) => {
    const [a, b] = [numberOf(subject), numberOf(other)];
    return a !== null && b !== null && holds(a, b);
  });
}

function areEqual(a: Value, b: Value = null): boolean {
  if (a instanceof Date && b instanceof Date) return a.getTime() === b.getTime();
  return a !== null && b !== null && textOf(a) === textOf(b);
}

function isJson(text: string): boolean {
  try {
    return /^\s*[[{]/.test(text) && Boolean(JSON.parse(text));
  } catch {
    return false;
  }
}

export const logic: Functions = {
  literal: eager([1, 1], (_, value = null) => value, { subject: 'none' }),
  isNull: eager([0, 0], (subject) => subject === null),
  notNull: eager([0, 0], (subject) => subject !== null),
  isEmpty: eager([0, 0], isEmpty),
  isJson: onText([0, 0], isJson, false),
  equals: eager([1, 1], areEqual),
  equalsIgnoreCase: eager(
    [1, 1],
    (a, b = null) => a !== null && b !== null && textOf(a).toLowerCase() === textOf(b).toLowerCase(),
  ),
  in: eager([1, Number.POSITIVE_INFINITY], (subject, ...others) => others.some((other) => areEqual(subject, other))),
  gt: comparison((a, b) => a > b),
  ge: comparison((a, b) => a >= b),
  lt: comparison((a, b) => a < b),
  le: comparison((a, b) => a <= b),
  not: eager([0, 0], (subject) => (subject === null ? null : !isTrue(subject))),
  and: { takes: [1, 1], run: (subject, other) => isTrue(subject) && isTrue(other()) },
  or: { takes: [1, 1], run: (subject, other) => isTrue(subject) || isTrue(other()) },
  ifElse: { takes: [2, 2], run: (subject, yes, no) => (isTrue(subject) ? yes() : no()) },
  replaceNull: { takes: [1, 1], run: (subject, other) => subject ?? other() },
  replaceEmpty: { takes: [1, 1], run: (subject, other) => (isEmpty(subject) ? other() : subject) },
};
