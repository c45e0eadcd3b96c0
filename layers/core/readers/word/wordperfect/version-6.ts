// The format of every version from 6 on.
import { Cursor } from '../../../bytes/cursor.js';
import { commentBlock } from '../../flow/side-text.js';
import type { StoredCell } from '../../flow/tables.js';
import type { TypedText } from '../../flow/typed-text.js';
import { COMMON_ACCENTS, characterOf } from './characters.js';
import type { Packets } from './packets.js';
import { attributeChange, type Reading, type Typist } from './reading.js';

const FIXED = { first: 0xf0, character: 0xf0, undo: 0xf1, attributeOn: 0xf2, attributeOff: 0xf3 };
const FIXED_LENGTHS = [4, 5, 3, 3];
const GROUP = {
  first: 0xd0,
  lineEnd: 0xd0,
  character: 0xd4,
  margin: 0xd6,
  note: 0xd7,
  number: 0xda,
  box: 0xdf,
  tab: 0xe0,
};
const COMMENT = 0x1d;
const NOTE_NUMBER = { first: 0x0e, last: 0x11 };
const HAS_PACKETS = 0x80;
const UNDO = { deleted: 0, kept: 1 };

// biome-ignore format: a table
const SIMPLE_CODES: Record<number, string> = { 128: ' ', 129: '\xa0', 132: '-' };

/** The ends of lines are numbered from 1 in their group. Without data each has a code of one byte, counted down from 0xCF. */
const LINE_END = { lastSoft: 3, cell: 0x0a, lastRow: 0x10, lastTableEnd: 0x13, lastHyphenated: 0x16, last: 0x1c };

interface Group {
  code: number;
  kind: number;
  packets: number[];
  data: Buffer;
}

export function version6Typist(packets: Packets): Typist {
  return (codes, text, reading) => {
    // The file keeps deleted text for undoing, and shows a note's number twice.
    let [isDeleted, isNoteNumber] = [false, false];
    for (const cursor = new Cursor(codes); cursor.left > 0; ) {
      const code = cursor.u8();
      const isShown = !isDeleted && !isNoteNumber;
      if (code < GROUP.first) {
        if (isShown) typeSimpleCode(code, text);
      } else if (code < FIXED.first) {
        const group = readGroup(code, cursor);
        if (isDeleted) continue;
        const isNumber = code === GROUP.number && group.kind >= NOTE_NUMBER.first && group.kind <= NOTE_NUMBER.last;
        if (isNumber) isNoteNumber = group.kind % 2 === 0;
        else typeGroup(group, text, reading, packets);
      } else if (code !== 0xff) {
        const length = FIXED_LENGTHS[code - FIXED.first] ?? codes.indexOf(code, cursor.offset + 1) - cursor.offset + 2;
        const [first = 0, second = 0] = cursor.bytes(length - 1);
        if (code === FIXED.undo && first <= UNDO.kept) isDeleted = first === UNDO.deleted;
        else if (code === FIXED.character && isShown) reading.typeCharacter(characterOf(second, first, 6), text);
        else if (!isDeleted && (code === FIXED.attributeOn || code === FIXED.attributeOff)) {
          text.restyle(attributeChange(first & 0x3f, code === FIXED.attributeOn));
        }
      }
    }
  };
}

const DORMANT_HARD_RETURN = 0x87;

function typeSimpleCode(code: number, text: TypedText): void {
  if (code < 0x7f) text.type(code > 0x20 ? String.fromCharCode(code) : (COMMON_ACCENTS[code - 1] ?? ''));
  else if (code === DORMANT_HARD_RETURN) text.endParagraph();
  else if (GROUP.first - code <= LINE_END.last) endLine(GROUP.first - code, {}, text);
  else text.type(SIMPLE_CODES[code] ?? '');
}

function readGroup(code: number, cursor: Cursor): Group {
  const kind = cursor.u8();
  const body = new Cursor(cursor.bytes(cursor.u16() - 4));
  const packets = body.u8() & HAS_PACKETS ? body.repeat(body.u8(), () => body.u16()) : [];
  return { code, kind, packets, data: body.bytes(Math.min(body.u16(), body.left)) };
}

function endLine(kind: number, cell: Omit<StoredCell, 'blocks'>, text: TypedText): void {
  if (kind <= LINE_END.lastSoft) text.type(' ');
  else if (kind < LINE_END.cell || kind > LINE_END.lastHyphenated) text.endParagraph();
  else if (kind <= LINE_END.lastRow) text.beginCell(kind !== LINE_END.cell, cell);
  else if (kind <= LINE_END.lastTableEnd) text.endTable();
}

/** A cell's properties each begin with a code. These are their lengths, as far as the one that says how the cell spans. */
const CELL_PROPERTY_BYTES: Record<number, number> = { 128: 5, 130: 4, 131: 4, 132: 9 };
const CELL = { formula: 0x81, span: 0x85, isCovered: 0x80 };

function spanOf(data: Buffer): Omit<StoredCell, 'blocks'> {
  let at = data.length >= 2 ? 2 + data.readUInt16LE() : data.length;
  while (at + 3 < data.length && data[at] !== CELL.span) {
    at +=
      (data[at] === CELL.formula ? data.readUInt16LE(at + 1) : CELL_PROPERTY_BYTES[data[at] as number]) || data.length;
  }
  const [, columns = 1, rows = 1] = data[at] === CELL.span ? data.subarray(at) : [];
  return { mergesLeft: columns >= CELL.isCovered && rows < CELL.isCovered, mergesUp: rows >= CELL.isCovered };
}

function typeGroup(
  { code, kind, packets: ids, data }: Group,
  text: TypedText,
  reading: Reading,
  packets: Packets,
): void {
  const blocks = () => packets.textsOf(ids).flatMap((codes) => reading.blocksOf(codes));
  if (code === GROUP.lineEnd) endLine(kind, spanOf(data), text);
  else if (code === GROUP.tab) text.type('\t');
  else if (code === GROUP.margin) reading.side.addMargin(kind === 2 || kind === 3 ? 'footer' : 'header', blocks());
  else if (code === GROUP.note && kind % 2 === 0)
    reading.addNote(kind === 0 ? 'footnote' : 'endnote', Buffer.concat(packets.textsOf(ids)), text);
  else if (code === GROUP.character && kind === COMMENT) reading.side.comments.push(commentBlock({}, blocks()));
  else if (code === GROUP.box) {
    const content = blocks();
    if (content.length === 0)
      reading.warnings.add('missing-picture', "WordPerfect's pictures and drawn lines are not extracted.");
    text.float(content);
  }
}
