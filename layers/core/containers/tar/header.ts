// A tar header, in the forms of Unix V7, POSIX and GNU.
import { damaged } from '../../model/errors.js';

export const BLOCK_BYTES = 512;

type Field = readonly [offset: number, length: number];

const NAME: Field = [0, 100];
const SIZE: Field = [124, 12];
const MODIFIED: Field = [136, 12];
const TYPE_AT = 156;
const LINK: Field = [157, 100];
const MAGIC: Field = [257, 6];
const PREFIX: Field = [345, 155];
const IS_BINARY_NUMBER = 0x80;

export interface Header {
  type: string;
  name: Buffer;
  target: Buffer;
  size: number;
  seconds: number;
}

export function parseHeader(block: Buffer): Header {
  // GNU's magic ends in a space, and it keeps other things where POSIX has the prefix.
  const prefix = textField(block, MAGIC).toString() === 'ustar' ? textField(block, PREFIX) : undefined;
  const name = textField(block, NAME);
  return {
    type: String.fromCharCode(block[TYPE_AT] ?? 0),
    name: prefix?.length ? Buffer.concat([prefix, Buffer.from('/'), name]) : name,
    target: textField(block, LINK),
    size: numberField(block, SIZE),
    seconds: numberField(block, MODIFIED),
  };
}

export function textField(bytes: Buffer, [offset, length]: Field = [0, bytes.length]): Buffer {
  const field = bytes.subarray(offset, offset + length);
  return field.includes(0) ? field.subarray(0, field.indexOf(0)) : field;
}

/** In octal, or in binary where that would not fit. */
export function numberField(block: Buffer, [offset, length]: Field): number {
  const field = block.subarray(offset, offset + length);
  const [first = 0] = field;
  if (!(first & IS_BINARY_NUMBER)) return Number.parseInt(field.toString('latin1'), 8) || 0;
  const isNegative = first === 0xff;
  const magnitude = field.subarray(1).reduce((value, byte) => value * 256 + (isNegative ? 255 - byte : byte), 0);
  return isNegative ? -magnitude - 1 : magnitude;
}

/** Each is "<its own length> <key>=<value>\n". A key may be repeated. */
export function parsePaxRecords(bytes: Buffer): [key: string, value: Buffer][] {
  const records: [string, Buffer][] = [];
  for (let at = 0; at < bytes.length && bytes[at] !== 0; ) {
    const [opening = '', length = '', key = ''] = /^(\d+) ([^=]+)=/.exec(bytes.toString('latin1', at, at + 1024)) ?? [];
    if (Number(length) <= opening.length) throw damaged('An extended header of the tar archive is damaged.');
    records.push([key, bytes.subarray(at + opening.length, at + Number(length) - 1)]);
    at += Number(length);
  }
  return records;
}

export function inWholeBlocks(bytes: number): number {
  return Math.ceil(bytes / BLOCK_BYTES) * BLOCK_BYTES;
}
