// SYLK and DIF, the text formats in which the first spreadsheets passed data to each other.
import type { Source } from '../../../bytes/source.js';
import type { FormatId } from '../../../identify/table.js';
import type { Document } from '../../../model/document.js';
import type { Settings } from '../../../model/options.js';
import { wholeText } from '../../text/whole-text.js';
import { type StoredValue, Workbook } from './workbook.js';

export async function read(source: Source, settings: Settings, format: FormatId): Promise<Document> {
  const { encoding, text, warnings } = await wholeText(source, settings);
  const workbook = new Workbook();
  const isWhole = (format === 'dif' ? readDif : readSylk)(text.split('\n'), workbook);
  if (!isWhole) warnings.add('damaged-part', 'The spreadsheet is cut short.');
  return { metadata: { encoding, custom: {} }, warnings, sections: workbook.sections({}, warnings) };
}

const unquoted = (text: string) => text.replace(/^"(.*)"[ \t]*$/s, '$1');

/** A date or a number with a decimal comma stays as it is written. */
function storedValue(text: string): StoredValue {
  return /^-?[\d.]+(e[-+]?\d+)?$/i.test(text) && Number.isFinite(Number(text)) ? Number(text) : unquoted(text);
}

/** Excel writes an accented letter as an escape, the accent's code and the letter. */
// biome-ignore format: a table
const ACCENTS: Record<string, string> = { A: '\u0300', B: '\u0301', C: '\u0302', D: '\u0303', H: '\u0308', J: '\u030a', K: '\u0327' };
const LETTERS: Record<string, string> = { '{': 'ß', q: 'æ', a: 'Æ', y: 'ø', i: 'Ø', '#': '£', "'": '§', '0': '°' };

function withoutEscapes(text: string): string {
  return text
    .replace(/\x1bN([A-K])(.)/g, (_, accent: string, letter: string) => (letter + (ACCENTS[accent] ?? '')).normalize())
    .replace(/\x1bN(.)/g, (_, code: string) => LETTERS[code] ?? '\ufffd')
    .replace(/\x1b([ -/])([0-?])/g, (_, high: string, low: string) =>
      String.fromCharCode(((high.charCodeAt(0) & 15) << 4) | (low.charCodeAt(0) & 15)),
    );
}

function readSylk(lines: string[], workbook: Workbook): boolean {
  const pictures: string[] = [];
  const formats = new Map<string, string | undefined>();
  const place = { sheet: 0, row: 0, column: 0 };
  for (const line of lines) {
    const [type, ...written] = line
      .trimEnd()
      .replaceAll(';;', '\0')
      .split(';')
      .map((field) => field.replaceAll('\0', ';'));
    const field = (letter: string) => written.find((one) => one.startsWith(letter))?.slice(1);
    if (type === 'E') return true;
    if (type === 'P' && field('P') !== undefined) pictures.push(field('P') ?? '');
    if (type !== 'C' && type !== 'F') continue;
    // An address that is left out is that of the record before.
    const index = (letter: string, before: number) =>
      Math.max(0, (Number.parseInt(field(letter) ?? '', 10) || before + 1) - 1);
    Object.assign(place, { row: index('Y', place.row), column: index('X', place.column) });
    const [key, value, note] = [`${place.row} ${place.column}`, field('K'), field('A')];
    if (type === 'F' && (field('X') ?? field('Y'))) formats.set(key, pictures[Number(field('P'))]);
    if (type === 'C' && value !== undefined)
      workbook.set(place, { value: storedValue(withoutEscapes(value)), format: formats.get(key) });
    if (type === 'C' && note) workbook.addNote(place, withoutEscapes(note));
  }
  return false;
}

function readDif(lines: string[], workbook: Workbook): boolean {
  const place = { sheet: 0, row: -1, column: 0 };
  for (let at = lines.findIndex((line) => line.trim() === 'DATA') + 3; at + 1 < lines.length; at += 2) {
    const [, kind, number = ''] = /^\s*(-?\d),(.*)/.exec(lines[at] ?? '') ?? [];
    let word = lines[at + 1] ?? '';
    // A text may have line breaks.
    while (word.split('"').length % 2 === 0 && at + 2 < lines.length && !/^-?[01],/.test(lines[at + 2] ?? ''))
      word += `\n${lines[++at + 1]}`;
    if (kind === '-1' && word.trim() === 'EOD') return true;
    if (kind === '-1') Object.assign(place, { row: place.row + 1, column: 0 });
    else {
      const value =
        kind === '0'
          ? word.trim() === 'V'
            ? storedValue(number.trim())
            : word.trim()
          : unquoted(word).replaceAll('""', '"');
      workbook.set({ ...place, row: Math.max(0, place.row) }, { value });
      place.column++;
    }
  }
  return false;
}
