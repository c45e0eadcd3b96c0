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
  /** The format never has members, so a listing need not read it. */
  isFlat?: true;
  load(): Promise<{ read: Reader }>;
}

/** One row for all the variants of a format. */
function forEach(formats: FormatId[], load: ReaderRow['load']): Partial<Record<FormatId, ReaderRow>> {
  return Object.fromEntries(formats.map((format) => [format, { reads: 'text', load }]));
}

const html: ReaderRow = { reads: 'text', isFlat: true, load: () => import('./html/html.js') };
const mime: ReaderRow = { reads: 'text', load: () => import('./mail/eml.js') };
const plainText: ReaderRow = { reads: 'text', isFlat: true, load: () => import('./text/plain-text.js') };
const image: ReaderRow = { reads: 'metadata', isFlat: true, load: () => import('./image/image.js') };

export const readers: Partial<Record<FormatId, ReaderRow>> = {
  pdf: { reads: 'text', load: () => import('./pdf/pdf.js') },
  ...forEach(['docx', 'docm', 'dotx', 'dotm'], () => import('./word/docx/docx.js')),
  ...forEach(['doc'], () => import('./word/doc/doc.js')),
  ...forEach(['rtf'], () => import('./word/rtf/rtf.js')),
  ...forEach(['wordml'], () => import('./word/word-2003-xml.js')),
  ...forEach(['flat-docx', 'flat-pptx'], () => import('./office/flat-package.js')),
  ...forEach(['xlsx', 'xlsm', 'xltx', 'xltm', 'xlam'], () => import('./sheet/xlsx/xlsx.js')),
  ...forEach(['xlsb'], () => import('./sheet/xlsx/xlsb.js')),
  ...forEach(['xls'], () => import('./sheet/xls/xls.js')),
  ...forEach(['spreadsheetml'], () => import('./sheet/excel-2003-xml.js')),
  ...forEach(['pptx', 'pptm', 'ppsx', 'ppsm', 'potx', 'potm', 'ppam'], () => import('./slides/pptx/pptx.js')),
  ...forEach(['ppt'], () => import('./slides/ppt/ppt.js')),
  ...forEach(['odt', 'ott', 'odm', 'otm', 'oth', 'fodt', 'sxw', 'stw', 'sxg'], () => import('./odf/text.js')),
  ...forEach(['ods', 'ots', 'fods', 'sxc', 'stc'], () => import('./odf/spreadsheet.js')),
  ...forEach(['odp', 'otp', 'fodp', 'sxi', 'sti'], () => import('./odf/presentation.js')),
  ...forEach(['odg', 'otg', 'fodg', 'sxd', 'std'], async () => ({
    read: (await import('./odf/presentation.js')).readDrawingPages,
  })),
  ...forEach(['odf-formula', 'sxm'], () => import('./odf/formula.js')),
  html,
  xhtml: html,
  eml: mime,
  emlx: mime,
  mhtml: mime,
  ...forEach(['msg'], () => import('./mail/outlook/outlook.js')),
  ...forEach(['tnef'], async () => ({ read: (await import('./mail/outlook/outlook.js')).readWinmail })),
  ...forEach(['dxl'], () => import('./mail/dxl/dxl.js')),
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
  'encrypted-office': async () => (await import('../bytes/encryption/office-package.js')).decryptOfficePackage,
};
