// The language's types, and how one becomes another. As in Java, whole numbers and decimals are two types.
import { formatDate } from '../dates/date-patterns.js';

export type Value = string | bigint | number | boolean | Date | null;

export interface ExpressionFunction {
  /** The least and the most arguments. */
  takes: readonly [least: number, most: number];
  /** Arguments are worked out when they are asked for. Throws RangeError, in words that quote no value. */
  run(subject: Value, ...args: (() => Value)[]): Value;
  /** For each argument, what to try it with at the start if it is a constant. */
  checks?: ((argument: string) => unknown)[];
  subject?: 'none' | 'optional';
}

export type Functions = Record<string, ExpressionFunction>;

export function eager(
  takes: ExpressionFunction['takes'],
  run: (subject: Value, ...args: Value[]) => Value,
  rest: Pick<ExpressionFunction, 'checks' | 'subject'> = {},
): ExpressionFunction {
  return { takes, run: (subject, ...args) => run(subject, ...args.map((argument) => argument())), ...rest };
}

/** A function of texts. With no subject it gives `ifNull`. */
export function onText(
  takes: ExpressionFunction['takes'],
  run: (subject: string, ...args: string[]) => Value,
  ifNull: Value = null,
  checks?: ExpressionFunction['checks'],
): ExpressionFunction {
  return eager(takes, (subject, ...args) => (subject === null ? ifNull : run(textOf(subject), ...args.map(textOf))), {
    checks,
  });
}

export function textOf(value: Value): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return decimalText(value);
  return value instanceof Date ? formatDate(value.getTime(), 'EEE MMM dd HH:mm:ss z yyyy', 'UTC') : `${value ?? ''}`;
}

/** As Java writes them: "3.0", "1.0E7". */
function decimalText(value: number): string {
  if (!Number.isFinite(value)) return `${value}`;
  const size = Math.abs(value);
  const [digits = '', power] = (size === 0 || (size >= 1e-3 && size < 1e7) ? `${value}` : value.toExponential()).split(
    'e',
  );
  return `${digits}${digits.includes('.') ? '' : '.0'}${power ? `E${Number(power)}` : ''}`;
}

export function numberOf(value: Value): bigint | number | null {
  if (typeof value === 'bigint' || typeof value === 'number') return value;
  if (value instanceof Date) return BigInt(value.getTime());
  const text = typeof value === 'string' ? value.trim() : '';
  if (/^([+-]?\d{1,19}|0x[\da-f]{1,16})$/i.test(text)) return BigInt(text);
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text)) ? Number(text) : null;
}

export function wholeOf(value: Value): bigint | null {
  const number = numberOf(value);
  if (typeof number !== 'number') return number;
  return Number.isFinite(number) ? BigInt(Math.trunc(number)) : null;
}

/** An argument that must be a number, such as a length. */
export function countOf(value: Value): number {
  const whole = wholeOf(value);
  if (whole === null) throw new RangeError('an argument is no number');
  return Number(whole);
}

export function isTrue(value: Value): boolean {
  return value === true || (typeof value === 'string' && value.trim().toLowerCase() === 'true');
}

export function isEmpty(value: Value): boolean {
  return textOf(value).trim() === '';
}
