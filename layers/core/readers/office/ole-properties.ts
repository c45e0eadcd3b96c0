// The summary streams of DOC, XLS and PPT ([MS-OLEPS], [MS-OSHARED] 2.3.3).
import { decodeCodePage, UTF_16, WESTERN } from '../../bytes/code-pages.js';
import type { OleStorage } from '../../bytes/compound-file.js';
import { beforeZero, Cursor } from '../../bytes/cursor.js';
import { type BlockCipher, decryptSummary } from '../../bytes/encryption/office-rc4.js';
import {
  type CustomProperty,
  customMetadata,
  isoDate,
  type Metadata,
  splitKeywords,
  withoutBlanks,
} from '../../model/metadata.js';
import type { Warnings } from '../../model/warnings.js';

const SUMMARY = '\x05SummaryInformation';
const DOCUMENT_SUMMARY = '\x05DocumentSummaryInformation';
const HANGUL_PREFIX = '\x05Hwp';
const USER_DEFINED_FORMAT = '05d5cdd59c2e1b10939708002b2cf9ae';
const DICTIONARY = 0;
const CODE_PAGE = 1;
const SECONDS_FROM_1601_TO_1970 = 11_644_473_600;
const DAYS_FROM_1899_TO_1970 = 25_569;
const SECONDS_IN_A_DAY = 86_400;

/** A date's value is its seconds since 1601, which is also how the editing time is stored. */
type Value = Omit<CustomProperty, 'name'>;

interface PropertySet {
  format: string;
  values: Map<number, Value>;
  names: Map<number, string>;
  codePage?: number | undefined;
}

/** `cipher` is for a file whose properties may be encrypted with the rest. */
export async function oleProperties(root: OleStorage, warnings: Warnings, cipher?: BlockCipher): Promise<Metadata> {
  const encrypted = (await root.stream('encryption')) ?? (await root.stream('EncryptedSummary'));
  const decrypted =
    cipher && encrypted && warnings.sparing('The encrypted properties', () => decryptSummary(cipher, encrypted));
  const setsOf = async (name: string) => {
    const stream =
      decrypted?.get(name) ?? (await root.stream(name)) ?? (await root.stream(name.replace('\x05', HANGUL_PREFIX)));
    return (stream?.length && warnings.sparing(`The stream ${name.slice(1)}`, () => propertySets(stream))) || [];
  };
  const [summary] = await setsOf(SUMMARY);
  const later = await setsOf(DOCUMENT_SUMMARY);
  const own = later.find(({ format }) => format === USER_DEFINED_FORMAT);
  const properties = [...(own?.names ?? [])].flatMap(([id, name]): CustomProperty[] => {
    const stored = own?.values.get(id);
    const value = stored?.type === 'date' ? dateOf(Number(stored.value)) : stored?.value;
    // Office keeps its own notes among the user's properties.
    return stored && value !== undefined && !name.startsWith('_PID_') ? [{ name, type: stored.type, value }] : [];
  });
  return {
    ...standardProperties(
      summary,
      later.find((set) => set !== own),
    ),
    ...customMetadata(properties),
  };
}

function dateOf(seconds: number | undefined): string | undefined {
  // "Never" is zero, give or take a time zone.
  const isSet = seconds !== undefined && seconds > SECONDS_IN_A_DAY && seconds < SECONDS_FROM_1601_TO_1970 * 20;
  return isSet ? isoDate(new Date((seconds - SECONDS_FROM_1601_TO_1970) * 1000)) : undefined;
}

function fieldsOf(set: PropertySet | undefined) {
  const typed =
    <Type>(type: string) =>
    (id: number) => {
      const value = set?.values.get(id)?.value;
      return typeof value === type ? (value as Type) : undefined;
    };
  return {
    text: (id: number) => typed<string>('string')(id)?.trim(),
    number: typed<number>('number'),
    flag: typed<boolean>('boolean'),
  };
}

function standardProperties(
  summary: PropertySet | undefined,
  further: PropertySet | undefined,
): Omit<Metadata, 'custom'> {
  const [first, second] = [fieldsOf(summary), fieldsOf(further)];
  const version = second.number(23);
  return withoutBlanks({
    title: first.text(2),
    subject: first.text(3),
    author: first.text(4),
    keywords: splitKeywords(first.text(5)),
    description: first.text(6),
    template: first.text(7),
    lastModifiedBy: first.text(8),
    revision: first.text(9),
    editingSeconds: first.number(10),
    printed: dateOf(first.number(11)),
    created: dateOf(first.number(12)),
    modified: dateOf(first.number(13)),
    pageCount: first.number(14),
    wordCount: first.number(15),
    characterCount: first.number(16),
    application: first.text(18),
    security: first.number(19),
    codePage: summary?.codePage,
    category: second.text(2),
    presentationFormat: second.text(3),
    byteCount: second.number(4),
    lineCount: second.number(5),
    paragraphCount: second.number(6),
    slideCount: second.number(7),
    noteCount: second.number(8),
    hiddenSlideCount: second.number(9),
    clipCount: second.number(10),
    scaleCrop: second.flag(11),
    manager: second.text(14),
    company: second.text(15),
    linksUpToDate: second.flag(16),
    characterCountWithSpaces: second.number(17),
    shared: second.flag(19),
    applicationVersion: version ? `${version >>> 16}.${String(version & 0xffff).padStart(4, '0')}` : undefined,
    contentType: second.text(26),
    status: second.text(27),
    language: second.text(28),
    version: second.text(29),
  });
}

function propertySets(stream: Buffer): PropertySet[] {
  const header = new Cursor(stream, 24);
  return header.repeat(Math.min(header.u32(), 2), () => {
    const format = header.bytes(16).toString('hex');
    const start = header.u32();
    // Word for the Mac gives an offset up to three bytes short, before padding that no size can begin with.
    const shift = [0, 1, 2, 3].find((bytes) => stream.readUInt32LE(start + bytes) <= stream.length - start) ?? 0;
    return propertySet(format, stream.subarray(start + shift));
  });
}

function propertySet(format: string, bytes: Buffer): PropertySet {
  const index = new Cursor(bytes, 4);
  const offsets = new Map(index.repeat(index.u32(), () => [index.u32(), index.u32()]));
  const codePageAt = offsets.get(CODE_PAGE);
  const codePage = codePageAt === undefined ? undefined : bytes.readUInt16LE(codePageAt + 4);
  const set: PropertySet = { format, codePage, values: new Map(), names: new Map() };
  for (const [id, offset] of offsets) {
    const cursor = new Cursor(bytes, offset);
    if (id === DICTIONARY && format === USER_DEFINED_FORMAT) set.names = dictionary(cursor, codePage ?? WESTERN);
    const value = id > CODE_PAGE && cursor.left >= 6 ? typedValue(cursor, codePage ?? WESTERN) : undefined;
    if (value) set.values.set(id, value);
  }
  return set;
}

function textOf(cursor: Cursor, bytes: number, codePage: number): string {
  return beforeZero(decodeCodePage(cursor.bytes(Math.min(bytes, cursor.left)), codePage));
}

function dictionary(cursor: Cursor, codePage: number): Map<number, string> {
  return new Map(
    cursor.repeat(cursor.u32(), () => {
      const [id, length] = [cursor.u32(), cursor.u32()];
      return [id, textOf(cursor, codePage === UTF_16 ? Math.ceil(length / 2) * 4 : length, codePage)];
    }),
  );
}

const VARIANT = {
  i2: 2,
  i4: 3,
  r4: 4,
  r8: 5,
  date: 7,
  bstr: 8,
  bool: 11,
  ui2: 18,
  ui4: 19,
  i8: 20,
  int: 22,
  text: 30,
  wideText: 31,
  fileTime: 64,
};

function typedValue(cursor: Cursor, codePage: number): Value | undefined {
  const type = cursor.u16();
  cursor.skip(2);
  switch (type) {
    case VARIANT.i2:
      return { type: 'integer', value: cursor.i16() };
    case VARIANT.ui2:
      return { type: 'integer', value: cursor.u16() };
    case VARIANT.i4:
    case VARIANT.int:
      return { type: 'integer', value: cursor.i32() };
    case VARIANT.ui4:
      return { type: 'integer', value: cursor.u32() };
    case VARIANT.i8:
      return { type: 'integer', value: Number(cursor.bytes(8).readBigInt64LE()) };
    case VARIANT.r4:
      return { type: 'number', value: cursor.bytes(4).readFloatLE() };
    case VARIANT.r8:
      return { type: 'number', value: cursor.f64() };
    case VARIANT.bool:
      return { type: 'boolean', value: cursor.u16() !== 0 };
    case VARIANT.bstr:
    case VARIANT.text:
      return { type: 'text', value: textOf(cursor, cursor.u32(), codePage) };
    case VARIANT.wideText:
      return { type: 'text', value: textOf(cursor, cursor.u32() * 2, UTF_16) };
    case VARIANT.date:
      return {
        type: 'date',
        value: Math.round((cursor.f64() - DAYS_FROM_1899_TO_1970) * SECONDS_IN_A_DAY) + SECONDS_FROM_1601_TO_1970,
      };
    case VARIANT.fileTime:
      return { type: 'date', value: Number(cursor.bytes(8).readBigUInt64LE() / 10_000_000n) };
    default:
      return undefined;
  }
}
