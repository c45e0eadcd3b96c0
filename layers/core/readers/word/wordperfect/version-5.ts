import { Cursor } from '../../../bytes/cursor.js';
import type { TypedText } from '../../flow/typed-text.js';
import { characterOf } from './characters.js';
import { attributeChange, type Reading, type Typist } from './reading.js';

const FIXED = { first: 0xc0, character: 0xc0, tab: 0xc1, indent: 0xc2, attributeOn: 0xc3, attributeOff: 0xc4 };
/** From 0xC0 on, with the code at both ends. */
const FIXED_LENGTHS = [4, 9, 11, 3, 3, 5, 6, 7, 4, 5, 6, 6, 8, 10, 10, 12];
const GROUP = { first: 0xd0, margin: 0xd5, note: 0xd6, box: 0xda, tableLine: 0xdc, tablePage: 0xdd };
const TABLE = { cell: 0, end: 2, isCovered: 0x80 };
const CLOSING_BYTES = 4;
const MARGIN_TEXT_AT = 18;

const HARD_RETURNS = new Set([0x0a, 0x0c, 0x8c, 0x99]);
/** Soft returns stand in the place of a space. */
// biome-ignore format: a table
const SIMPLE_CODES: Record<number, string> = {
  9: '\t', 11: ' ', 13: ' ', 147: ' ', 148: ' ', 149: ' ', 160: '\xa0', 169: '-', 170: '-', 171: '-',
};

/** The codes of one byte, which version 4 has too. */
export function typeSimpleCode(code: number, text: TypedText): void {
  if (HARD_RETURNS.has(code)) text.endParagraph();
  else text.type(code >= 0x20 && code < 0x7f ? String.fromCharCode(code) : (SIMPLE_CODES[code] ?? ''));
}

export const typeVersion5: Typist = (codes, text, reading) => {
  for (const cursor = new Cursor(codes); cursor.left > 0; ) {
    const code = cursor.u8();
    if (code < FIXED.first) typeSimpleCode(code, text);
    else if (code >= GROUP.first) {
      const kind = cursor.u8();
      typeGroup(code, kind, cursor.bytes(cursor.u16()).subarray(0, -CLOSING_BYTES), text, reading);
    } else {
      const [first = 0, second = 0] = cursor.bytes((FIXED_LENGTHS[code - FIXED.first] ?? 1) - 1);
      if (code === FIXED.character) reading.typeCharacter(characterOf(second, first, 5), text);
      else if (code === FIXED.tab || code === FIXED.indent) text.type('\t');
      else if (code === FIXED.attributeOn || code === FIXED.attributeOff)
        text.restyle(attributeChange(first, code === FIXED.attributeOn));
    }
  }
};

function typeGroup(group: number, kind: number, data: Buffer, text: TypedText, reading: Reading): void {
  if (group === GROUP.margin) {
    reading.side.addMargin(kind < 2 ? 'header' : 'footer', reading.blocksOf(data.subarray(MARGIN_TEXT_AT)));
  } else if (group === GROUP.note) {
    // A footnote lists its height on each page that it runs over.
    reading.addNote(
      kind === 0 ? 'footnote' : 'endnote',
      data.subarray(kind === 0 ? 15 + 2 * data.readUInt8(3) : 7),
      text,
    );
  } else if (group === GROUP.box && kind < 5) {
    reading.warnings.add(
      'skipped-content',
      'A box of WordPerfect 5, with its picture or text and its caption, is not read.',
    );
  } else if (group === GROUP.tableLine || group === GROUP.tablePage) {
    const span = data[2] ?? 1;
    if (kind === TABLE.end) text.endTable();
    else if (kind !== TABLE.cell) text.beginRow();
    else if (group === GROUP.tableLine)
      text.beginCell(false, { columnSpan: span & ~TABLE.isCovered, mergesUp: span >= TABLE.isCovered });
  }
}
