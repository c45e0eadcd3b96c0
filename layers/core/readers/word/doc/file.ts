// The streams of a DOC, and the File Information Block that says what lies where ([MS-DOC] 2.5).
import type { OleStorage } from '../../../bytes/compound-file.js';
import { Cursor } from '../../../bytes/cursor.js';
import { type BlockCipher, decryptStream, unlockRc4 } from '../../../bytes/encryption/office-rc4.js';
import { unlockXor, unmaskWord } from '../../../bytes/encryption/office-xor.js';

const HEADER = { version: 2, language: 6, flags: 0x0a, key: 0x0e, counts: 0x20 };
const FLAG = { fastSaved: 0x4, encrypted: 0x100, secondTable: 0x200, obfuscated: 0x8000 };
const OLDER = { lastVersion: 105, storyLengths: 0x34, places: 0x58, plainBytes: 52 };
const PLAIN_BYTES = 68;
const BLOCK_BYTES = 512;

/** The places in the header's list of structures. */
const STRUCTURES = {
  styles: 1,
  footnoteMarks: 2,
  footnoteTexts: 3,
  commentMarks: 4,
  commentTexts: 5,
  sections: 6,
  margins: 11,
  characterPages: 12,
  paragraphPages: 13,
  fonts: 15,
  bookmarkNames: 21,
  bookmarkStarts: 22,
  settings: 31,
  pieces: 33,
  commentAuthors: 36,
  bodyShapes: 40,
  marginShapes: 41,
  endnoteMarks: 46,
  endnoteTexts: 47,
  drawings: 50,
  reviewers: 51,
  bodyBoxes: 56,
  marginBoxes: 58,
  lists: 73,
  listInstances: 74,
  commentDates: 112,
};

export type Structure = keyof typeof STRUCTURES;

/** All the text is one sequence of characters, in this order. */
const STORIES = ['body', 'footnotes', 'margins', 'macros', 'comments', 'endnotes', 'bodyBoxes', 'marginBoxes'] as const;

export type StoryName = (typeof STORIES)[number];

export interface Range {
  start: number;
  end: number;
}

export class DocFile {
  readonly stories = {} as Record<StoryName, Range>;
  readonly #places: Buffer;

  private constructor(
    readonly main: Buffer,
    readonly table: Buffer,
    readonly data: Buffer,
    readonly cipher?: BlockCipher,
  ) {
    const cursor = new Cursor(main, HEADER.counts);
    const lengths = this.isOlder
      ? main.subarray(OLDER.storyLengths)
      : cursor
          .skip(cursor.u16() * 2)
          .bytes(cursor.u16() * 4)
          .subarray(12);
    this.#places = this.isOlder ? main.subarray(OLDER.places) : cursor.bytes(cursor.u16() * 8);
    STORIES.reduce((start, name, index) => {
      this.stories[name] = { start, end: start + Math.max(0, lengths.readInt32LE(index * 4)) };
      return this.stories[name].end;
    }, 0);
  }

  /** Throws DocumentError if it is locked and no password fits. */
  static async open(root: OleStorage, passwords: readonly string[]): Promise<DocFile> {
    const main = await root.requiredStream('WordDocument');
    const flags = main.readUInt16LE(HEADER.flags);
    const isOlder = isOlderVersion(main);
    const table = isOlder ? main : await root.requiredStream(flags & FLAG.secondTable ? '1Table' : '0Table');
    const data = (await root.stream('Data')) ?? Buffer.alloc(0);
    if (!(flags & FLAG.encrypted)) return new DocFile(main, table, data);

    const cipher = isOlder || flags & FLAG.obfuscated ? undefined : unlockRc4(table, passwords);
    const mask = cipher
      ? Buffer.alloc(0)
      : unlockXor(main.readUInt16LE(HEADER.key + 2), main.readUInt16LE(HEADER.key), passwords);
    const decrypted = (stream: Buffer) =>
      cipher ? decryptStream(cipher, stream, BLOCK_BYTES) : unmaskWord(mask, stream);
    const plain = decrypted(main);
    main.copy(plain, 0, 0, isOlder ? OLDER.plainBytes : PLAIN_BYTES);
    return new DocFile(plain, isOlder ? plain : decrypted(table), decrypted(data), cipher);
  }

  /** Word 6 or 95. */
  get isOlder(): boolean {
    return isOlderVersion(this.main);
  }

  get isFastSaved(): boolean {
    return (this.main.readUInt16LE(HEADER.flags) & FLAG.fastSaved) !== 0;
  }

  get language(): number {
    return this.main.readUInt16LE(HEADER.language);
  }

  /** Empty where the document has none. `toEnd` is for one whose stated length leaves some of it out. */
  structure(name: Structure, toEnd = false): Buffer {
    const at = STRUCTURES[name] * 8;
    if (at + 8 > this.#places.length) return Buffer.alloc(0);
    const [offset, length] = [this.#places.readUInt32LE(at), this.#places.readUInt32LE(at + 4)];
    return toEnd && length > 0 ? this.table.subarray(offset) : new Cursor(this.table, offset).bytes(length);
  }

  entries(name: Structure, dataBytes: number): Entry[] {
    return entriesOf(this.structure(name), dataBytes);
  }
}

function isOlderVersion(main: Buffer): boolean {
  return main.readUInt16LE(HEADER.version) <= OLDER.lastVersion;
}

export interface Entry extends Range {
  data: Buffer;
}

/** A PLC: positions, and then the data for each range between two of them. */
export function entriesOf(bytes: Buffer, dataBytes: number): Entry[] {
  const count = Math.max(0, Math.floor((bytes.length - 4) / (4 + dataBytes)));
  return Array.from({ length: count }, (_, index) => {
    const dataAt = (count + 1) * 4 + index * dataBytes;
    return {
      start: bytes.readUInt32LE(index * 4),
      end: bytes.readUInt32LE(index * 4 + 4),
      data: bytes.subarray(dataAt, dataAt + dataBytes),
    };
  });
}

/** An STTB, which holds Unicode where it says so. */
export function stringsOf(cursor: Cursor): string[] {
  if (cursor.left < 4) return [];
  const first = cursor.u16();
  const isWide = first === 0xffff;
  const [count, extraBytes] = [isWide ? cursor.u16() : first, cursor.u16()];
  return cursor.repeat(count, () => {
    const text = isWide ? cursor.utf16(cursor.u16()) : cursor.bytes(cursor.u8()).toString('latin1');
    cursor.skip(extraBytes);
    return text;
  });
}

/** The index of the first of some sorted ranges that ends after `position`. */
export function firstEndingAfter(ranges: Pick<Range, 'end'>[], position: number): number {
  let [low, high] = [0, ranges.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((ranges[middle] as Range).end > position) high = middle;
    else low = middle + 1;
  }
  return low;
}
