// BIFF, the record format of Excel 2 to 2003 ([MS-XLS] 2.1.4).
import { Cursor } from '../../../bytes/cursor.js';
import { damaged } from '../../../model/errors.js';

/** Older versions number some records differently, in the upper byte. */
export const RECORD = {
  formula: [0x06, 0x206, 0x406],
  begin: [0x09, 0x209, 0x409, 0x809],
  end: 0x0a,
  header: 0x14,
  footer: 0x15,
  note: 0x1c,
  format: [0x1e, 0x41e],
  dateSystem: 0x22,
  password: 0x2f,
  font: [0x31, 0x231],
  continuation: 0x3c,
  pane: 0x41,
  codePage: 0x42,
  look: [0xe0, 0x243, 0x443],
  object: 0x5d,
  column: 0x7d,
  sheet: 0x85,
  sheetHeader: 0x8f,
  palette: 0x92,
  packedNumbers: 0xbd,
  richLabel: 0xd6,
  merges: 0xe5,
  drawingGroup: 0xeb,
  drawing: 0xec,
  sharedStrings: 0xfc,
  sharedLabel: 0xfd,
  objectText: 0x1b6,
  link: 0x1b8,
  integer: 0x02,
  number: [0x03, 0x203],
  label: [0x04, 0x204],
  truthOrError: [0x05, 0x205],
  formulaText: [0x07, 0x207],
  row: 0x208,
  window: 0x23e,
  packedNumber: 0x27e,
  moreMargins: 0x89c,
};

export const HEADER_BYTES = 4;

export interface BiffRecord {
  type: number;
  offset: number;
  /** Its own data, and then that of each record that continues it. */
  segments: Buffer[];
}

/** Where each record's data lies, without a look at it. */
export function* recordPlaces(stream: Buffer): Generator<{ type: number; start: number; end: number }> {
  for (let offset = 0; offset + HEADER_BYTES <= stream.length; ) {
    const [type, start] = [stream.readUInt16LE(offset), offset + HEADER_BYTES];
    offset = start + stream.readUInt16LE(offset + 2);
    yield { type, start, end: Math.min(offset, stream.length) };
  }
}

/** From a sheet's or the workbook's first record to its last, with those of the charts inside it. */
export function* substreamAt(stream: Buffer, start: number): Generator<BiffRecord & { depth: number }> {
  let depth = 0;
  for (let next = start; next + HEADER_BYTES <= stream.length; ) {
    const record = { type: stream.readUInt16LE(next), offset: next, segments: [] as Buffer[], depth };
    do {
      const end = next + HEADER_BYTES + stream.readUInt16LE(next + 2);
      record.segments.push(stream.subarray(next + HEADER_BYTES, end));
      next = end;
    } while (next + HEADER_BYTES <= stream.length && stream.readUInt16LE(next) === RECORD.continuation);
    if (RECORD.begin.includes(record.type)) record.depth = ++depth;
    else if (depth === 0) throw damaged('A sheet is not where the workbook says.');
    yield record;
    if (record.type === RECORD.end && --depth === 0) return;
  }
  throw damaged('The records break off before their end.');
}

/** How one workbook stores its text. */
export interface Dialect {
  /** 2, 3, 4, 5 (which Excel 95 has too) or 8. */
  version: number;
  /** For versions before 8, which have no Unicode. */
  decode(bytes: Buffer): string;
}

const STRING_FLAG = { wide: 0x1, phonetic: 0x4, rich: 0x8 };

/** A record's fields. A text that goes on in the next segment says again there how wide its characters are. */
export class Fields extends Cursor {
  readonly #segmentEnds: number[] = [];
  #segment = 0;

  constructor(
    segments: Buffer[],
    private readonly dialect: Dialect,
  ) {
    super(segments.length === 1 && segments[0] ? segments[0] : Buffer.concat(segments));
    for (const { length } of segments) this.#segmentEnds.push((this.#segmentEnds.at(-1) ?? 0) + length);
  }

  text(length: number): string {
    return this.richText(length).text;
  }

  /** `fonts` are where each font begins, and its number. */
  richText(length: number): { text: string; fonts: [start: number, font: number][] } {
    if (this.dialect.version < 8)
      return { text: this.dialect.decode(this.bytes(Math.min(length, this.left))), fonts: [] };
    if (length === 0 && this.left === 0) return { text: '', fonts: [] };
    const flags = this.u8();
    const fontCount = flags & STRING_FLAG.rich ? this.u16() : 0;
    const phoneticBytes = flags & STRING_FLAG.phonetic ? this.u32() : 0;
    const text = this.#characters(length, flags);
    const fonts = this.repeat(fontCount, (): [number, number] => [this.u16(), this.u16()]);
    this.skip(phoneticBytes);
    return { text, fonts };
  }

  #characters(length: number, firstFlags: number): string {
    let text = '';
    let flags = firstFlags;
    while (text.length < length && this.left > 0) {
      while ((this.#segmentEnds[this.#segment] as number) < this.offset) this.#segment++;
      if (this.#segmentEnds[this.#segment] === this.offset) {
        flags = this.u8();
        continue;
      }
      const width = flags & STRING_FLAG.wide ? 2 : 1;
      const bytes = Math.min(
        (length - text.length) * width,
        (this.#segmentEnds[this.#segment] as number) - this.offset,
      );
      text += this.bytes(bytes).toString(width === 2 ? 'utf16le' : 'latin1');
    }
    return text;
  }
}
