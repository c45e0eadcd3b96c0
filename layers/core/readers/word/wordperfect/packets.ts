// Since version 6, all but the body lies in numbered packets in front of it.
import { Cursor } from '../../../bytes/cursor.js';
import { localDate, type Metadata, splitKeywords, withoutBlanks } from '../../../model/metadata.js';
import { characterOf } from './characters.js';

const INDEX = { pointer: 14, entryBytes: 14, count: 2, type: 1, size: 6, offset: 10, hasChildren: 0x01 };
const PACKET = { text: 0x08, summary: 0x12 };
const SUMMARY = { description: 1, author: 5, created: 14, title: 17, keywords: 26, subject: 46, typist: 48 };

export class Packets {
  readonly #entries: Buffer[] = [];

  constructor(private readonly file: Buffer) {
    const start = Math.max(16, file.readUInt16LE(INDEX.pointer));
    const end = Math.min(file.readUInt32LE(4), file.length);
    const count = start + INDEX.entryBytes <= end ? file.readUInt16LE(start + INDEX.count) : 0;
    for (let at = start; this.#entries.length < count && at + INDEX.entryBytes <= end; at += INDEX.entryBytes) {
      this.#entries.push(file.subarray(at, at + INDEX.entryBytes));
    }
  }

  /** The codes of each text among these packets and their children. */
  textsOf(ids: number[]): Buffer[] {
    const texts: Buffer[] = [];
    const reached = new Set(ids);
    for (const id of reached) {
      const entry = id > 0 ? this.#entries[id] : undefined;
      if (!entry) continue;
      const cursor = new Cursor(this.#dataOf(entry));
      if (cursor.left === 0) continue;
      if (entry[INDEX.type] === PACKET.text) {
        const count = cursor.u16();
        const sizes = cursor.skip(4).repeat(count, () => cursor.u32());
        texts.push(cursor.bytes(sizes.reduce((sum, size) => sum + size, 0)));
      } else if (entry.readUInt8() & INDEX.hasChildren) {
        for (const child of cursor.repeat(cursor.u16(), () => cursor.u16())) reached.add(child);
      }
    }
    return texts;
  }

  metadata(): Metadata {
    const entry = this.#entries.slice(1).find((one) => one[INDEX.type] === PACKET.summary);
    const data = entry ? this.#dataOf(entry) : Buffer.alloc(0);
    const fields = new Map<number, Buffer>();
    for (let at = 0; at + 8 <= data.length && data.readUInt16LE(at) > 0; at += data.readUInt16LE(at)) {
      // A field's name comes before its value.
      const cursor = new Cursor(data.subarray(at, at + data.readUInt16LE(at)), 6);
      wideText(cursor);
      fields.set(data.readUInt16LE(at + 2), cursor.bytes(cursor.left));
    }
    const text = (tag: number) => wideText(new Cursor(fields.get(tag) ?? Buffer.alloc(0)));
    const [low = 0, high = 0, month = 0, day = 0, hour, minute, second] = fields.get(SUMMARY.created) ?? [];
    return withoutBlanks({
      title: text(SUMMARY.title),
      author: text(SUMMARY.author),
      subject: text(SUMMARY.subject),
      description: text(SUMMARY.description),
      keywords: splitKeywords(text(SUMMARY.keywords)),
      lastModifiedBy: text(SUMMARY.typist),
      created: localDate(low + 256 * high, month, day, hour, minute, second),
      custom: {},
    });
  }

  #dataOf(entry: Buffer): Buffer {
    const offset = entry.readUInt32LE(INDEX.offset);
    return this.file.subarray(offset, offset + entry.readUInt32LE(INDEX.size));
  }
}

function wideText(cursor: Cursor): string {
  let text = '';
  for (let code = 1; code !== 0 && cursor.left >= 2; ) {
    code = cursor.u16();
    if (code !== 0) text += characterOf(code >> 8, code & 0xff, 6);
  }
  return text;
}
