import { LETTER_WITHOUT_FONT } from '../../bytes/fonts.js';
import { BLACK, blended, hexColor, legibleColor } from '../../model/colors.js';
import type { Picture, Run, Style } from '../../model/document.js';
import { substituteFor } from '../font-substitutes.js';
import { clamp, type Frame } from './frame.js';
import type { Look, Marks, PictureNode, Piece } from './nodes.js';

const COLORS = { link: '#0b57d0', insertion: '#1a7f37', deletion: '#cf222e' };
const [SMALLEST_TYPE, LARGEST_TYPE] = [3, 400];
/** Nothing that the reader of a PDF follows may run code, or open a file. */
const SAFE_LINK = /^(https?|ftp|mailto|tel):[^\0- ]{1,2000}$/i;
const TAB_COLUMNS = 8;

/** In ems: no narrower than most letters of our fonts. */
export const LETTER_WIDTH = 0.6;

/** Scripts in which a line can break anywhere, or by a dictionary, are left to the typesetter. */
const WORD = /[^\s\u0e00-\u109f\u1780-\u17ff\u2e80-\ud7af\uff00-\uffef]+/g;

export function sizeOf(style: Style | undefined, { look, scale }: Frame): number {
  return clamp((style?.size || look.size) * scale, SMALLEST_TYPE, LARGEST_TYPE);
}

export function piecesOf(runs: Run[], frame: Frame): Piece[] {
  const { job } = frame;
  const line = { column: 0 };
  return runs.flatMap((run): Piece[] => {
    if (run.picture) return pictureNode(run.picture, frame);
    if (run.formula && !job.isPlain) return [{ type: 'formula', formula: run.formula, look: lookOf(run, frame) }];
    const text = printable(run.text.slice(0, Math.max(0, job.lettersLeft)), line);
    if (!text) return [];
    job.lettersLeft -= text.length;
    if (/[^\0-\u052f]/.test(text) && LETTER_WITHOUT_FONT.test(text))
      job.approximate('Some letters are in a script that Docmill has no font for, and are drawn as boxes.');
    const look = lookOf(run, frame);
    const shown = run.style?.capitals ? text.toUpperCase() : text;
    const parts = breakable(shown, Math.max(1, Math.floor(frame.width / (LETTER_WIDTH * look.size))));
    return [{ type: 'text', parts, look, marks: marksOf(run) }];
  });
}

function lookOf({ style = {}, link, revision }: Run, frame: Frame): Look {
  const { look, job } = frame;
  const ground = hexColor(style.background) ?? frame.ground;
  const wanted = revision ? COLORS[revision.kind] : (hexColor(style.color) ?? (link ? COLORS.link : look.color));
  const color = legibleColor(wanted, ground) ?? BLACK;
  return {
    font: style.font ? substituteFor(style.font) : style.code ? 'Cousine' : look.font,
    size: sizeOf(style, frame) * (style.capitals === 'small' ? 0.85 : 1),
    color: style.hidden || frame.isHidden ? blended(color, job.hiddenOpacity, ground) : color,
    bold: style.bold || look.bold || undefined,
    italic: style.italic || look.italic || undefined,
  };
}

function marksOf({ style = {}, link, note, revision }: Run): Marks | undefined {
  const marks = {
    underline: style.underline || revision?.kind === 'insertion' || undefined,
    strike: style.strike || revision?.kind === 'deletion' || undefined,
    script: note ? 'super' : style.script,
    background: hexColor(style.background),
    link: link && SAFE_LINK.test(link) ? link.toWellFormed() : undefined,
  };
  return Object.values(marks).some(Boolean) ? marks : undefined;
}

/** Fonts have no glyphs for control characters, and tabs become the spaces up to their stop. */
function printable(text: string, line: { column: number }): string {
  const clean = text
    .toWellFormed()
    // A terminal's colours, in a log.
    .replace(/\x1b\[[\d;]*[mK]/g, '')
    .replace(/\r\n?|[\v\f\x85\u2028\u2029]/g, '\n')
    .replace(/[\0-\x08\x0e-\x1f\x7f-\x9f\ufeff\ufffe\uffff]/g, '')
    // Word keeps the bullets of Symbol and Wingdings in this private area.
    .replace(/[\uf020-\uf0ff]/g, '•');
  return clean.replace(/[^\t\n]+|[\t\n]/g, (part) => {
    const shown = part === '\t' ? ' '.repeat(TAB_COLUMNS - (line.column % TAB_COLUMNS)) : part;
    line.column = part === '\n' ? 0 : line.column + shown.length;
    return shown;
  });
}

/** Cuts the words that are longer than a line, which would otherwise run off the page. */
function breakable(text: string, lineLength: number): string[] {
  if (text.length <= lineLength) return [text];
  const step = Math.ceil(lineLength / 8);
  const cuts = [0];
  for (const { 0: word, index } of text.matchAll(WORD)) {
    for (let at = step; word.length > lineLength && at < word.length; at += step)
      if (!/[\p{M}\u200d]/u.test(word.charAt(at)) && !/[\udc00-\udfff]/.test(word.charAt(at))) cuts.push(index + at);
  }
  return cuts.map((cut, index) => text.slice(cut, cuts[index + 1]));
}

const LEAST_LABELLED_SIDE = 12;

/** At its own size, or as large as fits. What cannot be drawn is a frame with its description. */
export function pictureNode(picture: Picture, frame: Frame): PictureNode[] {
  const prepared = frame.job.pictures.get(picture);
  const isDrawn = prepared && !(frame.job.isPlain && prepared.format === 'svg');
  const label = printable((picture.description ?? 'Picture').slice(0, 200), { column: 0 });
  const own = prepared?.size ?? { width: 12 + 5 * Math.min(40, label.length), height: 16 };
  const ratio = own.width / own.height;
  const width = picture.width || (picture.height && prepared ? picture.height * ratio : own.width);
  const height = picture.height || (prepared ? width / ratio : own.height);
  const shrink = Math.min(frame.scale, frame.width / width, frame.height / height);
  const size = { width: clamp(width * shrink, 0.1, frame.width), height: clamp(height * shrink, 0.1, frame.height) };
  if (isDrawn) return [{ type: 'picture', ...size, file: prepared.file, format: prepared.format }];
  // Mail is full of remote spacers and counters.
  return Math.min(size.width, size.height) < LEAST_LABELLED_SIDE ? [] : [{ type: 'picture', ...size, label }];
}
