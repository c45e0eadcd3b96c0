import { createRequire } from 'node:module';
import { isIPv4, isIPv6 } from 'node:net';
import { domainToUnicode } from 'node:url';
import { finderAt, type Match, readAt } from '../entity.js';

/** Reserved for examples, or usual inside companies. */
const PRIVATE_DOMAINS = ['example', 'test', 'invalid', 'localhost', 'local', 'internal', 'intranet', 'corp', 'lan'];
const TOP_DOMAINS = new Set([...(createRequire(import.meta.url)('tlds') as string[]), ...PRIVATE_DOMAINS]);

function isTopDomain(label: string): boolean {
  const name = label.toLowerCase();
  return TOP_DOMAINS.has(name.startsWith('xn--') ? domainToUnicode(name) : name);
}

/** Latin, Greek and Cyrillic. Chinese and Japanese text runs right up to an address, and is no part of it. */
const LETTERS = 'a-zA-Z\\d\\u00c0-\\u00d6\\u00d8-\\u00f6\\u00f8-\\u024f\\u0300-\\u052f';
const LONGEST_LOCAL_PART = 64;
const LOCAL_PART = new RegExp(`(?<=([${LETTERS}_%+'\\u2019.-]{1,${LONGEST_LOCAL_PART + 1}}))`, 'y');
const LABEL = `[${LETTERS}](?:[${LETTERS}-]{0,61}[${LETTERS}])?`;

export const email = finderAt(new RegExp(`@${LABEL}(?:\\.${LABEL}){1,10}`, 'g'), ({ index, 0: domain }, text) => {
  const before = readAt(LOCAL_PART, text, index)?.[1] ?? '';
  const local = before.replace(/^.*\.\.|^[.'\u2019%+-]+/, '').replace(/^[.'\u2019]+/, '');
  if (!local || local.endsWith('.') || local.length > LONGEST_LOCAL_PART) return undefined;
  // The next sentence may follow without a space, and a hyphen may be a dash.
  const labels = domain.split('.');
  while (labels.length > 1 && !isTopDomain(labels.at(-1) as string)) {
    const [stem = '', ...rest] = (labels.pop() as string).split('-');
    if (rest.length > 0) labels.push(stem);
  }
  if (labels.length < 2) return undefined;
  const address = local + labels.join('.');
  const start = index - local.length;
  return { start, end: start + address.length, value: address.toLowerCase().replaceAll('\u2019', "'") };
});

const LONGEST_URL = 2048;
const SCHEME = /(?<=(https?|s?ftps?|wss?))/iy;
const ENDS_AN_ADDRESS = '\\s<>"`\\0-\\x1f\\u00ab\\u00bb\\u2013-\\u206f\\u3000-\\u303f\\uff00-\\uffef';
const HOST = `(?:\\[[\\da-f:.]+\\]|[${LETTERS}_-][${LETTERS}_.-]{0,253})`;
const ADDRESS = new RegExp(
  `(?:[\\w.~%!$&+=:-]{1,200}@)?${HOST}(?::\\d{1,5})?(?:[/?#][^${ENDS_AN_ADDRESS}]{0,${LONGEST_URL}})?`,
  'iy',
);
const OPENERS: Record<string, string> = { ')': '(', ']': '[', '}': '{' };

export const url = finderAt(/:\/\/|www\.|WWW\./g, ({ index, 0: anchor }, text) => {
  const hasScheme = anchor === '://';
  const scheme = hasScheme ? readAt(SCHEME, text, index)?.[1] : '';
  if (scheme === undefined || (!hasScheme && /[\w@./-]/.test(text.charAt(index - 1)))) return undefined;
  const address = withoutClosingSigns(readAt(ADDRESS, text, hasScheme ? index + anchor.length : index)?.[0] ?? '');
  const written = hasScheme ? `${scheme}://${address}` : address;
  const whole = hasScheme ? written : `http://${address}`;
  if (!address || !URL.canParse(whole)) return undefined;
  const { href, hostname } = new URL(whole);
  const labels = hostname.split('.');
  if (!hasScheme && (labels.length < 3 || !isTopDomain(labels.at(-1) as string))) return undefined;
  return { start: index - scheme.length, end: index - scheme.length + written.length, value: href };
});

/** The sentence's own: its stop, and the brackets that it opened. */
function withoutClosingSigns(address: string): string {
  const open: string[] = [];
  let end = 0;
  for (const [index, sign] of address.split('').entries()) {
    if ('([{'.includes(sign)) open.push(sign);
    else if (sign in OPENERS && open.pop() !== OPENERS[sign]) break;
    if (!".,;:!?'*|([{".includes(sign)) end = index + 1;
  }
  return address.slice(0, end);
}

const NUMBERS_SOMETHING_ELSE = /(?<=(?:\b(?:version|ver|v|release|build|section|clause|chapter|paragraph)\.?:?|§) ?)/iy;
const HEX_GROUPS_BEFORE = /(?<=([\da-f]{0,4}))/iy;
const IPV6 = /[\da-f]{0,4}(?::[\da-f]{0,4}){2,7}(?:(?:\.\d{1,3}){3})?/iy;

export const ipAddress = finderAt(/\b\d{1,3}(?:\.\d{1,3}){3}|:(?::|[\da-fA-F]{1,4}:[\da-fA-F]{0,4}:)/g, (hit, text) =>
  hit[0].startsWith(':') ? ipv6At(hit.index, text) : ipv4At(hit.index, hit[0], text),
);

function ipv4At(start: number, address: string, text: string): Match | undefined {
  const end = start + address.length;
  const goesOn = /^\w\.$/.test(text.slice(start - 2, start)) || /^(\w|\.\d)/.test(text.slice(end, end + 2));
  if (goesOn || !isIPv4(address) || readAt(NUMBERS_SOMETHING_ELSE, text, start)) return undefined;
  return { start, end, value: address };
}

function ipv6At(colon: number, text: string): Match | undefined {
  const start = colon - (readAt(HEX_GROUPS_BEFORE, text, colon)?.[1]?.length ?? 0);
  const address = readAt(IPV6, text, start)?.[0].replace(/([^:]):$/, '$1') ?? '';
  const end = start + address.length;
  // Names in C++ have two colons too, and a fingerprint goes on for longer.
  const isPart = /(\w|\b[\da-f]{1,4}:)$/i.test(text.slice(Math.max(0, start - 6), start));
  const goesOn = /^(\w|:[\da-f])/i.test(text.slice(end, end + 2));
  if (isPart || goesOn || !/\d/.test(address) || !isIPv6(address)) return undefined;
  return { start, end, value: new URL(`http://[${address}]`).hostname.slice(1, -1) };
}
