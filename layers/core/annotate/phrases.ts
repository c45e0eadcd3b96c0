// Finds a phrase however a document has broken it up: by runs, lines, hyphens, ligatures or accents.
import type { Finder, Match } from '../enrich/entities/entity.js';
import { folded, unfolded } from './plain-letters.js';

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
