// Named properties, whose numbers each file deals out for itself. MSG and PST keep the same three tables of them.

import { crc32 } from 'node:zlib';
import { littleEndian } from '../little-endian.js';
import type { PropertyKey } from './message.js';

export const FIRST_NAMED = 0x8000;
export const NAME_TABLES = { sets: 0x0002, entries: 0x0003, strings: 0x0004 };

/** Most of Outlook's own GUIDs differ only in their first field. */
export function propertySet(firstField: number): string {
  return `${littleEndian(4, firstField).toString('hex')}00000000c000000000000046`;
}

export const PUBLIC_STRINGS = propertySet(0x20329);
/** These have the places 1 and 2 in every file. */
const IMPLIED_SETS = ['', propertySet(0x20328), PUBLIC_STRINGS];
const ENTRY_BYTES = 8;
const GUID_BYTES = 16;
const BUCKETS = { first: 0x1000, count: 0x1f };

/** `set` is the GUID's bytes in hexadecimal. */
export function namedKey(set: string, name: number | string): string {
  return `${set}${typeof name === 'number' ? '#' : '='}${name}`;
}

/** Gives the key for a property's number in that file. Nothing for a named one that the tables lack. */
export type KeyOf = (number: number) => PropertyKey | undefined;

export function readNames(tables: Partial<Record<keyof typeof NAME_TABLES, Buffer>>): KeyOf {
  const { sets, entries = Buffer.alloc(0), strings = Buffer.alloc(0) } = tables;
  const keys = new Map<number, string>();
  for (let at = 0; at + ENTRY_BYTES <= entries.length; at += ENTRY_BYTES) {
    const [id, setAndKind] = [entries.readUInt32LE(at), entries.readUInt16LE(at + 4)];
    const setAt = ((setAndKind >> 1) - IMPLIED_SETS.length) * GUID_BYTES;
    const set = IMPLIED_SETS[setAndKind >> 1] ?? sets?.toString('hex', setAt, setAt + GUID_BYTES);
    const isString = setAndKind & 1;
    if (set?.length !== 2 * GUID_BYTES || (isString && id + 4 > strings.length)) continue;
    const name = isString ? strings.toString('utf16le', id + 4, id + 4 + Math.min(strings.readUInt32LE(id), 1024)) : id;
    keys.set(FIRST_NAMED + entries.readUInt16LE(at + 6), namedKey(set, name));
  }
  return (number) => (number < FIRST_NAMED ? number : keys.get(number));
}

/** The tables for `keys`, which are numbered in their order, and the index that Outlook searches ([MS-OXMSG] 2.2.3). */
export function nameTables(keys: string[]): Map<number, Buffer> {
  const sets = [...IMPLIED_SETS];
  const tables = new Map<number, Buffer[]>(Object.values(NAME_TABLES).map((number) => [number, []]));
  const add = (table: number, bytes: Buffer) => tables.get(table)?.push(bytes) ?? tables.set(table, [bytes]);
  let stringsLength = 0;
  for (const [index, key] of keys.entries()) {
    const [set, name] = [key.slice(0, 2 * GUID_BYTES), key.slice(2 * GUID_BYTES + 1)];
    if (!sets.includes(set)) {
      sets.push(set);
      add(NAME_TABLES.sets, Buffer.from(set, 'hex'));
    }
    const text = key[2 * GUID_BYTES] === '=' ? Buffer.from(name, 'utf16le') : undefined;
    const setAndKind = (sets.indexOf(set) << 1) | (text ? 1 : 0);
    const place = setAndKind + index * 0x10000;
    // This CRC-32 is not inverted before or after.
    const hash = text ? ~crc32(text, 0xffffffff) : Number(name);
    add(NAME_TABLES.entries, littleEndian(4, text ? stringsLength : hash, place));
    add(BUCKETS.first + (((hash ^ setAndKind) >>> 0) % BUCKETS.count), littleEndian(4, hash, place));
    if (!text) continue;
    const stored = Buffer.concat([littleEndian(4, text.length), text, Buffer.alloc(text.length % 4)]);
    add(NAME_TABLES.strings, stored);
    stringsLength += stored.length;
  }
  return new Map([...tables].map(([number, parts]) => [number, Buffer.concat(parts)]));
}
