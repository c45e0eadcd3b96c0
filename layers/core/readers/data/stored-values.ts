// How the values of a database are shown. Files among them become members.
import { isUtf8 } from 'node:buffer';
import { isCompoundFile } from '../../bytes/compound-file.js';
import { asBuffer } from '../../bytes/source.js';
import { NOT_IN_TEXT } from '../../bytes/wide-encodings.js';
import { knownFormat } from '../../identify/formats.js';
import { formatByMagic } from '../../identify/identify.js';
import { type Member, nameFromTitle } from '../../model/member.js';
import type { Warnings } from '../../model/warnings.js';

/** Keys and hashes are shown as they are. */
const LONGEST_SHOWN_BYTES = 32;

/** With no zone, since databases store none. */
export function shownDate(date: Date): string {
  return Number.isNaN(date.getTime())
    ? ''
    : date
        .toISOString()
        .replace(/(T00:00:00)?\.000Z$|Z$/, '')
        .replace('T', ' ');
}

/** Of a field of fixed width. */
export const withoutPadding = (text: string) => text.replace(/(?<![ \0])[ \0]+$/, '');

export class StoredValues {
  readonly members: Member[] = [];

  constructor(private readonly warnings: Warnings) {}

  /** `place` is where the value stands, and names a file that has no name. */
  shown(value: unknown, place: string): string {
    if (value === null || value === undefined) return '';
    if (value instanceof Date) return shownDate(value);
    if (value instanceof Uint8Array) return this.#bytes(asBuffer(value), place);
    if (typeof value !== 'object') return String(value).replace(/\r\n?/g, '\n').replaceAll('\0', '');
    if (Array.isArray(value)) return value.map((inner) => this.shown(inner, place)).join(', ');
    return Object.entries(value)
      .map(([key, inner]) => `${key}: ${this.shown(inner, place)}`)
      .join('; ');
  }

  /** Returns what stands in the file's place. */
  addFile(name: string, bytes: Buffer): string {
    this.members.push({ name, size: bytes.length, content: () => [bytes] });
    return `[${name}]`;
  }

  #bytes(bytes: Buffer, place: string): string {
    if (isUtf8(bytes) && bytes.toString('latin1').search(NOT_IN_TEXT) < 0) return this.shown(bytes.toString(), place);
    if (bytes.length <= LONGEST_SHOWN_BYTES) return bytes.toString('hex');
    const format = formatByMagic(bytes);
    if (format || isCompoundFile(bytes) || bytes.toString('latin1', 0, 4) === 'PK\x03\x04') {
      const extension = format && knownFormat(format).extensions[0];
      return this.addFile(
        `${nameFromTitle(place, 'value')}-${this.members.length + 1}${extension ? `.${extension}` : ''}`,
        bytes,
      );
    }
    this.warnings.add('skipped-content', 'A binary value is in no known format, so only its size is given.');
    return `[${bytes.length} bytes]`;
  }
}
