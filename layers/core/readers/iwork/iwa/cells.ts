// A cell's bytes. Flags say which fields it has, and the larger values stand in lists beside the table.
import { Cursor } from '../../../bytes/cursor.js';

export interface StoredCell {
  type: number;
  number?: number;
  seconds?: number;
  /** Keys in the table's lists. */
  text?: number;
  richText?: number;
  format?: number;
}

export const CELL = { number: 2, text: 3, date: 5, boolean: 6, duration: 7, error: 8, richText: 9, currency: 10 };
const FIRST_WITH_DECIMALS = 5;

type Field = [flag: number, name: keyof StoredCell | undefined, read: (cursor: Cursor) => number];

const double = (cursor: Cursor) => cursor.f64();
const key = (cursor: Cursor) => cursor.u32();
const unread = (...flags: number[]) => flags.map((flag): Field => [flag, undefined, key]);

/** IEEE 754's decimal128, with its significand in binary. */
function decimal(cursor: Cursor): number {
  const bytes = cursor.bytes(16);
  const high = bytes.readUInt16LE(14);
  const significand = (BigInt(bytes.readUIntLE(8, 6) + (high & 1) * 2 ** 48) << 64n) | bytes.readBigUInt64LE();
  return Number(`${high & 0x8000 ? '-' : ''}${significand}e${((high & 0x7fff) >> 1) - 6176}`);
}

/** In the order in which they are stored. */
const FIELDS: Field[] = [
  [0x1, 'number', decimal],
  [0x2, 'number', double],
  [0x4, 'seconds', double],
  [0x8, 'text', key],
  [0x10, 'richText', key],
  ...unread(0x20, 0x40, 0x80, 0x100, 0x200, 0x400, 0x800, 0x1000),
];

/** A cell keeps a format for each type that it has had. */
const FORMAT_FLAGS = [
  [0x2000, CELL.number],
  [0x4000, CELL.currency],
  [0x8000, CELL.date],
] as const;

const OLDER_FIELDS: Field[] = [
  ...unread(0x2, 0x80, 0x400, 0x800),
  [0x4, 'format', key],
  ...unread(0x8, 0x100),
  [0x200, 'richText', key],
  ...unread(0x1000, 0x2000),
  [0x10, 'text', key],
  [0x20, 'number', double],
  [0x40, 'seconds', double],
];

export function parseCell(bytes: Buffer): StoredCell {
  const version = bytes.readUInt8();
  const isOlder = version < FIRST_WITH_DECIMALS;
  const cell: StoredCell = { type: bytes.readUInt8(version < 4 ? 2 : 1) };
  const flags = version > 1 ? bytes.readUInt32LE(isOlder ? 4 : 8) : bytes.readUInt16LE(4) & 0x13fe;
  const cursor = new Cursor(bytes, version > 1 ? 12 : 8);
  for (const [flag, name, read] of isOlder ? OLDER_FIELDS : FIELDS) {
    if (!(flags & flag)) continue;
    const value = read(cursor);
    if (name) cell[name] = value;
  }
  for (const [flag, type] of isOlder ? [] : FORMAT_FLAGS) {
    const format = flags & flag ? cursor.u32() : undefined;
    if (format !== undefined && type === cell.type) cell.format = format;
  }
  return cell;
}
