import { formatDate, parseDate, tokensOf } from '../../dates/date-patterns.js';
import { offsetAt } from '../../dates/zones.js';
import { eager, type Functions, textOf, type Value, wholeOf } from '../values.js';

const checks = [tokensOf, (zone: string) => offsetAt(zone, 0)];

/** Milliseconds, or else ISO 8601, which is how the metadata and the entities give dates. */
function timeOf(value: Value): number {
  const text = textOf(value).trim();
  const isIso = /^\d{4}-\d\d-\d\d/.test(text);
  const time = isIso ? Date.parse(/T[\d:.]+$/.test(text) ? `${text}Z` : text) : Number(wholeOf(value) ?? Number.NaN);
  if (Number.isNaN(new Date(time).getTime())) throw new RangeError('the value is no date');
  return time;
}

const toDate = eager(
  [0, 2],
  (subject, pattern, zone = 'UTC') => {
    if (subject === null || subject instanceof Date) return subject;
    return new Date(pattern ? parseDate(textOf(subject), textOf(pattern), textOf(zone)) : timeOf(subject));
  },
  { checks },
);

const format = eager(
  [1, 2],
  (subject, pattern = null, zone = 'UTC') =>
    subject === null ? null : formatDate(timeOf(subject), textOf(pattern), textOf(zone)),
  { checks },
);

const scaled = (factor: bigint) =>
  eager([0, 0], (subject) => (subject === null ? null : BigInt(timeOf(subject)) * factor));

export const dates: Functions = {
  now: eager([0, 0], () => new Date(), { subject: 'none' }),
  toDate,
  toInstant: toDate,
  format,
  formatInstant: format,
  toMicros: scaled(1000n),
  toNanos: scaled(1_000_000n),
};
