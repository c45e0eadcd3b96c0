// dBASE III to 7, FoxPro and Clipper tables.
import { encodingOfCodePage } from '../../bytes/code-pages.js';
import { legacyText } from '../../bytes/legacy-text.js';
import type { Source } from '../../bytes/source.js';
import { SourceReader } from '../../bytes/source-reader.js';
import type { Document } from '../../model/document.js';
import { damaged } from '../../model/errors.js';
import { localDate, withoutBlanks } from '../../model/metadata.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { recordSections } from './record-table.js';
import { shownDate, withoutPadding } from './stored-values.js';

const HEADER = { size: 32, records: 4, length: 8, recordLength: 10, language: 29 };
const FIELD = { first: 32, size: 32, nameBytes: 11, type: 11, length: 16 };
const FIELD_OF_LEVEL_7 = { first: 68, size: 48, nameBytes: 32, type: 32, length: 33 };
const END_OF_FIELDS = 0x0d;
const DELETED = 0x2a;
const SAMPLE_BYTES = 1 << 22;
const JULIAN_DAY_OF_1970 = 2_440_588;
const MILLISECONDS_IN_A_DAY = 86_400_000;

/** By language driver. 0x57 means the Windows code page of whoever opens the file, and so says nothing. */
const CODE_PAGES = new Map(
  Object.entries({
    437: [0x01, 0x09, 0x0b, 0x0d, 0x0f, 0x11, 0x15, 0x18, 0x19, 0x1b],
    850: [0x02, 0x0a, 0x0e, 0x10, 0x12, 0x14, 0x16, 0x1a, 0x1d, 0x25, 0x37],
    852: [0x1f, 0x22, 0x23, 0x40, 0x64],
    865: [0x08, 0x17, 0x66],
    866: [0x26, 0x65],
    874: [0x50, 0x7c],
    932: [0x13, 0x7b],
    936: [0x4d, 0x7a],
    949: [0x4e, 0x79],
    950: [0x4f, 0x78],
    1250: [0xc8],
    1251: [0xc9],
    1252: [0x03, 0x58, 0x59],
    1253: [0xcb],
    1254: [0xca],
    1255: [0x7d],
    1256: [0x7e],
  }).flatMap(([codePage, drivers]) => drivers.map((driver) => [driver, Number(codePage)] as const)),
);

interface Field {
  name: Buffer;
  type: string;
  start: number;
  end: number;
}

export async function read(source: Source, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  const header = await source.read(0, (await source.read(0, HEADER.size)).readUInt16LE(HEADER.length));
  const isLevel7 = (header.readUInt8() & 7) === 4;
  const recordLength = header.readUInt16LE(HEADER.recordLength);
  // FoxPro keeps flags of its own in a field of type 0.
  const fields = fieldsOf(header, isLevel7 ? FIELD_OF_LEVEL_7 : FIELD).filter(({ type }) => type !== '0');
  if (fields.length === 0 || fields.some(({ end }) => end > recordLength))
    throw damaged("The table's fields do not fit its records.");

  const sample = await source.read(header.length, SAMPLE_BYTES);
  const texts = fields.map(({ name }) => name);
  for (let at = 0; at < sample.length; at += recordLength) {
    for (const { type, start, end } of fields) if (type === 'C') texts.push(sample.subarray(at + start, at + end));
  }
  const codePage = CODE_PAGES.get(header.readUInt8(HEADER.language));
  const { encoding, decode } = await legacyText(
    texts,
    { chosen: settings.encoding, declared: codePage ? encodingOfCodePage(codePage) : undefined },
    warnings,
  );

  const shown = (record: Buffer, { type, start, end }: Field): string => {
    const bytes = record.subarray(start, end);
    const binary = binaryValue(type, bytes, isLevel7);
    if (binary !== undefined) return binary;
    if (!'MGPBW'.includes(type)) return textValue(type, withoutPadding(decode(bytes)));
    if (/[^ 0\0]/.test(bytes.toString('latin1'))) {
      warnings.add(
        'skipped-content',
        'A memo is kept in a file beside the table (.dbt or .fpt), and is not in the text.',
      );
    }
    return '';
  };
  async function* rows(): AsyncGenerator<string[]> {
    const reader = new SourceReader(source, 'table', header.length);
    for (let left = header.readUInt32LE(HEADER.records); left > 0; left--) {
      const record = await reader.bytes(recordLength);
      if (record[0] !== DELETED) yield fields.map((field) => shown(record, field));
    }
  }
  const [, year = 0, month = 0, day = 0] = header;
  const modified = localDate(year + (year < 70 ? 2000 : 1900), month, day)?.slice(0, 10);
  return {
    metadata: withoutBlanks({ modified, encoding, custom: {} }),
    warnings,
    sections: recordSections({ columns: fields.map(({ name }) => decode(name)), rows: rows() }, warnings),
  };
}

function fieldsOf(header: Buffer, layout: typeof FIELD): Field[] {
  const fields: Field[] = [];
  for (let at = layout.first; at + layout.size <= header.length && header[at] !== END_OF_FIELDS; at += layout.size) {
    const name = header.subarray(at, at + layout.nameBytes);
    const type = String.fromCharCode(header.readUInt8(at + layout.type));
    const start = fields.at(-1)?.end ?? 1;
    // Clipper takes the count of decimals for the high byte of a text's length.
    const length = type === 'C' ? header.readUInt16LE(at + layout.length) : header.readUInt8(at + layout.length);
    fields.push({
      name: name.includes(0) ? name.subarray(0, name.indexOf(0)) : name,
      type,
      start,
      end: start + length,
    });
  }
  return fields;
}

function textValue(type: string, text: string): string {
  if (type === 'D') return text.replace(/^0+$/, '').replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
  if (type === 'L') return /[ty]/i.test(text) ? 'true' : /[fn]/i.test(text) ? 'false' : '';
  return type === 'N' || type === 'F' ? text.trim() : text.replace(/\r\n?/g, '\n');
}

/** Level 7 stores numbers so that they sort as bytes: big-endian, with the sign inverted. */
function binaryValue(type: string, bytes: Buffer, isLevel7: boolean): string | undefined {
  if ('I+'.includes(type) && bytes.length === 4)
    return String(isLevel7 ? bytes.readInt32BE() ^ -0x80000000 : bytes.readInt32LE());
  if (bytes.length !== 8) return undefined;
  if (type === 'B') return String(bytes.readDoubleLE());
  if (type === 'Y') return String(Number(bytes.readBigInt64LE()) / 10_000);
  if (!'OT@'.includes(type)) return undefined;
  if (/^[ \0]+$/.test(bytes.toString('latin1'))) return '';
  if (type === 'O')
    return String(
      bytes.readUInt8() & 0x80 ? -bytes.readDoubleBE() : Buffer.from(bytes.map((byte) => ~byte)).readDoubleBE(),
    );
  if (type === '@' && isLevel7)
    return shownDate(new Date(Math.abs(bytes.readDoubleBE()) - 719_163 * MILLISECONDS_IN_A_DAY));
  return shownDate(new Date((bytes.readInt32LE() - JULIAN_DAY_OF_1970) * MILLISECONDS_IN_A_DAY + bytes.readInt32LE(4)));
}
