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
  pageCount?: number;
  wordCount?: number;
  characterCount?: number;
  /** The character encoding that a text file was read in. */
  encoding?: string;
  /** In pixels, upright. */
  width?: number;
  height?: number;
  mail?: MailHeaders;
  custom: Record<string, CustomValue>;
}

export type CustomValue = string | number | boolean;

export interface MailAddress {
  name?: string;
  address?: string;
}

export interface MailHeaders {
  from?: MailAddress[];
  to?: MailAddress[];
  cc?: MailAddress[];
  bcc?: MailAddress[];
  replyTo?: MailAddress[];
  messageId?: string;
  inReplyTo?: string;
}

/** Leaves out what is unset, blank or an empty list, so that readers can assign fields without testing each. */
export function withoutBlanks<Fields extends object>(fields: Fields): Fields {
  const isBlank = (value: unknown) =>
    value === undefined ||
    value === null ||
    Number.isNaN(value) ||
    (typeof value === 'string' && value.trim() === '') ||
    (Array.isArray(value) && value.length === 0);
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => !isBlank(value))) as Fields;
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

export function splitKeywords(keywords: string | undefined): string[] {
  return (keywords ?? '')
    .split(/[,;]/)
    .map((keyword) => keyword.trim())
    .filter(Boolean);
}
