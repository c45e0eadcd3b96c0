import type { Block } from '../../../model/document.js';
import { picturesIn, runsIn } from '../../../model/tree.js';

const WORD = /\p{L}{3,}/gu;
/** What Outlook adds to the plain text for a link, a picture or an attachment. */
const STAND_INS = /<[^<>]*>|\[[^[\]]*\]|hyperlink\s+"[^"]*"|\w{2,8}:\/\/\S*/g;
/** The search takes time by the square of this. */
const LONGEST_COMPARED = 50_000;

/**
 * Outlook makes the plain text anew at each save, but can leave the HTML as it was before an edit. A formatted body is
 * stale if it lacks a line of the plain one, and has no more words of its own to make up for that.
 */
export function isStale(formatted: Block[], plain: string): boolean {
  const runs = runsIn(formatted).map(({ text }) => text.toLowerCase());
  const descriptions = picturesIn(formatted).map(({ description = '' }) => description.toLowerCase());
  const [own, fresh] = [[...runs, ...descriptions].join(''), plain.toLowerCase()];
  if (Math.max(own.length, fresh.length) > LONGEST_COMPARED) return false;
  const wordsOf = (text: string): string[] => text.match(WORD) ?? [];
  const lacking = (words: string[], text: string) => words.filter((word) => !text.includes(word)).length;
  let lacked = 0;
  for (const words of fresh.replace(STAND_INS, ' ').split('\n').map(wordsOf)) {
    const count = lacking(words, own);
    if (count >= 2 && 2 * count > words.length) lacked += count;
  }
  return lacked > 0 && lacked >= lacking(runs.flatMap(wordsOf), fresh);
}
