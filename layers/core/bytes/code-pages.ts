// Windows' numbers for encodings, as old Office files give them.
import { isAscii } from 'node:buffer';
import { decode, isKnownEncoding } from './encodings.js';

export const WESTERN = 1252;
export const MAC_ROMAN = 10000;
export const UTF_16 = 1200;

const NAMED = new Map([
  [UTF_16, 'utf-16le'],
  [1201, 'utf-16be'],
  [65001, 'utf-8'],
  [367, 'windows-1252'],
  [1361, 'cp949'],
  [MAC_ROMAN, 'macintosh'],
  [10001, 'shift_jis'],
  [10002, 'big5'],
  [10003, 'euc-kr'],
  [10006, 'macgreek'],
  [10007, 'x-mac-cyrillic'],
  [10008, 'gbk'],
  [10029, 'maccenteuro'],
  [10081, 'macturkish'],
  [20866, 'koi8-r'],
  [20932, 'euc-jp'],
  [21866, 'koi8-u'],
  [32768, 'macintosh'],
  [38598, 'iso-8859-8'],
  [50220, 'iso-2022-jp'],
  [50221, 'iso-2022-jp'],
  [50222, 'iso-2022-jp'],
  [51932, 'euc-jp'],
  [51949, 'euc-kr'],
  [54936, 'gb18030'],
]);

export function encodingOfCodePage(codePage: number): string {
  let encoding = NAMED.get(codePage);
  if (!encoding) {
    encoding = isKnownEncoding(`cp${codePage}`) ? `cp${codePage}` : 'windows-1252';
    NAMED.set(codePage, encoding);
  }
  return encoding;
}

export function decodeCodePage(bytes: Buffer, codePage: number): string {
  const encoding = encodingOfCodePage(codePage);
  return !encoding.startsWith('utf-16') && isAscii(bytes) ? bytes.toString('latin1') : decode(bytes, encoding);
}

// biome-ignore format: a table
const BY_CHARSET = new Map([
  [0, WESTERN], [77, MAC_ROMAN], [78, 10001], [79, 10003], [80, 10008], [81, 10002], [85, 10006], [86, 10081],
  [88, 10029], [89, 10007], [128, 932], [129, 949], [130, 1361], [134, 936], [136, 950], [161, 1253], [162, 1254],
  [163, 1258], [177, 1255], [178, 1256], [179, 1256], [180, 1256], [181, 1255], [186, 1257], [204, 1251], [222, 874],
  [238, 1250], [254, 437], [255, 850],
]);

/** From a font's character set. Nothing for the default and for symbols. */
export function codePageOfCharset(charset: number | undefined): number | undefined {
  return BY_CHARSET.get(charset ?? -1);
}

/** By primary language, and by whole identifier where the script depends on the region. */
const BY_LANGUAGE = new Map(
  Object.entries({
    874: [0x1e],
    932: [0x11],
    936: [0x04],
    949: [0x12],
    950: [0x404, 0xc04, 0x1404],
    1250: [0x05, 0x0e, 0x15, 0x18, 0x1a, 0x1b, 0x1c, 0x24],
    1251: [0x02, 0x19, 0x22, 0x23, 0x2f, 0x3f, 0xc1a],
    1253: [0x08],
    1254: [0x1f],
    1255: [0x0d],
    1256: [0x01, 0x20, 0x29],
    1257: [0x25, 0x26, 0x27],
    1258: [0x2a],
  }).flatMap(([codePage, languages]) => languages.map((language) => [language, Number(codePage)] as const)),
);
const PRIMARY_LANGUAGE = 0x3ff;

export function codePageOfLanguage(languageId: number): number {
  return BY_LANGUAGE.get(languageId) ?? BY_LANGUAGE.get(languageId & PRIMARY_LANGUAGE) ?? WESTERN;
}
