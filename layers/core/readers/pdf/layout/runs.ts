// From lines of glyphs to the model's runs.
import { appendRun, styledRun } from '../../../model/building.js';
import { BLACK } from '../../../model/colors.js';
import type { Run, Style } from '../../../model/document.js';
import type { Glyph } from '../page-content.js';
import { logicalOrder } from './bidi.js';
import { isRaised } from './footnotes.js';
import { around, type Rect } from './geometry.js';
import type { Hyphenation } from './hyphens.js';
import { addLetters } from './letters.js';
import type { Line } from './lines.js';
import { endsEarly, startsItem } from './paragraphs.js';
import { areRightToLeft, isMostlyRightToLeft, RIGHT_TO_LEFT, UNSPACED } from './scripts.js';

export interface RunSetting {
  hyphenation: Hyphenation;
  /** The ids of the page's notes, by their marks. */
  notes: ReadonlyMap<string, string>;
  keepsLetters: boolean;
}

/** What is raised after a number, a variable, a unit or a function is a power. */
const TAKES_POWERS = /(^|[^\p{L}\d])(\p{L}|\d{1,2}|[cmk]m|ft|sin|cos|tan|log)$/u;

interface Stretch {
  text: string;
  glyph: Glyph;
  script: Style['script'];
}

/** `measure` is for text in which a line that ends early keeps its break. */
export function runsOfLines(lines: Line[], { hyphenation, notes, keepsLetters }: RunSetting, measure?: Rect): Run[] {
  const isRightToLeft = areRightToLeft(lines);
  const isLineByLine = isSetAsAddress(lines);
  const isBroken = (line: Line, next: Line) => {
    if (!measure) return startsItem(next);
    const runsOn = /\p{L}$/u.test(line.text) && /^\p{Ll}/u.test(next.text) && line.words.length > 3;
    return !runsOn && (isLineByLine || endsEarly(line, next, around([measure, line]), isRightToLeft));
  };
  const paintsSpaces = lines.slice(1).some(({ words }) => words[0]?.glyphs[0]?.afterSpace);
  const runs: Run[] = [];
  lines.forEach((line, index) => {
    const stretches = stretchesOf(line, isRightToLeft);
    const marks = stretches.map((stretch, place) => markOf(stretch, stretches[place - 1]));
    const [next, last] = [lines[index + 1], stretches.at(-1)];
    if (next && last && !breaksAddress(line, next)) {
      const isHard = isBroken(line, next);
      if (isHard || !paintsSpaces || !breaksKoreanWord(line, next))
        last.text = lineEnd(last.text, line.text, next.text, hyphenation, isHard);
    }
    for (const [place, { text, glyph, script }] of stretches.entries()) {
      const note = notes.get(marks[place] ?? '');
      const shown = (
        text.includes('\u00ad') ? text.replace(/\u00ad(?!$)/g, '').replace('\u00ad', '-') : text
      ).toWellFormed();
      appendRun(runs, note ? { text: text.trim(), note } : styledRun(shown, styleOf(glyph, script, line), glyph.link));
      if (note) appendRun(runs, { text: text.slice(text.trimEnd().length) });
    }
  });
  return keepsLetters
    ? addLetters(
        runs,
        lines.flatMap((line) => glyphsAsRead(line, isRightToLeft)),
      )
    : runs;
}

export function glyphsAsRead(line: Line, isRightToLeft: boolean): Glyph[] {
  if (!isRightToLeft && !RIGHT_TO_LEFT.test(line.text)) return line.words.flatMap(({ glyphs }) => glyphs);
  // There each stretch is one glyph, or a space.
  return stretchesOf(line, isRightToLeft).map(({ text, glyph }) => ({ ...glyph, text }));
}

/** What in a line could refer to a note. */
export function noteMarksIn(line: Line): string[] {
  if (!line.words.some(({ glyphs }) => glyphs.some((glyph) => isRaised(glyph, line)))) return [];
  const stretches = stretchesOf(line, isMostlyRightToLeft(line.text));
  return stretches.flatMap((stretch, place) => markOf(stretch, stretches[place - 1]) ?? []);
}

function markOf({ text, script }: Stretch, before: Stretch | undefined): string | undefined {
  return script === 'super' && !TAKES_POWERS.test(before?.text ?? '') ? text.trim().replace(/\)$/, '') : undefined;
}

/** Running text would start some line with a small letter. */
function isSetAsAddress(lines: Line[]): boolean {
  return (
    lines.length > 2 &&
    lines.every(({ text, words }) => /^[\p{Lu}\d(]/u.test(text) && words.length <= 8) &&
    lines.some(({ text }) => /\p{Ll}/u.test(text))
  );
}

function breaksAddress({ words }: Line, next: Line): boolean {
  const last = words.at(-1);
  const link = last?.glyphs.at(-1)?.link;
  return link?.includes(`${last?.text}${next.words[0]?.text.replace(/[.,;)]+$/, '')}`) ?? false;
}

/** Korean breaks lines inside words too, and only a space that was painted tells. */
function breaksKoreanWord(line: Line, next: Line): boolean {
  return !next.words[0]?.glyphs[0]?.afterSpace && /^\p{sc=Hang}{2}$/u.test(line.text.slice(-1) + next.text.charAt(0));
}

/** `end` is the end of `line`. Returns it as it should be before `next`, with whatever joins the two. */
export function lineEnd(end: string, line: string, next: string, hyphenation: Hyphenation, isBroken = false): string {
  if (hyphenation.dropsHyphen(line, next)) return end.slice(0, -1);
  if (/\S[-‐\u00ad]$/.test(line)) return end.replace(/\u00ad$/, '-') + (/^(and|or|und|oder) /.test(next) ? ' ' : '');
  if (isBroken) return `${end}\n`;
  const isUnspaced = UNSPACED.test(line.slice(-1)) && UNSPACED.test(next.charAt(0));
  return isUnspaced || /\S[–—]$|https?:\S*[/=_]$/.test(line) ? end : `${end} `;
}

function stretchesOf(line: Line, isRightToLeft: boolean): Stretch[] {
  const isMixed = isRightToLeft || RIGHT_TO_LEFT.test(line.text);
  const first = line.words[0]?.glyphs[0];
  const isAlike = ({ face, size, link }: Glyph) => face === first?.face && size === line.size && link === first.link;
  if (first && !isMixed && line.words.every(({ glyphs }) => glyphs.every(isAlike)))
    return [{ text: line.text, glyph: first, script: undefined }];
  const stretches: Stretch[] = [];
  for (const [index, { glyphs }] of line.words.entries()) {
    const previous = stretches.at(-1);
    // The space after a link or a script is not part of it.
    const isApart = previous && (isMixed || previous.script || previous.glyph.link !== glyphs[0]?.link);
    if (isApart)
      stretches.push({
        text: ' ',
        glyph: { ...previous.glyph, link: previous.glyph.link === glyphs[0]?.link ? previous.glyph.link : undefined },
        script: undefined,
      });
    else if (previous && index > 0) previous.text += ' ';
    for (const glyph of glyphs) {
      const script =
        glyph.size >= 0.9 * line.size
          ? undefined
          : isRaised(glyph, line)
            ? 'super'
            : glyph.y - line.baseline > 0.08 * line.size
              ? 'sub'
              : undefined;
      const last = isMixed ? undefined : stretches.at(-1);
      if (last && last.glyph.face === glyph.face && last.script === script && last.glyph.link === glyph.link)
        last.text += glyph.text;
      else stretches.push({ text: glyph.text, glyph, script });
    }
  }
  return isMixed ? logicalOrder(stretches, isRightToLeft) : stretches;
}

function styleOf({ face }: Glyph, script: Style['script'], { size }: Line): Style {
  const style: Style = { size: Math.round(size * 2) / 2 };
  if (face.font) style.font = face.font;
  if (face.bold) style.bold = true;
  if (face.italic) style.italic = true;
  if (script) style.script = script;
  if (face.color !== BLACK) style.color = face.color;
  if (face.invisible) style.hidden = true;
  return style;
}
