// Writes and reads dates by the patterns of Java's SimpleDateFormat, in English. Faults are RangeErrors.
import { literalPattern } from '../patterns.js';
import { fullYearOf } from './years.js';
import { DAY, fixedOffset, instantOf, MINUTE, NAMED_OFFSETS, offsetAt, offsetText, zoneName } from './zones.js';

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

const NUMBERS: Record<string, (clock: Date) => number> = {
  y: (clock) => clock.getUTCFullYear(),
  Y: (clock) => new Date(clock.getTime() + (6 - clock.getUTCDay()) * DAY).getUTCFullYear(),
  M: (clock) => clock.getUTCMonth() + 1,
  L: (clock) => clock.getUTCMonth() + 1,
  d: (clock) => clock.getUTCDate(),
  D: dayOfYear,
  // Weeks start on Sunday, and the first is the one with 1 January in it.
  w: (clock) => Math.ceil(dayOfYear(new Date(clock.getTime() + (6 - clock.getUTCDay()) * DAY)) / 7),
  W: (clock) => Math.ceil((clock.getUTCDate() + 6 - clock.getUTCDay()) / 7),
  F: (clock) => Math.ceil(clock.getUTCDate() / 7),
  u: (clock) => clock.getUTCDay() || 7,
  H: (clock) => clock.getUTCHours(),
  k: (clock) => clock.getUTCHours() || 24,
  K: (clock) => clock.getUTCHours() % 12,
  h: (clock) => clock.getUTCHours() % 12 || 12,
  m: (clock) => clock.getUTCMinutes(),
  s: (clock) => clock.getUTCSeconds(),
  S: (clock) => clock.getUTCMilliseconds(),
};
const WORDS = 'GEazZX';

function dayOfYear(clock: Date): number {
  return Math.floor((clock.getTime() - Date.UTC(clock.getUTCFullYear(), 0)) / DAY) + 1;
}

type Token = { letter: string; width: number } | string;

export function tokensOf(pattern: string): Token[] {
  return [...pattern.matchAll(/''|'((?:[^']|'')*)'|([a-zA-Z])\2*|./gs)].map(([text, quoted, letter]) => {
    if (text === "'") throw new RangeError('a quote in the date pattern is never closed');
    if (!letter) return (quoted ?? text).replaceAll("''", "'");
    if (!NUMBERS[letter] && !WORDS.includes(letter))
      throw new RangeError(`"${letter}" means nothing in a date pattern. Put plain letters in single quotes`);
    return { letter, width: text.length };
  });
}

function isNumber(token: Token | undefined): boolean {
  return typeof token === 'object' && token.letter in NUMBERS && !('ML'.includes(token.letter) && token.width > 2);
}

export function formatDate(time: number, pattern: string, zone: string): string {
  const offset = offsetAt(zone, time);
  const clock = new Date(time + offset * MINUTE);
  const write = (token: Token): string => {
    if (typeof token === 'string') return token;
    const { letter, width } = token;
    const number = NUMBERS[letter]?.(clock) ?? 0;
    const named = (name = '') => (width > 3 ? name : name.slice(0, 3));
    if (/y/i.test(letter) && width === 2) return `${number % 100}`.padStart(2, '0');
    if (letter === 'S' && width > 3) return `${number}`.padStart(3, '0').padEnd(width, '0');
    if (isNumber(token)) return `${number}`.padStart(width, '0');
    if (letter === 'E') return named(WEEKDAYS[clock.getUTCDay()]);
    if (letter === 'a') return clock.getUTCHours() < 12 ? 'AM' : 'PM';
    if (letter === 'G') return 'AD';
    if (letter === 'z') return zoneName(zone, time, width > 3 ? 'long' : 'short');
    if (letter === 'Z') return offsetText(offset, '');
    if (letter === 'X') return offset ? offsetText(offset, width > 2 ? ':' : '').slice(0, width > 1 ? 6 : 3) : 'Z';
    return named(MONTHS[number - 1]);
  };
  return tokensOf(pattern).map(write).join('');
}

/** In milliseconds. `zone` is for a text that names none. What follows the date is ignored, as in Java. */
export function parseDate(text: string, pattern: string, zone: string): number {
  const tokens = tokensOf(pattern);
  const source = tokens.map((token, index) => {
    if (typeof token === 'string') return `(${literalPattern(token)})`;
    if (isNumber(token)) return isNumber(tokens[index + 1]) ? `(\\d{${token.width}})` : ' *(\\d+)';
    return 'zZX'.includes(token.letter) ? '([a-z]{0,4}[+-]\\d\\d?(?::?\\d\\d)?|[a-z]{1,5})' : '([a-z]+)';
  });
  const misfit = () => new RangeError('the value does not fit the date pattern');
  const [, ...parts] = new RegExp(`^${source.join('')}`, 'i').exec(text) ?? [];
  if (parts.length === 0) throw misfit();
  const read = (letters: string) =>
    parts[tokens.findIndex((token) => typeof token === 'object' && letters.includes(token.letter))];

  const [year = '1970', month = '1', day = '1'] = [read('yY'), read('ML'), read('d')];
  const monthIndex = /\d/.test(month)
    ? Number(month) - 1
    : MONTHS.findIndex((name) => month.length > 2 && name.toLowerCase().startsWith(month.toLowerCase()));
  const hours = read('Hk') ?? (Number(read('hK') ?? 0) % 12) + (/^p/i.test(read('a') ?? '') ? 12 : 0);
  const [hour = 0, minute = 0, second = 0] = [hours, read('m'), read('s')].map((part) => Number(part ?? 0));
  const date = new Date(0);
  date.setUTCFullYear(fullYearOf(year), monthIndex, Number(day));
  if (date.getUTCMonth() !== monthIndex || hour > 24 || minute > 59 || second > 60) throw misfit();
  const clock = date.setUTCHours(hour % 24, minute, second, Number(read('S')?.slice(0, 3) ?? 0));
  const onItsDay = clock + (Number(read('D') ?? 1) - 1) * DAY;

  const named = read('zZX');
  if (named === undefined) return instantOf(onItsDay, zone);
  const offset = fixedOffset(named) ?? 60 * (NAMED_OFFSETS.get(named.toUpperCase()) ?? Number.NaN);
  if (Number.isNaN(offset)) throw misfit();
  return onItsDay - offset * MINUTE;
}
