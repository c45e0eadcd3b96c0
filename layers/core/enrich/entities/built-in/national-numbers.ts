import { digitsOf, finderAt, HYPHENS, matchOf, readAt, SPACES } from '../entity.js';

const SSN = new RegExp(`\\b\\d{3}(?:([${HYPHENS}${SPACES}])\\d\\d\\1\\d{4}|\\d{6})\\b`, 'g');
const NAMED_AS_SSN = /(?<=(?:\bSSN?|\bS\.S\.|social security)\b[^\d\n]{0,20})/iy;
const NEVER_ISSUED = /^(000|666|9|...00|.....0000)/;
const LONGER_NUMBER = new RegExp(`(?<=\\d[.${HYPHENS}])|.{11}[${HYPHENS}]\\d`, 'y');

/** Nine digits in a row could be anything, so they count only after their name. */
export const usSsn = finderAt(SSN, (hit, text) => {
  if (!hit[1] && !readAt(NAMED_AS_SSN, text, hit.index)) return undefined;
  const digits = digitsOf(hit[0]);
  if (NEVER_ISSUED.test(digits) || readAt(LONGER_NUMBER, text, hit.index)) return undefined;
  return matchOf(hit, digits.replace(/(...)(..)/, '$1-$2-'));
});

const NINO = new RegExp(`\\b[A-Za-z]{2}(?:[${SPACES}${HYPHENS}]?\\d\\d){3}[${SPACES}${HYPHENS}]?[A-Da-d]\\b`, 'g');
const ISSUED_PREFIX = /^(?!BG|GB|KN|NK|NT|TN|ZZ)[^DFIQUV][^DFIOQUV]/;

export const ukNino = finderAt(NINO, (hit) => {
  // "at 100000 a year" is a sentence.
  if (/[a-z]/.test(hit[0]) && /\W/.test(hit[0])) return undefined;
  const value = hit[0].toUpperCase().replace(/\W/g, '');
  return ISSUED_PREFIX.test(value) ? matchOf(hit, value) : undefined;
});
