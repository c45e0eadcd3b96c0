import { randomBytes } from 'node:crypto';
import { countOf, eager, type Functions, numberOf, onText, textOf, type Value, wholeOf } from '../values.js';

const LONGEST_PADDING = 1000;

/** Two whole numbers give a whole number, so 100 divided by 12 is 8. */
function arithmetic(whole: (a: bigint, b: bigint) => bigint, decimal: (a: number, b: number) => number) {
  return eager([1, 1], (subject, operand = null) => {
    const [a, b] = [numberOf(subject), numberOf(operand)];
    if (a === null || b === null) return null;
    if (typeof a === 'bigint' && typeof b === 'bigint') return BigInt.asIntN(64, whole(a, b));
    return decimal(Number(a), Number(b));
  });
}

type Method = (a: number, b: number) => number;

const SAME_IN_JAVASCRIPT =
  'acos asin atan atan2 cbrt ceil cos cosh exp expm1 floor hypot log log10 log1p pow random sin sinh sqrt tan tanh';

/** Of java.lang.Math. */
const METHODS = new Map<string, Method>([
  ...`${SAME_IN_JAVASCRIPT} abs max min round`.split(' ').map((name) => [name, Reflect.get(Math, name)] as const),
  ['signum', Math.sign],
  ['rint', (a) => (Math.abs(a % 1) === 0.5 ? 2 * Math.round(a / 2) : Math.round(a))],
  ['scalb', (a, b) => a * 2 ** b],
  ['toDegrees', (a) => (a * 180) / Math.PI],
  ['toRadians', (a) => (a * Math.PI) / 180],
  ['floorDiv', (a, b) => Math.floor(a / b)],
  ['floorMod', (a, b) => a - b * Math.floor(a / b)],
]);
const KEEPS_WHOLE = ['abs', 'max', 'min', 'floorDiv', 'floorMod'];

function methodOf(name: string): Method {
  const method = METHODS.get(name);
  if (!method) throw new RangeError(`the method must be one of ${[...METHODS.keys()].sort().join(', ')}`);
  return method;
}

function math(subject: Value, method: Value = null, ...more: Value[]): Value {
  const name = textOf(method);
  const operands = name === 'random' ? [] : [subject, ...more].map(numberOf);
  if (operands.includes(null)) return null;
  const result = methodOf(name)(...(operands.map(Number) as [number, number]));
  const isWhole = name === 'round' || (KEEPS_WHOLE.includes(name) && operands.every((one) => typeof one === 'bigint'));
  return isWhole ? wholeOf(result) : result;
}

function radixOf(base: string): number {
  const radix = countOf(base);
  if (radix < 2 || radix > 36) throw new RangeError('the base must be from 2 to 36');
  return radix;
}

function toRadix(subject: string, base: string, width = '0'): Value {
  return (
    wholeOf(subject)
      ?.toString(radixOf(base))
      .padStart(Math.min(countOf(width), LONGEST_PADDING), '0') ?? null
  );
}

function fromRadix(subject: string, base: string): Value {
  const radix = radixOf(base);
  const digits = [...subject.trim().replace(/^-|\.\d*$/g, '')].map((digit) => Number.parseInt(digit, radix));
  if (digits.length === 0 || digits.some(Number.isNaN)) throw new RangeError('the value is no number in that base');
  const size = digits.reduce((sum, digit) => BigInt.asIntN(64, sum * BigInt(radix) + BigInt(digit)), 0n);
  return subject.trim().startsWith('-') ? -size : size;
}

export const numbers: Functions = {
  toNumber: eager([0, 0], wholeOf),
  toDecimal: eager([0, 0], (subject) => (numberOf(subject) === null ? null : Number(numberOf(subject)))),
  plus: arithmetic(
    (a, b) => a + b,
    (a, b) => a + b,
  ),
  minus: arithmetic(
    (a, b) => a - b,
    (a, b) => a - b,
  ),
  multiply: arithmetic(
    (a, b) => a * b,
    (a, b) => a * b,
  ),
  divide: arithmetic(
    (a, b) => a / b,
    (a, b) => a / b,
  ),
  mod: arithmetic(
    (a, b) => a % b,
    (a, b) => a % b,
  ),
  toRadix: onText([1, 2], toRadix, null, [radixOf]),
  fromRadix: onText([1, 1], fromRadix, null, [radixOf]),
  math: eager([1, 2], math, { checks: [methodOf], subject: 'optional' }),
  random: eager([0, 0], () => randomBytes(8).readBigUInt64BE() >> 1n, { subject: 'none' }),
};
