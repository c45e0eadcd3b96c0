import { digitsOf, finderAt, GAP, HYPHENS, readAt } from '../entity.js';

/** What each network's numbers start with, and how long they are. */
const ISSUED = [
  /^4(\d{12}|\d{15}|\d{18})$/, // Visa
  /^(5[1-5]\d\d|222[1-9]|22[3-9]\d|2[3-6]\d\d|27[01]\d|2720)\d{12}$/, // Mastercard
  /^3[47]\d{13}$/, // American Express
  /^3(0[0-59]|[689]\d)\d{11,16}$/, // Diners Club
  /^35(2[89]|[3-8]\d)\d{12,15}$/, // JCB
  /^(6[0245]|8[12])\d{14,17}$/, // Discover, UnionPay, RuPay
  /^(5[0678]|6[37])\d{11,17}$/, // Maestro
  /^220[0-4]\d{12,15}$/, // Mir
];

const BETWEEN = `(?:[${HYPHENS}]\\n?|${GAP})`;
const GROUPS = `${BETWEEN}(?:\\d{6}${BETWEEN}\\d{4,5}|\\d{4}${BETWEEN}\\d{4}${BETWEEN}\\d{1,4})`;
const CARD = new RegExp(`\\b[2-8]\\d{3}(?:\\d{9,15}|${GROUPS})\\b`, 'g');
const FIFTH_GROUP = new RegExp(`${BETWEEN}\\d{3}\\b`, 'y');
const AFTER_A_NUMBER = new RegExp(`(?<=\\d[.${HYPHENS}]|\\b[A-Z]{2}\\d\\d (?:[A-Z\\d]{4} ){0,4})`, 'y');
const BEFORE_A_NUMBER = new RegExp(`[.${HYPHENS}]\\d`, 'y');

export const creditCard = finderAt(CARD, ({ index, 0: written }, text) => {
  // Not the decimals of a fraction, the tail of an IBAN, or a column of numbers.
  if (readAt(AFTER_A_NUMBER, text, index) || written.split('\n').length > 2) return undefined;
  // Three more digits are likelier the security code, so the shorter number is tried first.
  for (const number of [written, written + (readAt(FIFTH_GROUP, text, index + written.length)?.[0] ?? '')]) {
    const [digits, end] = [digitsOf(number), index + number.length];
    if (passesLuhn(digits) && ISSUED.some((range) => range.test(digits)) && !readAt(BEFORE_A_NUMBER, text, end))
      return { start: index, end, value: digits };
  }
  return undefined;
});

function passesLuhn(digits: string): boolean {
  let sum = 0;
  for (let place = 0; place < digits.length; place++) {
    const digit = Number(digits[digits.length - 1 - place]) * (1 + (place % 2));
    sum += digit > 9 ? digit - 9 : digit;
  }
  return sum % 10 === 0;
}
