import type { Appointment, Contact, MailHeaders, Task } from './mail-metadata.js';

/** What a document says about itself. Dates are ISO 8601. A field that the document lacks is left out. */
export interface Metadata {
  title?: string;
  author?: string;
  subject?: string;
  description?: string;
  keywords?: string[];
  category?: string;
  /** The language that the document declares; `enrichment.language` is the one detected. */
  language?: string;
  copyright?: string;
  created?: string;
  modified?: string;
  printed?: string;
  lastModifiedBy?: string;
  revision?: string;
  company?: string;
  manager?: string;
  template?: string;
  /** The program that the document was written in. */
  application?: string;
  /** The program that wrote the file, where that is another. */
  producer?: string;
  applicationVersion?: string;
  status?: string;
  contentType?: string;
  identifier?: string;
  version?: string;
  presentationFormat?: string;
  hyperlinkBase?: string;
  editingSeconds?: number;
  /** Office's sum of flags: 1 password, 2 read-only recommended, 4 read-only, 8 locked but for comments. */
  security?: number;
  /** The Windows code page of an old Office file's properties. */
  codePage?: number;
  scaleCrop?: boolean;
  linksUpToDate?: boolean;
  shared?: boolean;
  /** The counts are those that the document stores, and may be stale. */
  pageCount?: number;
  wordCount?: number;
  characterCount?: number;
  characterCountWithSpaces?: number;
  lineCount?: number;
  paragraphCount?: number;
  byteCount?: number;
  slideCount?: number;
  hiddenSlideCount?: number;
  noteCount?: number;
  clipCount?: number;
  tableCount?: number;
  cellCount?: number;
  imageCount?: number;
  objectCount?: number;
  /** The character encoding that a text file was read in. */
  encoding?: string;
  /** In pixels, upright. */
  width?: number;
  height?: number;
  /** Of a recording, or of subtitles. */
  durationSeconds?: number;
  /** Where a picture or a recording was made, in degrees north and east, and metres above the sea. */
  location?: { latitude: number; longitude: number; altitude?: number };
  publisher?: string;
  mail?: MailHeaders;
  appointment?: Appointment;
  contact?: Contact;
  task?: Task;
  custom: Record<string, CustomValue>;
  /** Where the document declares them. JSON alone cannot tell a date from a text. */
  customTypes?: Record<string, CustomType>;
}

export type CustomValue = string | number | boolean;

export type CustomType = 'text' | 'integer' | 'number' | 'boolean' | 'date' | 'duration';

export interface CustomProperty {
  name: string;
  type: CustomType;
  value: CustomValue;
}

export function customMetadata(properties: CustomProperty[]): Pick<Metadata, 'custom' | 'customTypes'> {
  const byName = <Value>(pick: (property: CustomProperty) => Value) =>
    Object.fromEntries(properties.map((property) => [property.name, pick(property)]));
  return {
    custom: byName(({ value }) => value),
    ...(properties.length > 0 && { customTypes: byName(({ type }) => type) }),
  };
}

/** A property that is stored as text. One that is not what its type says stays a text. */
export function parsedProperty(name: string, type: CustomType, text: string): CustomProperty {
  const date = type === 'date' && isoDate(text);
  const isNumber = text.trim() !== '' && Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER;
  if (date) return { name, type, value: date };
  if (type === 'boolean') return { name, type, value: /^\s*(true|-?1)\s*$/i.test(text) };
  if ((type === 'integer' || type === 'number') && isNumber) return { name, type, value: Number(text) };
  return { name, type: type === 'duration' ? type : 'text', value: text };
}

/** Leaves out what is unset, blank or an empty list, so that readers can assign fields without testing each. */
export function withoutBlanks<Fields extends object>(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => !isBlank(value))) as Fields;
}

function isBlank(value: unknown): boolean {
  if (typeof value === 'string') return value.trim() === '';
  return value === undefined || value === null || Number.isNaN(value) || (Array.isArray(value) && value.length === 0);
}

const DATE_WITHOUT_ZONE = /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?$/;

/** ISO 8601 in UTC, to the second. A time with no zone stays as it is: this machine's zone must not leak into it. */
export function isoDate(value: Date | string | undefined | null): string | undefined {
  if (!value) return undefined;
  const date = new Date(typeof value === 'string' ? value.trim() : value);
  if (Number.isNaN(date.getTime())) return undefined;
  if (typeof value === 'string' && DATE_WITHOUT_ZONE.test(value.trim())) return value.trim().replace(/\.\d+$/, '');
  return date.toISOString().replace(/\.\d+Z$/, 'Z');
}

/** ISO 8601 with no zone, for formats that store none. Nothing for a date that was never set. */
export function localDate(
  year: number,
  month: number,
  day: number,
  hour = 0,
  minute = 0,
  second = 0,
): string | undefined {
  const isValid = year > 1900 && year <= 9999 && month >= 1 && month <= 12 && day >= 1 && day <= 31;
  if (!isValid || !(hour < 24 && minute < 60 && second < 60)) return undefined;
  return new Date(Date.UTC(year, month - 1, day, hour, minute, second)).toISOString().slice(0, 19);
}

export function splitKeywords(keywords: string | undefined): string[] {
  return (keywords ?? '')
    .split(/[,;]/)
    .map((keyword) => keyword.trim())
    .filter(Boolean);
}

/** From a mail's header. One that names no zone gets none. */
export function mailDate(header: string | undefined): string | undefined {
  const text = header?.replace(/\([^()]*\)/g, '').trim() ?? '';
  if (/\d:\d\d.*([+-]\d\d:?\d\d|\b([ECMP][SD]T|GMT|UTC?)\b|Z$)/i.test(text)) return isoDate(text);
  return isoDate(/^\d{4}-/.test(text) ? text.replace(' ', 'T') : `${text} GMT`)?.replace(/Z$/, '');
}
