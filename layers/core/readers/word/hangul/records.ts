// The records of Hangul 5, as its published specification gives them.
import { createDecipheriv } from 'node:crypto';
import { Cursor } from '../../../bytes/cursor.js';

export interface HangulRecord {
  tag: number;
  data: Buffer;
  children: HangulRecord[];
}

const LONG_SIZE = 0xfff;

/** Each record names its level, and lies in the last one of a lower level. */
export function recordTree(stream: Buffer): { records: HangulRecord[]; isWhole: boolean } {
  const records: HangulRecord[] = [];
  const open: HangulRecord[] = [];
  for (const cursor = new Cursor(stream); cursor.left >= 4; ) {
    const header = cursor.u32();
    const size = header >>> 20 === LONG_SIZE && cursor.left >= 4 ? cursor.u32() : header >>> 20;
    if (size > cursor.left) return { records, isWhole: false };
    const record = { tag: header & 0x3ff, data: cursor.bytes(size), children: [] };
    open.length = Math.min(open.length, (header >> 10) & 0x3ff, 200);
    (open.at(-1)?.children ?? records).push(record);
    open.push(record);
  }
  return { records, isWhole: true };
}

const KEY_RECORD = { start: 4, end: 260 };

/**
 * A document "for distribution" opens for anyone, and only forbids editing. Its text is encrypted with a key that stands in
 * front of it, masked by the numbers of Microsoft's rand().
 */
export function withoutDistributionLock(stream: Buffer): Buffer {
  const block = Buffer.from(stream.subarray(KEY_RECORD.start, KEY_RECORD.end));
  const seed = block.readUInt32LE();
  let state = seed;
  const random = () => {
    state = (Math.imul(state, 214_013) + 2_531_011) | 0;
    return (state >> 16) & 0x7fff;
  };
  for (let at = 0; at < block.length; ) {
    const mask = random() & 0xff;
    for (const end = Math.min(block.length, at + (random() & 0xf) + 1); at < end; at++)
      block.writeUInt8(block.readUInt8(at) ^ mask, at);
  }
  const key = new Cursor(block, 4 + (seed & 0xf)).bytes(16);
  return createDecipheriv('aes-128-ecb', key, null).setAutoPadding(false).update(stream.subarray(KEY_RECORD.end));
}
