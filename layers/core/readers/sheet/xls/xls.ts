import { isCompoundFile, type OleStorage, openCompoundFile } from '../../../bytes/compound-file.js';
import { readAll, type Source } from '../../../bytes/source.js';
import type { Document, Section } from '../../../model/document.js';
import { damaged } from '../../../model/errors.js';
import type { Settings } from '../../../model/options.js';
import { Warnings } from '../../../model/warnings.js';
import { PictureStore } from '../../office/art/pictures.js';
import { recordsIn } from '../../office/art/records.js';
import { type EmbeddedObject, embeddedMembers } from '../../office/embedded.js';
import { warnOfControls, warnOfMacros } from '../../office/notices.js';
import { oleProperties } from '../../office/ole-properties.js';
import { sheetSections } from '../sheet.js';
import { Book } from './book.js';
import { decryptWorkbook } from './decryption.js';
import { Fields, HEADER_BYTES, RECORD, recordPlaces, substreamAt } from './records.js';
import { type Drawings, readSheet } from './sheet.js';

/** The upper byte. Microsoft Graph, whose charts are embedded as workbooks, differs in the lower. */
const NEWEST_VERSION = 6;
const KIND = { workbook: 0x5, workbookOfExcel4: 0x100 };

export async function read(source: Source, { passwords, encoding }: Settings): Promise<Document> {
  const warnings = new Warnings();
  // Before Excel 5 the records are the whole file.
  const root = isCompoundFile(await source.read(0, 8)) ? await openCompoundFile(source, warnings) : undefined;
  const stored = root ? await root.requiredStream(root.has('Workbook') ? 'Workbook' : 'Book') : await readAll(source);
  if (stored.length < 8 || !RECORD.begin.includes(stored.readUInt16LE()))
    throw damaged('The workbook does not begin as one should.');
  const { stream, cipher } = decryptWorkbook(stored, passwords);
  const newBook = () => new Book(versionOf(stream), warnings, encoding);
  const book = newBook();
  readGlobals(stream, book);
  mendSheetOffsets(stream, book);
  if (root?.has('_VBA_PROJECT_CUR')) warnOfMacros(warnings);
  if (root?.has('Ctls')) warnOfControls(warnings);

  const drawings: Drawings = {
    pictures: PictureStore.of(recordsIn(Buffer.concat(book.drawingGroup))[0]),
    previews: new Map(),
  };
  async function* sections(): AsyncGenerator<Section> {
    for (const entry of book.sheets) {
      const own = book.version < 5 ? Object.assign(newBook(), { codePage: book.codePage }) : book;
      yield* sheetSections(readSheet(stream, entry, own, drawings), warnings);
    }
  }
  const metadata = root ? await oleProperties(root, warnings, cipher) : { custom: {} };
  return {
    metadata,
    warnings,
    sections: sections(),
    members: embeddedMembers(objectsOf(root, drawings, metadata.codePage), warnings),
  };
}

function versionOf(stream: Buffer): number {
  const older = [2, 3, 4][RECORD.begin.indexOf(stream.readUInt16LE())];
  return older ?? (stream[5] === NEWEST_VERSION ? 8 : 5);
}

function readGlobals(stream: Buffer, book: Book): void {
  const kind = stream.readUInt16LE(6);
  if (kind !== KIND.workbook && kind !== KIND.workbookOfExcel4) {
    book.sheets.push({ name: '', hidden: false, offset: 0 });
    // A lone sheet of a later version has the workbook's records among its own as well.
    if (book.version < 5) return;
  }
  let name = '';
  book.warnings.sparing("The end of the workbook's settings", () => {
    for (const record of substreamAt(stream, 0)) {
      if (record.depth === 1) book.warnings.sparing('A setting of the workbook', () => book.read(record));
      if (record.type === RECORD.sheetHeader && record.depth === 1) {
        const fields = new Fields(record.segments, book).skip(4);
        name = fields.text(fields.u8());
      }
      const beginsInnerSheet = record.depth === 2 && RECORD.begin.includes(record.type);
      if (beginsInnerSheet && book.version < 5) book.sheets.push({ name, hidden: false, offset: record.offset });
    }
  });
  if (book.sheets.length === 0) throw damaged('The workbook has lost its list of sheets.');
}

/** Some programs write wrong offsets, and the sheets are then taken in the order in which they lie. */
function mendSheetOffsets(stream: Buffer, { sheets }: Book): void {
  const begins = (offset: number) => offset + 2 <= stream.length && RECORD.begin.includes(stream.readUInt16LE(offset));
  if (sheets.every(({ offset }) => begins(offset))) return;
  const starts: number[] = [];
  let depth = 0;
  for (const { type, start } of recordPlaces(stream)) {
    if (type === RECORD.end) depth--;
    else if (RECORD.begin.includes(type) && depth++ === 0) starts.push(start - HEADER_BYTES);
  }
  if (starts.length !== sheets.length + 1) return;
  for (const [index, sheet] of sheets.entries()) sheet.offset = starts[index + 1] ?? sheet.offset;
}

function* objectsOf(
  root: OleStorage | undefined,
  { previews }: Drawings,
  codePage: number | undefined,
): Generator<EmbeddedObject> {
  const storages = [...(root?.storages ?? [])]
    .filter(([key]) => key.startsWith('mbd'))
    .sort(([a], [b]) => (a < b ? -1 : 1));
  for (const [index, [key, storage]] of storages.entries()) {
    yield { name: `object${index + 1}`, load: async () => storage, preview: previews.get(key), codePage };
  }
}
