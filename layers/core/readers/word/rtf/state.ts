// The formatting in force, which a group inherits and cannot pass back out.
import { restyled } from '../../../model/building.js';
import type { Alignment, Style } from '../../../model/document.js';
import { TWIPS_IN_A_POINT } from '../../../model/units.js';
import { type Change, changed, UNCHANGED } from '../../flow/changes.js';
import type { ParagraphFormat } from '../../flow/paragraphs.js';
import { packedDate, shadingColor } from '../conventions.js';
import type { RtfHeader } from './header.js';
import type { Word } from './syntax.js';

/** By control word. */
type Values = Readonly<Record<string, number | undefined>>;

export interface State {
  character: Values;
  paragraph: Values;
  link?: string | undefined;
}

const words = (list: string) => new Set(list.split(' '));

const CHARACTER_WORDS = words(
  'b i ul strike striked v caps scaps f fs cf highlight chcbpat cb cs revised revauth revdttm deleted revauthdel revdttmdel mvf mvt mvauth mvdate',
);
const PARAGRAPH_WORDS = words('s outlinelevel li fi cbpat cfpat shading intbl itap ls ilvl dropcapt');
const ALIGNMENTS = ['ql', 'qc', 'qr', 'qj', 'qd'];
const ALIGNMENT_NAMES: Alignment[] = ['left', 'center', 'right', 'justify', 'justify'];
const SCRIPTS = ['nosupersub', 'super', 'sub'];
const UNDERLINES = /^ul(d|db|dash|dashd|dashdd|hwave|ldash|th\w*|uldbwave|w|wave)$/;
const DEFAULT_HALF_POINTS = 24;

/** Returns whether the word was about formatting. */
export function applyFormatting(state: State, { word, value = 1 }: Word): boolean {
  if (CHARACTER_WORDS.has(word)) state.character = { ...state.character, [word]: value };
  else if (PARAGRAPH_WORDS.has(word)) state.paragraph = { ...state.paragraph, [word]: value };
  else if (word === 'plain') state.character = {};
  else if (word === 'pard') state.paragraph = {};
  else if (word === 'ulnone' || UNDERLINES.test(word))
    state.character = { ...state.character, ul: word === 'ulnone' ? 0 : value };
  else if (SCRIPTS.includes(word)) state.character = { ...state.character, script: value && SCRIPTS.indexOf(word) };
  else if (ALIGNMENTS.includes(word)) state.paragraph = { ...state.paragraph, align: ALIGNMENTS.indexOf(word) };
  else if (word === 'rtlpar' || word === 'ltrpar')
    state.paragraph = { ...state.paragraph, rtlpar: Number(word === 'rtlpar') };
  else return false;
  return true;
}

export function styleOf({ character: on }: State, { fonts, colors, codeStyles, defaultFont }: RtfHeader): Style {
  return restyled(
    {},
    {
      bold: Boolean(on.b),
      italic: Boolean(on.i),
      underline: Boolean(on.ul),
      strike: Boolean(on.strike || on.striked),
      hidden: Boolean(on.v),
      code: codeStyles.has(on.cs ?? -1),
      script: on.script === 1 ? 'super' : on.script === 2 && 'sub',
      capitals: on.caps ? 'all' : Boolean(on.scaps) && 'small',
      font: fonts.get(on.f ?? defaultFont)?.name,
      size: (on.fs ?? DEFAULT_HALF_POINTS) / 2,
      color: colors[on.cf ?? -1],
      background: shadingColor(undefined, 0, colors[on.highlight || on.chcbpat || on.cb || -1]),
    },
  );
}

export function changeOf({ character: on }: State, { reviewers }: RtfHeader): Change {
  let change = UNCHANGED;
  const track = (kind: 'insertion' | 'deletion', author = 0, date = 0, moved?: true) => {
    change = changed(change, { kind, moved, author: reviewers[author], date: packedDate(date) });
  };
  if (on.mvt) track('insertion', on.mvauth, on.mvdate, true);
  else if (on.revised) track('insertion', on.revauth, on.revdttm);
  if (on.mvf) track('deletion', on.mvauth, on.mvdate, true);
  else if (on.deleted) track('deletion', on.revauthdel ?? on.revauth, on.revdttmdel ?? on.revdttm);
  return change;
}

export function formatOf({ paragraph: on }: State, { paragraphStyles, colors }: RtfHeader): ParagraphFormat {
  const ofStyle = paragraphStyles.get(on.s ?? 0);
  return {
    kind: ofStyle?.kind,
    outlineLevel: on.outlinelevel ?? ofStyle?.outlineLevel,
    align: ALIGNMENT_NAMES[on.align ?? 0],
    rightToLeft: Boolean(on.rtlpar),
    indent: (on.li ?? 0) / TWIPS_IN_A_POINT,
    firstLineIndent: (on.fi ?? 0) / TWIPS_IN_A_POINT,
    background: shadingColor(colors[on.cfpat ?? -1], (on.shading ?? 0) / 10_000, colors[on.cbpat ?? -1]),
    isDropCap: Boolean(on.dropcapt),
  };
}
