// Finds a phrase however a document has broken it up: by runs, lines, hyphens, ligatures or accents.
import type { Finder, Match } from '../enrich/entities/entity.js';

/** A text in plain letters. `origins` has, for each of its units and for its end, the index in the text as it was. */
export interface Folded {
  text: string;
  origins?: number[];
}

/** Accents, the vowel points of Hebrew and Arabic, and what is never seen. */
const UNSEEN = /[\u0300-\u036f\u0591-\u05bd\u05c1\u05c2\u0640\u064b-\u0652\p{Default_Ignorable_Code_Point}]/gu;
const PLAIN_FORMS: [RegExp, string][] = [
  [/[\p{Pd}\u2212]/gu, '-'],
  [/[‘’‚ʼ]/g, "'"],
  [/[“”„]/g, '"'],
  [/[\x85\u2028\u2029]/g, '\n'],
  [/ß/g, 'ss'],
  [/ẞ/g, 'SS'],
  [/ı/g, 'i'],
];

const plainForms = new Map<string, string>();

function plainFormOf(character: string): string {
  let plain = plainForms.get(character);
  if (plain === undefined) {
    const bare = character.normalize('NFKD').replace(UNSEEN, '');
    plain = PLAIN_FORMS.reduce((text, [pattern, form]) => text.replace(pattern, form), bare);
    plainForms.set(character, plain);
  }
  return plain;
}

/** Every phrase is sought in the same block in turn. */
let last: { given: string; folded: Folded } | undefined;

export function folded(given: string): Folded {
  if (last?.given === given) return last.folded;
  let result: Folded = { text: given };
  if (/[^\0-\x7f]/.test(given)) {
    const origins: number[] = [];
    let [text, done] = ['', 0];
    const copyUpTo = (end: number) => {
      text += given.slice(done, end);
      while (done < end) origins.push(done++);
    };
    for (const { 0: character, index } of given.matchAll(/[^\0-\x7f]/gu)) {
      copyUpTo(index);
      const plain = plainFormOf(character);
      text += plain;
      for (let unit = 0; unit < plain.length; unit++) origins.push(index);
      done += character.length;
    }
    copyUpTo(given.length);
    origins.push(given.length);
    result = { text, origins };
  }
  last = { given, folded: result };
  return result;
}

/** A match in a folded text, as whole characters of the text as it was. */
export function unfolded({ origins }: Folded, start: number, end: number): Match {
  if (!origins) return { start, end, value: '' };
  let after = end;
  while (after < origins.length - 1 && origins[after] === origins[end - 1]) after++;
  return { start: origins[start] as number, end: origins[after] as number, value: '' };
}

/** Also in a file's name or an address, around a note's mark, and in a mail's quoted lines. */
const BETWEEN_WORDS = '(?:(?:\\[\\w{1,3}\\])?[\\s>*_-]{0,2000}|[.+/]|%20)';
const LINE_BREAK = '-?[ \\t]{0,9}\\r?\\n[\\s>]{0,2000}';
const WORDLY = /[\p{L}\p{N}]/u;
/** These scripts have no spaces to tell where a word ends. */
const SPACED = '(?![\\p{sc=Han}\\p{scx=Hira}\\p{scx=Kana}\\p{sc=Thai}])[\\p{L}\\p{N}]';

export interface HowToSeek {
  ignoreCase?: boolean | undefined;
  wholeWords?: boolean | undefined;
}

export function phraseFinder(phrase: string, { ignoreCase = true, wholeWords = false }: HowToSeek): Finder {
  const plain = folded(phrase).text.trim() || phrase;
  const words = plain.split(/(?<=[^\s_-])[\s_-]+(?=[^\s_-])/);
  const source = words.map(wordPattern).join(BETWEEN_WORDS);
  const isSpaced = (character = '') => wholeWords && new RegExp(SPACED, 'u').test(character);
  const [before, after] = [isSpaced(plain[0]) && `(?<!${SPACED})`, isSpaced(plain.at(-1)) && `(?!${SPACED})`];
  const pattern = new RegExp(`${before || ''}${source}${after || ''}`, ignoreCase ? 'giu' : 'gu');
  return (text, from) => {
    const plainText = folded(text);
    const matches: Match[] = [];
    pattern.lastIndex = 0;
    for (let hit = pattern.exec(plainText.text); hit; hit = pattern.exec(plainText.text)) {
      const match = unfolded(plainText, hit.index, hit.index + hit[0].length);
      if (match.start >= Math.max(from, matches.at(-1)?.end ?? 0)) matches.push(match);
      else pattern.lastIndex = hit.index + ((hit[0].codePointAt(0) ?? 0) > 0xffff ? 2 : 1);
    }
    return matches;
  };
}

/** A line may end inside a word, and a hyphen may be left from where one once did. */
function wordPattern(word: string): string {
  return [...word]
    .map((character, index, all) => {
      const literal = WORDLY.test(character) ? character : `\\u{${character.codePointAt(0)?.toString(16)}}`;
      if (index === 0) return literal;
      return `(?:${LINE_BREAK}${/^\p{L}{2}$/u.test(all[index - 1] + character) ? '|- ?' : ''})?${literal}`;
    })
    .join('');
}
