import { type Finder, finderAt, HYPHENS, type Match, readAt, SPACES } from '../entity.js';

const CODES =
  'USD EUR GBP JPY CNY CHF CAD AUD NZD HKD SGD SEK NOK DKK ISK PLN CZK HUF RON BGN RUB UAH INR PKR BDT KRW TWD THB IDR MYR VND ILS AED SAR QAR KWD BHD OMR JOD EGP ZAR NGN KES BRL MXN ARS CLP COP'.split(
    ' ',
  );
/** Also words or names, so they count only beside an amount that has decimals or groups. */
const AMBIGUOUS_CODES = ['PHP', 'TRY', 'PEN', 'MAD', 'RON', 'COP', 'SAR'];
const BY_SIGN: Record<string, string> = {
  '€': 'EUR',
  '£': 'GBP',
  '¥': 'JPY',
  '￥': 'JPY',
  円: 'JPY',
  '₹': 'INR',
  '₩': 'KRW',
  '₽': 'RUB',
  '₪': 'ILS',
  '₺': 'TRY',
  '₴': 'UAH',
  '₦': 'NGN',
  '₱': 'PHP',
  '₫': 'VND',
  '฿': 'THB',
};
const BY_WORD: Record<string, string> = { euro: 'EUR', yen: 'JPY', sterling: 'GBP', rupee: 'INR', yuan: 'CNY' };
const DOLLARS: Record<string, string> = {
  US: 'USD',
  CA: 'CAD',
  AU: 'AUD',
  NZ: 'NZD',
  HK: 'HKD',
  SG: 'SGD',
  MX: 'MXN',
};
const DOLLAR_PREFIXES: Record<string, string> = { ...DOLLARS, C: 'CAD', A: 'AUD', S: 'SGD', R: 'BRL', NT: 'TWD' };
const SCALES = { 3: 'k thousand', 6: 'm mm mn mio million', 9: 'b bn mrd billion', 12: 'tn trillion' };
const POWERS = new Map(
  Object.entries(SCALES).flatMap(([power, words]) => words.split(' ').map((word) => [word, Number(power)] as const)),
);

const GROUPED = (sign: string) => `\\d{1,3}(?:${sign}\\d{3}){1,6}`;
const NUMBER = `(?:${[
  `\\d{1,3}(?:,\\d\\d){1,4},\\d{3}(?:\\.\\d{1,4})?`,
  `${GROUPED(',')}(?:\\.\\d{1,4})?`,
  `${GROUPED('\\.')}(?:,\\d{1,4})?`,
  `${GROUPED("['\\u2019\\u00a0\\u2009\\u202f]")}(?:[.,]\\d{1,4})?`,
  `${GROUPED(' ')},\\d\\d`,
  '\\d{1,18}(?:[.,]\\d{1,6})?',
].join('|')})`;
const SPACE = `[${SPACES}]`;
const SCALE = `(?:${SPACE}?(thousand|million|billion|trillion|mio\\b\\.?|mrd\\b\\.?|bn|mn|tn)|(mm|[kmb]))?`;
const AMOUNT_AFTER = new RegExp(`${SPACE}{0,2}([${HYPHENS}]?)(${NUMBER}|\\.\\d\\d)${SCALE}(?!\\w|\\.\\d)`, 'iy');
// Backwards the shortest amount would win, so this one is found forwards, in the characters before the currency.
const AMOUNT_BEFORE = new RegExp(`(?<![\\w]|\\d[.,])(${NUMBER}|${GROUPED(' ')})${SCALE}${SPACE}?$`, 'i');
const ENDS_AN_AMOUNT = new RegExp(`(?<=\\d${SCALE}${SPACE}?)`, 'iy');
const LONGEST_AMOUNT = 48;
const MINUS_BEFORE = /(?<=(?:^|[\s(:])[-\u2212])/y;
const DOLLAR_PREFIX = /(?<=\b(US|CA|AU|NZ|HK|SG|MX|NT|[CASR]))/y;
const CODE_AFTER = new RegExp(`${SPACE}(${CODES.join('|')})\\b(?!${SPACE}?\\d)`, 'y');
const SIGN_FOLLOWS = new RegExp(`${SPACE}?(?:[$${Object.keys(BY_SIGN).join('')}]|(?:${CODES.join('|')})\\b)`, 'y');
const WORDS = '(?:(?:US )?[Dd]ollar|[Ee]uro|[Yy]en|[Yy]uan|[Rr]upee|pounds sterling)s?\\b';
const ANCHOR = new RegExp(
  `[$${Object.keys(BY_SIGN).join('')}]|[A-Z]{3}(?<![A-Za-z].{3})(?![A-Za-z])|\\d${SPACE}(?:thousand |[a-z]{1,2}illion )?(${WORDS})`,
  'g',
);

/** An amount with its currency, as "1234.50 USD". A plain "$" is that of the first of the `regions` that has dollars. */
export function moneyFinder(regions: string[]): Finder {
  const dollar = regions.map((region) => DOLLARS[region]).find(Boolean) ?? 'USD';
  const currencyOf = (mark: string): string | undefined => {
    if (mark === '$') return dollar;
    if (/^[¥￥]$/.test(mark) && regions[0] === 'CN') return 'CNY';
    if (/^[A-Z]{3}$/.test(mark)) return CODES.includes(mark) || AMBIGUOUS_CODES.includes(mark) ? mark : undefined;
    if (/dollar/i.test(mark)) return mark.startsWith('US') ? 'USD' : dollar;
    return BY_SIGN[mark] ?? BY_WORD[mark.toLowerCase().replace(/^pounds |s$/g, '')];
  };
  return finderAt(ANCHOR, (hit, text) => {
    const mark = hit[1] ?? hit[0];
    const index = hit.index + hit[0].length - mark.length;
    const prefix = (mark === '$' && readAt(DOLLAR_PREFIX, text, index)?.[1]) || '';
    const currency = DOLLAR_PREFIXES[prefix] ?? currencyOf(mark);
    if (!currency) return undefined;
    const [start, end] = [index - prefix.length, index + mark.length];
    // "$A$1" is a cell, and "a$1" a name.
    if (mark === '$' && /[A-Za-z$]/.test(text.charAt(start - 1))) return undefined;
    const after = /[a-z円]/.test(mark) ? undefined : amountAfter(text, start, end, currency);
    const before = amountBefore(text, start, end, currency);
    // In "10 € 20 €" each sign follows its amount. In "2 €20" it leads.
    const trails = before && after && /\s/.test(text.charAt(end)) && readAt(SIGN_FOLLOWS, text, after.end);
    const match = trails ? before : (after ?? before);
    return match && AMBIGUOUS_CODES.includes(mark) && !/\d[.,]\d\d/.test(text.slice(match.start, match.end))
      ? undefined
      : match;
  });
}

function amountAfter(text: string, start: number, markEnd: number, currency: string): Match | undefined {
  const amount = readAt(AMOUNT_AFTER, text, markEnd);
  if (!amount) return undefined;
  const [written, minus, number = '', word, letter] = amount;
  const end = markEnd + written.length;
  const [named = '', code = currency] = (text[markEnd - 1] === '$' && readAt(CODE_AFTER, text, end)) || [];
  const leadingMinus = readAt(MINUS_BEFORE, text, start) ? 1 : 0;
  const value = decimalOf(number, word ?? letter, code);
  return { start: start - leadingMinus, end: end + named.length, value: `${minus || leadingMinus ? '-' : ''}${value}` };
}

function amountBefore(text: string, markStart: number, end: number, currency: string): Match | undefined {
  if (!readAt(ENDS_AN_AMOUNT, text, markStart)) return undefined;
  const lead = text.slice(Math.max(0, markStart - LONGEST_AMOUNT), markStart);
  const [written, number = '', word, letter] = AMOUNT_BEFORE.exec(lead) ?? [];
  if (!written) return undefined;
  const start = markStart - written.length;
  const minus = readAt(MINUS_BEFORE, text, start) ? '-' : '';
  return { start: start - minus.length, end, value: minus + decimalOf(number, word ?? letter, currency) };
}

/** Where a point before three digits is a decimal point, as in "$1.299" a litre. Elsewhere it groups thousands. */
const WRITTEN_WITH_A_POINT = /^(USD|GBP|CAD|AUD|NZD|KWD|BHD|OMR|JOD)$/;

/** Worked on the digits, since a float would round them. */
function decimalOf(number: string, scale: string | undefined, currency: string): string {
  const [, head = number, sign, tail = ''] = /^(.*)([.,])(\d+)$/.exec(number) ?? [];
  const isOnlySign = /^[1-9]\d{0,2}$/.test(head);
  const isPoint = sign === '.' && (scale !== undefined || WRITTEN_WITH_A_POINT.test(currency));
  const groupsThousands = tail.length === 3 && (head.includes(sign ?? '') || (isOnlySign && !isPoint));
  const [whole, fraction] = groupsThousands ? [head + tail, ''] : [head, tail];
  const power = POWERS.get(scale?.toLowerCase().replace('.', '') ?? '') ?? 0;
  const units = BigInt(whole.replace(/\D/g, '') + fraction.slice(0, power).padEnd(power, '0'));
  return `${units}.${fraction.slice(power).replace(/0+$/, '').padEnd(2, '0')} ${currency}`;
}
