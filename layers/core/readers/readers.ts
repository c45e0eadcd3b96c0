import type { Source } from '../bytes/source.js';
import type { FormatId } from '../identify/table.js';
import type { Document } from '../model/document.js';
import type { Settings } from '../model/options.js';

/**
 * Reads one format into the model. Throws DocumentError when the file itself is at fault, at once or from
 * `sections`; what came before is then kept. Whatever it skips or approximates, it warns of.
 */
export type Reader = (source: Source, settings: Settings) => Promise<Document>;

interface ReaderRow {
  reads: 'text' | 'metadata';
  load(): Promise<{ read: Reader }>;
}

const word: ReaderRow = { reads: 'text', load: () => import('./word/docx.js') };
const html: ReaderRow = { reads: 'text', load: () => import('./html/html.js') };
const mime: ReaderRow = { reads: 'text', load: () => import('./mail/eml.js') };
const plainText: ReaderRow = { reads: 'text', load: () => import('./text/plain-text.js') };
const image: ReaderRow = { reads: 'metadata', load: () => import('./image/image.js') };

export const readers: Partial<Record<FormatId, ReaderRow>> = {
  pdf: { reads: 'text', load: () => import('./pdf/pdf.js') },
  docx: word,
  docm: word,
  dotx: word,
  dotm: word,
  html,
  xhtml: html,
  eml: mime,
  mhtml: mime,
  text: plainText,
  markdown: plainText,
  csv: plainText,
  tsv: plainText,
  json: plainText,
  yaml: plainText,
  xml: plainText,
  icalendar: plainText,
  vcard: plainText,
  vtt: plainText,
  png: image,
  jpeg: image,
  gif: image,
  webp: image,
};

/** Gives the file inside an encrypted wrapper, which is then identified and read in the wrapper's place. */
export type Unlocker = (source: Source, passwords: readonly string[]) => Promise<Source>;

export const unlockers: Partial<Record<FormatId, () => Promise<Unlocker>>> = {
  'encrypted-office': async () => (await import('../bytes/office-encryption.js')).decryptOfficePackage,
};
