// An Outlook item, as MSG, TNEF and PST all hold it: sets of typed properties ([MS-OXCDATA] 2.11).

import type { OleStorage } from '../compound-file.js';
import { littleEndian } from '../little-endian.js';

// biome-ignore format: a table
export const TYPE = {
  int16: 0x02, int32: 0x03, float32: 0x04, float64: 0x05, currency: 0x06, floatingTime: 0x07, error: 0x0a, boolean: 0x0b,
  object: 0x0d, int64: 0x14, string8: 0x1e, string: 0x1f, time: 0x40, guid: 0x48, binary: 0x102,
};
export const MULTIPLE = 0x1000;

const FIXED_SIZES = new Map([
  [TYPE.boolean, 1],
  [TYPE.int16, 2],
  ...[TYPE.int32, TYPE.float32, TYPE.error].map((type) => [type, 4] as const),
  ...[TYPE.float64, TYPE.currency, TYPE.floatingTime, TYPE.int64, TYPE.time].map((type) => [type, 8] as const),
  [TYPE.guid, 16],
]);

/** Nothing for strings, binaries and lists. */
export function fixedSize(type: number): number | undefined {
  return FIXED_SIZES.get(type);
}

export function isListOfVariables(type: number): boolean {
  return Boolean(type & MULTIPLE) && !FIXED_SIZES.has(type & ~MULTIPLE);
}

export interface Property {
  type: number;
  /** As stored. Only a list of strings or binaries has more than one. */
  values: Buffer[];
}

/** A property's number, or a named property's `namedKey`. */
export type PropertyKey = number | string;

export type Properties = Map<PropertyKey, Property>;

export interface MapiMessage {
  properties: Properties;
  recipients: Properties[];
  attachments: MapiAttachment[];
}

export interface MapiAttachment {
  properties: Properties;
  /** A file, an attached item or an OLE object. Nothing for a mere link. Throws DocumentError if it is damaged. */
  load(): Promise<Buffer | MapiMessage | OleStorage | undefined>;
}

export function isMessage(data: object): data is MapiMessage {
  return 'recipients' in data;
}

export function int32Property(value: number): Property {
  return { type: TYPE.int32, values: [littleEndian(4, value)] };
}

export function integerOf(properties: Properties, key: PropertyKey): number | undefined {
  const { type = 0, values: [bytes] = [] } = properties.get(key) ?? {};
  const size = [TYPE.boolean, TYPE.int16, TYPE.int32].includes(type) ? fixedSize(type) : undefined;
  return bytes && size && bytes.length >= size ? bytes.readIntLE(0, size) : undefined;
}

const MILLISECONDS_FROM_1601_TO_1970 = 11_644_473_600_000;
const TICKS_IN_A_MILLISECOND = 10_000n;
/** Outlook writes the year 4501 for "none". */
const LATEST_TIME = Date.UTC(4500, 0);

export function timeOf(properties: Properties, key: PropertyKey): Date | undefined {
  const { type, values: [bytes] = [] } = properties.get(key) ?? {};
  const ticks = type === TYPE.time && bytes && bytes.length >= 8 ? bytes.readBigUInt64LE() : 0n;
  const time = Number(ticks / TICKS_IN_A_MILLISECOND) - MILLISECONDS_FROM_1601_TO_1970;
  return ticks > 0n && time < LATEST_TIME ? new Date(time) : undefined;
}

export function timeProperty(milliseconds: number): Property {
  const bytes = Buffer.alloc(8);
  bytes.writeBigInt64LE(BigInt(milliseconds + MILLISECONDS_FROM_1601_TO_1970) * TICKS_IN_A_MILLISECOND);
  return { type: TYPE.time, values: [bytes] };
}
