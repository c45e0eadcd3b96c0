import { positionalLetters, repeatedLetters, roman } from '../../model/numerals.js';
import type { Warnings } from '../../model/warnings.js';

type NumberFormat = (value: number) => string;

const ORDINALS = new Intl.PluralRules('en', { type: 'ordinal' });
const ORDINAL_SUFFIXES: Record<string, string> = { one: 'st', two: 'nd', few: 'rd' };

const inDigits = (digits: string) => (value: number) => String(value).replace(/\d/g, (digit) => digits.charAt(+digit));
const fromZero = (zero: number) =>
  inDigits(String.fromCharCode(...Array.from({ length: 10 }, (_, step) => zero + step)));
const inSeries = (first: number, count: number) => (value: number) =>
  value >= 1 && value <= count ? String.fromCharCode(first + value - 1) : String(value);
const cycling = (signs: string) => (value: number) => signs[(value - 1) % signs.length] ?? String(value);
const repeating = (signs: string) => (value: number) =>
  value < 1 || value > signs.length * 30
    ? String(value)
    : cycling(signs)(value).repeat(Math.ceil(value / signs.length));
const upper = (format: NumberFormat) => (value: number) => format(value).toUpperCase();
const capitalised = (format: NumberFormat) => (value: number) =>
  format(value).replace(/^./, (first) => first.toUpperCase());

/** 十, 二十三, 一百零五. Japanese has no zero, and says no "one" before any power. */
function counting(digits: string, powers: string, style: 'chinese' | 'japanese' | 'legal'): NumberFormat {
  return (value) => {
    if (value < 1 || value > 9999) return inDigits(digits)(value);
    const places = [...String(value)].map((digit, index, all) => {
      const power = powers[all.length - index - 2] ?? '';
      if (digit === '0') return style === 'japanese' ? '' : '0';
      const dropsOne = digit === '1' && power && (style === 'japanese' || (style === 'chinese' && all.length === 2));
      return (dropsOne ? '' : digits[+digit]) + power;
    });
    return places.join('').replace(/0+$/, '').replace(/0+/g, '零');
  };
}

function hebrewNumeral(value: number): string {
  if (value < 1 || value > 999) return String(value);
  const [hundreds, tens, units] = [Math.floor(value / 100), Math.floor(value / 10) % 10, value % 10];
  const numeral =
    'ת'.repeat(hundreds >> 2) + ' קרש'.charAt(hundreds % 4) + ' יכלמנסעפצ'.charAt(tens) + ' אבגדהוזחט'.charAt(units);
  // 15 and 16 are written as 9 + 6 and 9 + 7.
  return numeral.replaceAll(' ', '').replace(/יה$/, 'טו').replace(/יו$/, 'טז');
}

const SMALL_NUMBERS = `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen
  sixteen seventeen eighteen nineteen`.split(/\s+/);
const TENS = 'twenty thirty forty fifty sixty seventy eighty ninety'.split(' ');
const IRREGULAR_ORDINALS = new Map(
  Object.entries({
    one: 'first',
    two: 'second',
    three: 'third',
    five: 'fifth',
    eight: 'eighth',
    nine: 'ninth',
    twelve: 'twelfth',
  }),
);

function inWords(value: number): string {
  const withRest = (head: string | undefined, rest: number, joint: string) =>
    `${head}${rest ? joint + inWords(rest) : ''}`;
  if (value < 20 || value > 999_999) return SMALL_NUMBERS[value] ?? String(value);
  if (value < 100) return withRest(TENS[Math.floor(value / 10) - 2], value % 10, '-');
  const [size, name] = value < 1000 ? [100, 'hundred'] : [1000, 'thousand'];
  return withRest(`${inWords(Math.floor(value / size))} ${name}`, value % size, ' ');
}

function ordinalInWords(value: number): string {
  return inWords(value).replace(/[a-z]+$/, (last) => IRREGULAR_ORDINALS.get(last) ?? `${last.replace(/y$/, 'ie')}th`);
}

const IDEOGRAPHS = '〇一二三四五六七八九';
const chinese = counting(IDEOGRAPHS, '十百千', 'chinese');
const cyrillic = repeating('абвгдежзиклмнопрстуфхцчшщыэюя');
const greek = repeating('αβγδεζηθικλμνξοπρστυφχψω');

/** By the names of ECMA-376, 17.18.59, with the number that DOC and RTF use for each ([MS-OSHARED] 2.2.1.3). */
// biome-ignore format: one row for each format
const FORMATS: [name: string, code: number | undefined, format: NumberFormat][] = [
  ['decimal', 0, String],
  ['upperRoman', 1, upper(roman)],
  ['lowerRoman', 2, roman],
  ['upperLetter', 3, upper(repeatedLetters)],
  ['lowerLetter', 4, repeatedLetters],
  ['ordinal', 5, (value) => `${value}${ORDINAL_SUFFIXES[ORDINALS.select(value)] ?? 'th'}`],
  ['cardinalText', 6, capitalised(inWords)],
  ['ordinalText', 7, capitalised(ordinalInWords)],
  ['hex', 8, upper((value) => value.toString(16))],
  ['chicago', 9, repeating('*†‡§')],
  ['ideographDigital', 10, inDigits(IDEOGRAPHS)],
  ['japaneseCounting', 11, counting(IDEOGRAPHS, '十百千', 'japanese')],
  ['aiueo', 12, cycling('ｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜｦﾝ')],
  ['iroha', 13, cycling('ｲﾛﾊﾆﾎﾍﾄﾁﾘﾇﾙｦﾜｶﾖﾀﾚｿﾂﾈﾅﾗﾑｳヰﾉｵｸﾔﾏｹﾌｺｴﾃｱｻｷﾕﾒﾐｼヱﾋﾓｾｽﾝ')],
  ['decimalFullWidth', 14, fromZero(0xff10)],
  ['decimalHalfWidth', 15, String],
  ['decimalEnclosedCircle', 18, inSeries(0x2460, 20)],
  ['decimalFullWidth2', 19, fromZero(0xff10)],
  ['aiueoFullWidth', 20, cycling('アイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワヲン')],
  ['irohaFullWidth', 21, cycling('イロハニホヘトチリヌルヲワカヨタレソツネナラムウヰノオクヤマケフコエテアサキユメミシヱヒモセスン')],
  ['decimalZero', 22, (value) => String(value).padStart(2, '0')],
  ['bullet', 23, () => ''],
  ['ganada', 24, cycling('가나다라마바사아자차카타파하')],
  ['chosung', 25, cycling('ㄱㄴㄷㄹㅁㅂㅅㅇㅈㅊㅋㅌㅍㅎ')],
  ['decimalEnclosedFullstop', 26, inSeries(0x2488, 20)],
  ['decimalEnclosedParen', 27, inSeries(0x2474, 20)],
  ['decimalEnclosedCircleChinese', 28, inSeries(0x2460, 10)],
  ['ideographEnclosedCircle', 29, inSeries(0x3220, 10)],
  ['ideographTraditional', 30, cycling('甲乙丙丁戊己庚辛壬癸')],
  ['ideographZodiac', 31, cycling('子丑寅卯辰巳午未申酉戌亥')],
  ['taiwaneseCounting', 33, chinese],
  ['ideographLegalTraditional', 34, counting('零壹貳參肆伍陸柒捌玖', '拾佰仟', 'legal')],
  ['taiwaneseCountingThousand', 35, chinese],
  ['taiwaneseDigital', 36, inDigits(IDEOGRAPHS)],
  ['chineseCounting', 37, chinese],
  ['chineseLegalSimplified', 38, counting('零壹贰叁肆伍陆柒捌玖', '拾佰仟', 'legal')],
  ['chineseCountingThousand', 39, chinese],
  ['koreanDigital', 41, inDigits('영일이삼사오육칠팔구')],
  ['koreanCounting', 42, counting('영일이삼사오육칠팔구', '십백천', 'japanese')],
  ['hebrew1', 45, hebrewNumeral],
  ['arabicAlpha', 46, repeating('أبتثجحخدذرزسشصضطظعغفقكلمنهوي')],
  ['hebrew2', 47, repeating('אבגדהוזחטיכלמנסעפצקרשת')],
  ['arabicAbjad', 48, repeating('أبجدهوزحطيكلمنسعفصقرشتثخذضظغ')],
  ['hindiNumbers', 51, fromZero(0x966)],
  ['thaiLetters', 53, repeating('กขคงจฉชซฌญฎฏฐฑฒณดตถทธนบปผฝพฟภมยรลวศษสหฬอฮ')],
  ['thaiNumbers', 54, fromZero(0xe50)],
  ['numberInDash', 57, (value) => `- ${value} -`],
  ['russianLower', 58, cyrillic],
  ['russianUpper', 59, upper(cyrillic)],
  ['none', 255, () => ''],
  // OpenDocument's own.
  ['lowerAlphabetic', undefined, positionalLetters],
  ['upperAlphabetic', undefined, upper(positionalLetters)],
  ['lowerGreek', undefined, greek],
  ['upperGreek', undefined, upper(greek)],
  ['arabicIndic', undefined, fromZero(0x660)],
];

const BY_NAME = new Map(FORMATS.map(([name, , format]) => [name, format]));

export function numberFormatOfCode(code: number): string {
  return FORMATS.find((row) => row[1] === code)?.[0] ?? 'unknown';
}

export function formatNumber(name: string, value: number, warnings: Warnings): string {
  const format = BY_NAME.get(name);
  if (!format) warnings.add('structure-simplified', 'Numbers of a rare kind in lists or notes are given as digits.');
  return (format ?? String)(value);
}
