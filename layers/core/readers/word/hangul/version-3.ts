import { constants, inflateRawSync } from 'node:zlib';
import { Cursor } from '../../../bytes/cursor.js';
import type { Block, Document } from '../../../model/document.js';
import { asDamage, damaged, unsupported } from '../../../model/errors.js';
import { splitKeywords, withoutBlanks } from '../../../model/metadata.js';
import { Warnings } from '../../../model/warnings.js';
import { tableOfCells } from '../../flow/placed-cells.js';
import { SideText } from '../../flow/side-text.js';
import { gridLines } from '../../flow/tables.js';
import { TypedText } from '../../flow/typed-text.js';
import { CHARACTERS, placeControl } from './controls.js';
import { johabCharacter } from './johab.js';

const HEADER = { version: 19, password: 126, compressed: 154, extraLength: 156, summary: 158, size: 1166 };
const SUMMARY = { fieldBytes: 112, title: 0, subject: 1, author: 2, keywords: 4 };
const BYTES = {
  font: 40,
  style: 238,
  characterShape: 31,
  paragraphShape: 187,
  line: 14,
  box: 84,
  cell: 27,
  picture: 348,
};
const FONT_LISTS = 7;
const CONTROL = { box: 10, picture: 11, paragraphEnd: 13, line: 14, comment: 15, margin: 16, note: 17 };
/** How many of a paragraph's characters each control counts for. */
const WIDTHS = [4, 4, 4, 4, 4, 4, 4, 42, 48, 4, 4, 4, 4, 1, 4, 4, 4, 4, 4, 4, 4, 4, 12, 5, 3, 3, 123, 4, 32, 4, 2, 2];
/** These give the length of further data. */
const SIZED = new Set([0, 1, 2, 3, 4, 5, 6, 12, 27, 29]);
const IS_DRAWING = 3;
const DEEPEST_NESTING = 50;

export function lockedHangul() {
  return unsupported("Docmill does not open Hangul's passwords or DRM. Save the document without them.");
}

export function readVersion3(file: Buffer): Document {
  if (file.toString('latin1', HEADER.version, HEADER.version + 1) !== '3')
    throw unsupported('Docmill has no reader for Hangul 2. Save it in a later version.');
  if (file.readUInt16LE(HEADER.password) !== 0) throw lockedHangul();
  const warnings = new Warnings();
  const stored = file.subarray(HEADER.size + file.readUInt16LE(HEADER.extraLength));
  const cursor = new Cursor(file[HEADER.compressed] ? inflated(stored) : stored);
  for (let list = 0; list < FONT_LISTS; list++) cursor.bytes(cursor.u16() * BYTES.font);
  cursor.bytes(cursor.u16() * BYTES.style);
  const side = new SideText(warnings);
  const body = new TypedText();
  warnings.sparing('The rest of the text', () => new Paragraphs(cursor, side, warnings).typeList(body));

  const about = (field: number) => {
    const codes = new Cursor(file, HEADER.summary + field * SUMMARY.fieldBytes);
    return codes
      .repeat(SUMMARY.fieldBytes / 2, () => johabCharacter(codes.u16()))
      .join('')
      .replace(/\0.*/s, '');
  };
  const metadata = { title: about(SUMMARY.title), subject: about(SUMMARY.subject), author: about(SUMMARY.author) };
  return {
    metadata: withoutBlanks({ ...metadata, keywords: splitKeywords(about(SUMMARY.keywords)), custom: {} }),
    warnings,
    sections: side.around(body.finish()),
  };
}

/** As far as it goes. */
export function inflated(packed: Buffer): Buffer {
  try {
    return inflateRawSync(packed, { finishFlush: constants.Z_SYNC_FLUSH });
  } catch (error) {
    throw asDamage(error, 'compressed text');
  }
}

class Paragraphs {
  #depth = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly side: SideText,
    private readonly warnings: Warnings,
  ) {}

  /** A list ends with a paragraph of no characters. */
  typeList(text: TypedText): void {
    const { cursor } = this;
    for (;;) {
      const [reusesShape, count, lines, hasShapes] = [cursor.u8(), cursor.u16(), cursor.u16(), cursor.u8()];
      cursor.skip(
        6 + BYTES.characterShape + (count > 0 && !reusesShape ? BYTES.paragraphShape : 0) + lines * BYTES.line,
      );
      if (count === 0) return;
      for (let index = 0; hasShapes && index < count; index++) if (cursor.u8() === 0) cursor.skip(BYTES.characterShape);
      for (let index = 0, code = 0; index < count && code !== CONTROL.paragraphEnd; index += WIDTHS[code] ?? 1) {
        code = cursor.u16();
        if (code < WIDTHS.length) this.#control(code, text);
        else this.#character(code, text);
      }
      text.endParagraph();
    }
  }

  #character(code: number, text: TypedText): void {
    const character = johabCharacter(code);
    if (character === '\ufffd') this.warnings.add('invalid-characters', "One of Hangul's own symbols shows as \ufffd.");
    text.type(character);
  }

  #list = (): Block[] => {
    if (++this.#depth > DEEPEST_NESTING) throw damaged('Boxes nest too deep.');
    const text = new TypedText();
    this.typeList(text);
    this.#depth--;
    return text.finish();
  };

  #control(code: number, text: TypedText): void {
    const { cursor, side } = this;
    const head = cursor.bytes(2 * (WIDTHS[code] ?? 1) - 2);
    if (SIZED.has(code)) cursor.skip(head.readUInt32LE());
    else if (code === CONTROL.line) cursor.skip(BYTES.box);
    else if (code === CONTROL.box) text.float(this.#box(cursor.bytes(BYTES.box)));
    else if (code === CONTROL.picture) {
      const info = cursor.bytes(BYTES.picture);
      cursor.skip(info.readUInt32LE());
      if (info[74] === IS_DRAWING)
        this.warnings.add('skipped-content', 'A drawing of Hangul 3, and any text in it, is not read.');
      else this.warnings.add('missing-picture', 'The pictures of Hangul 3 are not extracted.');
      text.float(this.#list());
    } else if (code === CONTROL.comment) {
      cursor.skip(8);
      placeControl('comment', this.#list, text, side);
    } else if (code === CONTROL.margin) placeControl(cursor.bytes(10)[8] ? 'footer' : 'header', this.#list, text, side);
    else if (code === CONTROL.note) placeControl(cursor.bytes(14)[10] ? 'endnote' : 'footnote', this.#list, text, side);
    else text.type(CHARACTERS[code] ?? '');
  }

  /** A table, or with one cell a text box or an equation. Its caption comes last. */
  #box(info: Buffer): Block[] {
    const frames = this.cursor.repeat(info.readUInt16LE(80), () => {
      const cell = this.cursor.bytes(BYTES.cell);
      const [left = 0, top = 0, width = 0, height = 0] = [4, 6, 8, 10].map((at) => cell.readUInt16LE(at));
      return { left, top, right: left + width, bottom: top + height };
    });
    const across = gridLines(frames.flatMap(({ left, right }) => [left, right]));
    const down = gridLines(frames.flatMap(({ top, bottom }) => [top, bottom]));
    const cells = frames.map(({ left, top, right, bottom }) => {
      const [row, column] = [down.lineOf(top), across.lineOf(left)];
      return {
        row,
        column,
        rowSpan: down.lineOf(bottom) - row,
        columnSpan: across.lineOf(right) - column,
        blocks: this.#list(),
      };
    });
    return [...(cells.length > 1 ? tableOfCells(cells) : (cells[0]?.blocks ?? [])), ...this.#list()];
  }
}
