import { compilePattern, withGroups } from '../../patterns.js';
import { countOf, eager, type Functions, isTrue, onText, textOf } from '../values.js';

const MOST_KEPT_PATTERNS = 1000;
/** A document's value can be the argument of `repeat`. */
const LONGEST_MADE_TEXT = 1_000_000;

const patterns = new Map<string, RegExp>();

function pattern(source: string): RegExp {
  if (patterns.size > MOST_KEPT_PATTERNS) patterns.clear();
  try {
    if (!patterns.has(source)) patterns.set(source, compilePattern(source, 'g'));
  } catch (error) {
    throw new RangeError(`the pattern is not valid: ${(error as Error).message}`);
  }
  return patterns.get(source) as RegExp;
}

export function matchesWhole(text: string, source: string): boolean {
  const [, flags = '', rest = ''] = /^(\(\?[a-zA-Z]+\))?(.*)$/s.exec(source) ?? [];
  return text.search(pattern(`${flags}\\A(?:${rest})\\z`)) === 0;
}

function replacing(most: number) {
  const replace = (text: string, source: string, template: string) => {
    let [result, at, count] = ['', 0, 0];
    for (const hit of text.matchAll(pattern(source))) {
      result += text.slice(at, hit.index) + withGroups(template, hit, hit.groups);
      at = hit.index + hit[0].length;
      if (++count === most) break;
    }
    return result + text.slice(at);
  };
  return onText([2, 2], replace, null, [pattern]);
}

/** All of the text, where the mark is not in it. */
function cut(find: 'indexOf' | 'lastIndexOf', side: 'before' | 'after') {
  const part = (text: string, mark: string) => {
    const index = mark ? text[find](mark) : -1;
    if (index < 0) return text;
    return side === 'before' ? text.slice(0, index) : text.slice(index + mark.length);
  };
  return onText([1, 1], part, '');
}

function madeLength(length: number): number {
  if (length > LONGEST_MADE_TEXT) throw new RangeError(`the result would be over ${LONGEST_MADE_TEXT} characters long`);
  return length;
}

function substring(text: string, from: string, to = `${text.length}`): string {
  const [start, end] = [countOf(from), countOf(to)];
  return start < 0 || end > text.length ? '' : text.slice(start, Math.max(start, end));
}

function repeat(text: string, least: string, most = least): string {
  const [low, high] = [countOf(least), countOf(most)];
  if (low < 1 || high < low)
    throw new RangeError('the counts must be 1 or more, and the second no less than the first');
  madeLength(text.length * high);
  return text.repeat(low + Math.floor(Math.random() * (high - low + 1)));
}

function delimitedField(line: string, number: string, delimiter = ',', quote = '"', mark = '\\', strip = ''): string {
  if ([delimiter, quote, mark].some((sign) => sign.length !== 1))
    throw new RangeError('the delimiter, the quote and the escape must be one character each');
  const fields = [''];
  for (let at = 0, isQuoted = false; at < line.length; at++) {
    const sign = line.charAt(at);
    const escaped = sign === mark ? line.charAt(++at) : '';
    if (sign === quote) isQuoted = !isQuoted;
    if (sign === delimiter && !isQuoted) fields.push('');
    else fields[fields.length - 1] += (isTrue(strip) && (sign === quote || sign === mark) ? '' : sign) + escaped;
  }
  return fields[countOf(number) - 1] ?? '';
}

/** The argument is like "a.*:first, b.*:second". */
function replaceByPattern(text: string, choices: string): string {
  const pairs = choices.split(',').map((choice) => choice.trim().split(/:(.*)/s));
  return pairs.find(([source = '']) => matchesWhole(text, source))?.[1] ?? text;
}

export const text: Functions = {
  toString: onText([0, 0], (subject) => subject),
  toUpper: onText([0, 0], (subject) => subject.toUpperCase()),
  toLower: onText([0, 0], (subject) => subject.toLowerCase()),
  trim: onText([0, 0], (subject) => subject.trim()),
  length: onText([0, 0], (subject) => BigInt(subject.length), 0n),
  substring: onText([1, 2], substring, ''),
  substringBefore: cut('indexOf', 'before'),
  substringBeforeLast: cut('lastIndexOf', 'before'),
  substringAfter: cut('indexOf', 'after'),
  substringAfterLast: cut('lastIndexOf', 'after'),
  getDelimitedField: onText([1, 5], delimitedField, ''),
  append: eager([1, 1], (subject, other = null) => textOf(subject) + textOf(other)),
  prepend: eager([1, 1], (subject, other = null) => textOf(other) + textOf(subject)),
  replace: onText([2, 2], (subject, old, replacement) => subject.replaceAll(old, () => replacement)),
  replaceFirst: replacing(1),
  replaceAll: replacing(Number.POSITIVE_INFINITY),
  replaceByPattern: onText([1, 1], replaceByPattern),
  padLeft: onText([1, 2], (subject, length, fill) => subject.padStart(madeLength(countOf(length)), fill || '_')),
  padRight: onText([1, 2], (subject, length, fill) => subject.padEnd(madeLength(countOf(length)), fill || '_')),
  repeat: onText([1, 2], repeat, ''),
  startsWith: onText([1, 1], (subject, other) => subject.startsWith(other), false),
  endsWith: onText([1, 1], (subject, other) => subject.endsWith(other), false),
  contains: onText([1, 1], (subject, other) => subject.includes(other), false),
  find: onText([1, 1], (subject, source) => subject.search(pattern(source)) >= 0, false, [pattern]),
  matches: onText([1, 1], matchesWhole, false, [pattern]),
  indexOf: onText([1, 1], (subject, other) => BigInt(subject.indexOf(other)), -1n),
  lastIndexOf: onText([1, 1], (subject, other) => BigInt(subject.lastIndexOf(other)), -1n),
};
