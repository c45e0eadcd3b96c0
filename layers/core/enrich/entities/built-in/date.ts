import { fullYearOf } from '../../dates/years.js';
import { type Finder, finderAt, GAP, HYPHENS, type Match, matchOf, readAt } from '../entity.js';

const MONTH_LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'nl', 'pt'];
const MONTH_FIRST = ['US', 'PH'];

const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

const MONTHS = new Map([['sept', 9]]);
for (const language of MONTH_LANGUAGES) {
  for (const month of ['long', 'short'] as const) {
    const names = new Intl.DateTimeFormat(language, { month, timeZone: 'UTC' });
    for (let index = 0; index < 12; index++)
      MONTHS.set(names.format(Date.UTC(2001, index)).toLowerCase().replace('.', ''), index + 1);
  }
}

const NAME = '([A-Za-z\\u00c0-\\u00fc]{3,10})\\.?';
const ORDINAL = '(?:st|nd|rd|th|ST|ND|RD|TH|er|º)?';
const YEAR = '([12]\\d{3})';
const SIGN = `([./${HYPHENS}])`;
const ANCHOR = new RegExp(
  `\\b(?:${[
    `${YEAR}${SIGN}(\\d\\d?)\\2(\\d\\d?)(?=T\\d|\\b)`,
    `(\\d\\d?)${SIGN}(\\d\\d?)\\6([12]\\d{3}|\\d\\d)\\b`,
    `(\\d\\d?)${ORDINAL}(?:\\.?${GAP}(?:(?:day )?of |de )?${NAME},?${GAP}(?:de )?${YEAR}|[/-]${NAME}[/-]([12]\\d{3}|\\d\\d))\\b`,
    `(\\d\\d?)${ORDINAL}(?:,${GAP}?|${GAP})${YEAR}\\b`,
    `${YEAR} ?[年년] ?(\\d\\d?) ?[月월] ?(\\d\\d?) ?[日일]`,
  ].join('|')})`,
  'g',
);
const NAME_BEFORE = new RegExp(`(?<=(?:^|[^A-Za-z])(${NAME}${GAP}))`, 'y');
const DIGIT_AND_SIGN = new RegExp(`(?<=\\d${SIGN})`, 'y');
const SIGN_AND_DIGIT = new RegExp(`${SIGN}\\d`, 'y');

/** Whole days, as YYYY-MM-DD. Where "03/04/2024" could be either, the first of the `regions` decides. */
export function dateFinder([region = '']: string[]): Finder {
  const monthFirst = MONTH_FIRST.includes(region);
  return finderAt(ANCHOR, (hit, text) => {
    const [, isoYear, isoSign, isoMonth, isoDay, first, sign, second, year = ''] = hit;
    const dated = (value: string | undefined) => (value ? matchOf(hit, value) : undefined);
    if (isoYear) return isLongerNumber(hit, text, isoSign) ? undefined : dated(dayOf(isoYear, isoMonth, isoDay));
    if (first) {
      // "1.2.10" is a version, and "3-2-10" a score or a sort code.
      const isLoose = sign !== '/' && year.length === 2 && (sign !== '.' || hit[0].length < 8);
      if (isLoose || isLongerNumber(hit, text, sign)) return undefined;
      const [asAmerican, asEuropean] = [dayOf(year, first, second), dayOf(year, second, first)];
      return dated(monthFirst && sign !== '.' ? (asAmerican ?? asEuropean) : (asEuropean ?? asAmerican));
    }
    const [day, name, longYear, joinedName, joinedYear, dayAfterName, yearAfterDay, ...eastern] = hit.slice(9);
    if (day) return dated(dayOf(longYear ?? joinedYear, monthOf(name ?? joinedName), day));
    if (dayAfterName) return afterMonthName(hit, text, dayAfterName, yearAfterDay);
    return dated(dayOf(eastern[0], eastern[1], eastern[2]));
  });
}

function afterMonthName(hit: RegExpExecArray, text: string, day: string, year?: string): Match | undefined {
  const [, before = '', name] = readAt(NAME_BEFORE, text, hit.index) ?? [];
  const value = dayOf(year, monthOf(name), day);
  return value ? { ...matchOf(hit, value), start: hit.index - before.length } : undefined;
}

function isLongerNumber({ index, 0: written }: RegExpExecArray, text: string, sign: string | undefined): boolean {
  const neighbours = [readAt(DIGIT_AND_SIGN, text, index), readAt(SIGN_AND_DIGIT, text, index + written.length)];
  return neighbours.some((neighbour) => neighbour?.[1] === sign);
}

function monthOf(name = ''): number | undefined {
  return MONTHS.get(name.toLowerCase());
}

/** Nothing if the calendar has no such day. */
function dayOf(year = '', month: string | number = '', day = ''): string | undefined {
  const fullYear = fullYearOf(year);
  const isLeap = fullYear % 4 === 0 && (fullYear % 100 !== 0 || fullYear % 400 === 0);
  const days = Number(month) === 2 && isLeap ? 29 : (DAYS_IN_MONTH[Number(month) - 1] ?? 0);
  if (Number(day) < 1 || Number(day) > days) return undefined;
  return `${fullYear}-${`${month}`.padStart(2, '0')}-${day.padStart(2, '0')}`;
}
