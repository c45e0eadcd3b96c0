import {
  type CountryCode,
  getCountries,
  getCountryCallingCode,
  isSupportedCountry,
  Metadata,
  parsePhoneNumberFromString,
} from 'libphonenumber-js/max';
import { OptionsError } from '../../../model/errors.js';
import { digitsOf, type Finder, finderAt, HYPHENS, type Match, readAt, SPACES } from '../entity.js';

const BETWEEN = `[${SPACES}${HYPHENS}.]`;
const GROUPS = new RegExp(
  `\\(?\\+?[${SPACES}]?\\(?\\d{1,15}(?:(?:\\)${BETWEEN}?|${BETWEEN}?\\(|${BETWEEN}|/| [${HYPHENS}/] )\\d{1,12}){0,7}`,
  'y',
);
const LAST_GROUP = /\D+\d+$/;
const CUE =
  '\\b(?:tel|tél|telephone|telefon|teléfono|téléphone|phone|ph|mobile|mob|cell|fax|call|call (?:me|us)|hotline)';
const AFTER_CUE = new RegExp(`(?<=${CUE}(?: (?:on|at|is|no|number))?[\\s.:#]{0,4})`, 'iy');

const INTERNATIONAL = `\\(?\\+[${SPACES}]?\\(?[1-9][\\d${SPACES}${HYPHENS}.()/]{6}`;
const NORTH_AMERICAN = `(?:\\b1${BETWEEN}?)?(?:\\([2-9]\\d\\d\\)${BETWEEN}?|\\b[2-9]\\d\\d${BETWEEN})\\d{3}${BETWEEN}\\d{4}\\b`;
const WITH_TRUNK_ZERO = `\\(?\\b0\\d{1,4}(?:\\)${BETWEEN}?|[${SPACES}${HYPHENS}/]|\\.(?=\\d\\d\\.))\\d[\\d${SPACES}${HYPHENS}.]{5}`;
const SHAPES = `(${INTERNATIONAL})|(${NORTH_AMERICAN})|(${WITH_TRUNK_ZERO})|(?<=[a-z][\\s.:#]{0,4})${AFTER_CUE.source}`;
/** Seven characters that could be a number's are found quickly, and only there does the pattern look back for a shape. */
const ANCHOR = new RegExp(`(?:[(+]|\\b\\d)[\\d${SPACES}${HYPHENS}.()/+]{6}(?<=(?=${SHAPES}).{7})`, 'gi');

const INSIDE_SOMETHING = new RegExp(`(?<=[\\w$€£])|(?<=\\d[.,/${HYPHENS}])\\d`, 'y');
/** As in a hex dump, "1 020 300" or padded columns. */
const IN_A_ROW_OF_NUMBERS = new RegExp(`(?<=\\b(?:[\\da-f]{1,3}(?<!\\b[a-f]+)|0\\d+)[${SPACES}])\\d`, 'iy');
const GOES_ON = new RegExp(`(?!x\\d)\\w|[.,${HYPHENS}]\\d`, 'y');
const EXTENSION = /,? ?(?:ext\.?|x) ?\d{1,6}\b/iy;
const SIGNED_DECIMAL = /^\+\d+\.\d+$/;
const DATE_OR_SSN = /^(\d\d?([./-])\d\d?\2(\d\d|\d{4})|\d{4}-\d\d-\d\d|\d{3}-\d\d-\d{4})\b(?![./-]\d)/;
const [LEAST_DIGITS, MOST_DIGITS] = [7, 17];

/** Each country code, with each length that its numbers can have. */
const LENGTHS = new Set(
  getCountries().flatMap((country) => {
    const metadata = new Metadata();
    metadata.selectNumberingPlan(country);
    return (metadata.numberingPlan?.possibleLengths() ?? []).map(
      (length) => `${getCountryCallingCode(country)} ${length}`,
    );
  }),
);
// Canada has a few such numbers, which cannot be dialled from abroad.
LENGTHS.delete('1 7');

/**
 * A number with a country code needs only a possible length. One without must exist in the numbering plan of one of the
 * `regions`, and be grouped as phone numbers are, or follow a word such as "tel".
 */
export function phoneFinder(regions: string[]): Finder {
  const unknown = regions.find((region) => !isSupportedCountry(region));
  if (unknown) throw new OptionsError(`The option regions has ${unknown}, which is no country's code.`);
  const countries = regions as CountryCode[];
  const american = countries.filter((country) => getCountryCallingCode(country) === '1');
  const others = countries.filter((country) => !american.includes(country));

  return finderAt(ANCHOR, ({ index, 1: international, 2: northAmerican, 3: withZero }, text) => {
    if (readAt(INSIDE_SOMETHING, text, index)) return undefined;
    if (withZero && readAt(IN_A_ROW_OF_NUMBERS, text, index)) return undefined;
    const isNamed = readAt(AFTER_CUE, text, index) !== null;
    const homes = isNamed ? countries : northAmerican ? american : withZero ? others : [];
    if (!international && homes.length === 0) return undefined;
    const groups = readAt(GROUPS, text, index)?.[0] ?? '';
    if (DATE_OR_SSN.test(groups)) return undefined;
    const readings = readingsOf(text, index, groups);
    // "(555) 123-4567" can be nothing else, whether or not its area exists.
    const plain =
      (isNamed || northAmerican?.includes('(')) && readings.find(({ written }) => written === northAmerican);
    let found: Reading | undefined = plain ? { ...plain, digits: plain.digits.replace(/^1?/, '1') } : undefined;
    found ??= international ? withCountryCode(readings) : firstValid(readings, homes);
    return found && matchOfNumber(text, index, found);
  });
}

interface Reading {
  written: string;
  digits: string;
}

/** Other numbers may follow it after a space, so it may end after any group. The longest comes first. */
function readingsOf(text: string, start: number, groups: string): Reading[] {
  const readings: Reading[] = [];
  for (
    let written = groups, last = '';
    written !== last;
    [written, last] = [written.replace(LAST_GROUP, ''), written]
  ) {
    const digits = digitsOf(written.replace('(0)', ''));
    if (digits.length < LEAST_DIGITS) break;
    if (digits.length <= MOST_DIGITS && !readAt(GOES_ON, text, start + written.length))
      readings.push({ written, digits });
  }
  return readings;
}

/** With its digits as they are dialled from abroad. */
function firstValid(readings: Reading[], countries: (CountryCode | undefined)[]): Reading | undefined {
  for (const { written, digits } of readings) {
    for (const country of countries) {
      const number = parsePhoneNumberFromString(country ? digits : `+${digits}`, country);
      if (number?.isValid()) return { written, digits: number.number.slice(1) };
    }
  }
  return undefined;
}

/** Parsing takes most of all the entities' time, so it is left out where the lengths leave no doubt. */
function withCountryCode(readings: Reading[]): Reading | undefined {
  const possible = readings.filter(
    ({ written, digits }) =>
      !SIGNED_DECIMAL.test(written) &&
      [1, 2, 3].some((cut) => digits[cut] !== '0' && LENGTHS.has(`${digits.slice(0, cut)} ${digits.length - cut}`)),
  );
  if (possible.length === 1 && possible[0] === readings[0]) return possible[0];
  return firstValid(readings, [undefined]) ?? possible[0];
}

function matchOfNumber(text: string, start: number, { written, digits }: Reading): Match {
  const end = start + written.length;
  const extension = readAt(EXTENSION, text, end)?.[0] ?? '';
  const opensBrackets = written.startsWith('(') && !/^\([^(]*\)/.test(written);
  return {
    start: opensBrackets ? start + 1 : start,
    end: end + extension.length,
    value: `+${digits}${extension && `;ext=${digitsOf(extension)}`}`,
  };
}
