// A DOC's characters, and the formatting that is stored for the places in the file where they lie ([MS-DOC] 2.4).
import { decodeCodePage, WESTERN } from '../../../bytes/code-pages.js';
import { Cursor } from '../../../bytes/cursor.js';
import { damaged } from '../../../model/errors.js';
import type { Warnings } from '../../../model/warnings.js';
import { type DocFile, type Entry, entriesOf, firstEndingAfter, type Range } from './file.js';
import { CHARACTER, type Modifier, modifiersOf, PARAGRAPH, Properties } from './properties.js';

export interface Piece extends Range {
  offset: number;
  /** Bytes for each character. */
  width: number;
  /** What a fast save has changed since. */
  changes: Modifier[];
}

/** Where the header gives the text's place, for a file that has no table of pieces. */
const ONE_PIECE = { start: 0x18, end: 0x1c };
const CHANGES_BLOCK = 1;
const PIECE_BYTES = 8;
const NARROW = 0x40000000;
const PAGE_BYTES = 512;

/** The modifiers that a piece can hold in itself, by their short numbers. */
const SHORT_CODES = new Map([
  [0x05, PARAGRAPH.align],
  [0x0c, PARAGRAPH.listLevel],
  [0x18, PARAGRAPH.inTable],
  [0x19, PARAGRAPH.endsRow],
  [0x41, CHARACTER.deleted],
  [0x42, CHARACTER.inserted],
  [0x55, CHARACTER.bold],
  [0x56, CHARACTER.italic],
  [0x57, CHARACTER.strike],
  [0x5c, CHARACTER.hidden],
  [0x5e, CHARACTER.underline],
  [0x75, CHARACTER.isSpecial],
]);

export function piecesOf(file: DocFile): Piece[] {
  const cursor = new Cursor(file.isOlder && !file.isFastSaved ? Buffer.alloc(0) : file.structure('pieces'));
  if (cursor.left === 0) {
    const [offset, end] = [file.main.readUInt32LE(ONE_PIECE.start), file.main.readUInt32LE(ONE_PIECE.end)];
    const width = !file.isOlder && end - offset >= 2 * file.stories.marginBoxes.end ? 2 : 1;
    return [{ start: 0, end: Math.floor((end - offset) / width), offset, width, changes: [] }];
  }
  const blocks: Buffer[] = [];
  while (cursor.u8() === CHANGES_BLOCK) blocks.push(cursor.bytes(cursor.u16()));
  return entriesOf(cursor.bytes(Math.min(cursor.u32(), cursor.left)), PIECE_BYTES).map(({ start, end, data }) => {
    const [place, change] = [data.readUInt32LE(2), data.readUInt16LE(6)];
    const short = SHORT_CODES.get((change & 0xff) >> 1);
    const own: Modifier[] = short ? [[short, Buffer.from([change >> 8])]] : [];
    const changes = change & 1 ? modifiersOf(blocks[change >> 1] ?? Buffer.alloc(0)) : own;
    if (file.isOlder) return { start, end, offset: place, width: 1, changes: [] };
    return {
      start,
      end,
      changes,
      ...(place & NARROW ? { offset: (place - NARROW) >>> 1, width: 1 } : { offset: place, width: 2 }),
    };
  });
}

type Pages = 'characterPages' | 'paragraphPages';

/** Ranges of the file, in order, each with its list of modifiers. */
export function formattingOf(file: DocFile, kind: Pages, warnings: Warnings): Entry[] {
  const pages = warnings.sparing('The formatting', () => file.entries(kind, file.isOlder ? 2 : 4)) ?? [];
  return pages.flatMap(
    ({ data }) =>
      warnings.sparing('Some formatting', () => pageEntries(file, data.readUIntLE(0, data.length) & 0x3fffff, kind)) ??
      [],
  );
}

/** The ranges of a page of formatting, each with the bytes that follow its length. */
function pageEntries({ main, isOlder }: DocFile, page: number, kind: Pages): Entry[] {
  const bytes = new Cursor(main, page * PAGE_BYTES).bytes(PAGE_BYTES);
  const pointerBytes = kind === 'characterPages' ? 1 : isOlder ? 7 : 13;
  const table = bytes.subarray(0, 4 + bytes.readUInt8(PAGE_BYTES - 1) * (4 + pointerBytes));
  return entriesOf(table, pointerBytes).map(({ start, end, data }) => {
    const cursor = new Cursor(bytes, data.readUInt8() * 2);
    const stated = cursor.offset === 0 ? -1 : cursor.u8();
    const length = stated < 0 || kind === 'characterPages' ? stated : stated === 0 ? cursor.u8() * 2 : stated * 2 - 1;
    return { start, end, data: bytes.subarray(cursor.offset, cursor.offset + Math.max(0, length)) };
  });
}

export class DocText {
  /** An index into it is what the format calls a character position. */
  readonly characters: string;
  readonly #pieces: Piece[];
  readonly #characterRuns: Entry[];
  readonly #paragraphs: Entry[];

  constructor(
    private readonly file: DocFile,
    warnings: Warnings,
  ) {
    this.#pieces = piecesOf(file);
    let characters = '';
    for (const { start, end, offset, width } of this.#pieces) {
      const bytes = file.main.subarray(offset, offset + Math.max(0, end - start) * width);
      if (start === characters.length)
        characters += width === 2 ? bytes.toString('utf16le') : decodeCodePage(bytes, WESTERN);
      if (characters.length === end) continue;
      if (characters === '') throw damaged('The text is not where the document says.');
      warnings.add('damaged-part', 'The end of the text is missing from the file.');
      break;
    }
    this.characters = characters;
    this.#characterRuns = formattingOf(file, 'characterPages', warnings);
    this.#paragraphs = formattingOf(file, 'paragraphPages', warnings);
  }

  /** The properties at a position, and where they end. */
  runAt(position: number): { properties: Properties; end: number } {
    const { piece, offset, entry } = this.#locate(position, this.#characterRuns);
    const covers = entry && entry.start <= offset;
    const bytesLeft = entry ? (covers ? entry.end : entry.start) - offset : Number.POSITIVE_INFINITY;
    return {
      properties: new Properties([...(covers ? modifiersOf(entry.data) : []), ...piece.changes]),
      end: Math.min(piece.end, position + Math.ceil(bytesLeft / piece.width)),
    };
  }

  /** Of the paragraph whose mark is at a position. */
  paragraphAt(position: number): Properties {
    const { piece, offset, entry } = this.#locate(position, this.#paragraphs);
    if (!entry || entry.start > offset || entry.data.length < 2) return new Properties(piece.changes);
    const style: Modifier = [PARAGRAPH.style, entry.data.subarray(0, 2)];
    return new Properties([style, ...modifiersOf(entry.data.subarray(2), this.file.data), ...piece.changes]);
  }

  #locate(position: number, entries: Entry[]): { piece: Piece; offset: number; entry: Entry | undefined } {
    const piece = this.#pieces[firstEndingAfter(this.#pieces, position)];
    if (!piece) throw damaged('The table of text pieces is out of order.');
    const offset = piece.offset + (position - piece.start) * piece.width;
    return { piece, offset, entry: entries[firstEndingAfter(entries, offset)] };
  }
}
