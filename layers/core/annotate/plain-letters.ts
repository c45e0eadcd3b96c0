// A text in plain letters, to search it, and the way back to its own offsets.
import type { Match } from '../enrich/entities/entity.js';
import { firstIndexWhere } from './bisection.js';

export interface Folded {
  text: string;
  /** The characters that changed their length, in order. */
  changes: Change[];
}

/** Its range in the folded text, and in the text as it was. */
interface Change {
  start: number;
  end: number;
  from: number;
  to: number;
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

/** All but printable ASCII and white space. A log has a terminal's colour codes. */
const NOT_PLAIN = /\x1b\[[\d;]{0,20}[mK]|[^\t-\r -~]/gu;

const plainForms = new Map<string, string>();

function plainFormOf(character: string): string {
  if (character.charCodeAt(0) < 0x80) return '';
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
  const changes: Change[] = [];
  let growth = 0;
  const text = given.replace(NOT_PLAIN, (character, from: number) => {
    const plain = plainFormOf(character);
    const start = from + growth;
    if (plain.length !== character.length)
      changes.push({ start, end: start + plain.length, from, to: from + character.length });
    growth += plain.length - character.length;
    return plain;
  });
  last = { given, folded: { text, changes } };
  return last.folded;
}

/** A match in a folded text, as whole characters of the text as it was, with the accents on its last. */
export function unfolded({ changes }: Folded, start: number, end: number): Match {
  const origin = (index: number, side: 'from' | 'to') => {
    const after = firstIndexWhere(changes, (change) => change.start > index);
    const change = changes[after - 1];
    if (!change) return index;
    if (index >= change.end) return change.to + index - change.end;
    return index === change.start ? change.from : change[side];
  };
  return { start: origin(start, 'from'), end: origin(end, 'to'), value: '' };
}
