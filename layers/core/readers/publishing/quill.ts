// Quill, the text engine of Publisher and of Works 2000 and later: named chunks, of which one has all the text.
import { Cursor } from '../../bytes/cursor.js';
import { paragraphsOf } from '../../model/building.js';
import type { Block } from '../../model/document.js';
import { damaged } from '../../model/errors.js';

const FIRST_DIRECTORY = 24;
const ENTRY = { size: 24, name: 2, id: 6, offset: 16, length: 20 };
const NO_DIRECTORY = 0xffffffff;
const LIST_HEADER_BYTES = 12;
const KIND_PROPERTY = 0x2200;

export interface Story {
  /** As the program numbers them: the body, a header, a note, a frame. */
  kind: number | undefined;
  text: string;
}

function chunksOf(stream: Buffer): { name: string; data: Buffer }[] {
  const chunks: { name: string; data: Buffer }[] = [];
  const directories = new Set([FIRST_DIRECTORY]);
  for (const start of directories) {
    const cursor = new Cursor(stream, start + 2);
    const [count, next] = [cursor.u16(), cursor.u32()];
    for (const entry of cursor.repeat(count, () => cursor.bytes(ENTRY.size))) {
      const offset = entry.readUInt32LE(ENTRY.offset);
      chunks.push({
        name: entry.toString('latin1', ENTRY.name, ENTRY.id),
        data: stream.subarray(offset, offset + entry.readUInt32LE(ENTRY.length)),
      });
    }
    if (next !== NO_DIRECTORY && next < stream.length) directories.add(next);
  }
  return chunks;
}

export function quillStories(stream: Buffer): Story[] {
  const chunks = chunksOf(stream);
  const text = chunks.find(({ name }) => name === 'TEXT')?.data.toString('utf16le');
  if (text === undefined) throw damaged('The document has no chunk of text.');
  const list = chunks.find(({ name }) => name === 'STRS')?.data;
  const stories: Story[] = [];
  let start = 0;
  if (list) {
    const cursor = new Cursor(list, LIST_HEADER_BYTES);
    const lengths = cursor.repeat(list.readUInt32LE(), () => cursor.u32());
    cursor.skip(4);
    for (const length of lengths) {
      const properties = cursor.left >= 4 ? cursor.bytes(Math.min(cursor.u16() - 2, cursor.left)) : Buffer.alloc(0);
      const kind =
        properties.length >= 8 && properties.readUInt16LE(2) === KIND_PROPERTY ? properties.readUInt32LE(4) : undefined;
      stories.push({ kind, text: text.slice(start, start + length) });
      start += length;
    }
  }
  return [...stories, { kind: undefined, text: text.slice(start) }];
}

/** Control codes stand for fields and objects. */
export function storyBlocks(text: string): Block[] {
  return text
    .split(/[\r\f\x0e]/)
    .flatMap((line) => paragraphsOf(line.replaceAll('\x1e', '-').replace(/[\0-\x08\n\x0f-\x1f\ufffc]/g, '')));
}
