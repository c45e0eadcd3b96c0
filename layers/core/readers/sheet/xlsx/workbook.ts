// XLSX and XLSB have the same parts, the one in XML and the other in binary records.

import type { Source } from '../../../bytes/source.js';
import { descendants, elements, textIn, type XmlElement } from '../../../bytes/xml.js';
import { paragraphsOf } from '../../../model/building.js';
import { rangeOf } from '../../../model/cell-addresses.js';
import type { Block, Comment, Document, Row, Section } from '../../../model/document.js';
import { DocumentError } from '../../../model/errors.js';
import { isoDate } from '../../../model/metadata.js';
import { readShapes } from '../../office/drawing/shapes.js';
import { Theme } from '../../office/drawing/theme.js';
import { OfficeFile, type OfficePart } from '../../office/office-file.js';
import type { CellLook } from '../cells.js';
import { type MarginCodes, marginBlocks } from '../margins.js';
import { cellComment } from '../notes.js';
import type { SharedStrings } from '../shared-strings.js';
import { emptyFrame, type SheetFrame, sheetSections } from '../sheet.js';

export interface SheetEntry {
  name: string;
  hidden: boolean;
  relationshipId: string | undefined;
}

/** What cells refer to. */
export interface Book {
  sheets: SheetEntry[];
  uses1904: boolean;
  looks: CellLook[];
  strings: SharedStrings;
}

export interface StoredFrame extends SheetFrame {
  margins: MarginCodes;
}

export interface Dialect {
  usualName: string;
  book(main: OfficePart, theme: Theme): Promise<Book>;
  /** Fills `frame`. It is stored after the cells, so a sheet that is streamed is gone through twice. */
  frame(sheet: OfficePart, frame: StoredFrame): Promise<void>;
  rows(sheet: OfficePart, book: Book): AsyncIterable<Row>;
  notes(sheet: OfficePart, name: string): Promise<Comment[]>;
}

export async function readWorkbook(source: Source, dialect: Dialect): Promise<Document> {
  const file = await OfficeFile.ofZip(source);
  const { warnings } = file;
  const { main, metadata } = await file.open(dialect.usualName);
  const theme = new Theme(await main.related('theme'));
  const book = await dialect.book(main, theme);
  const people = new Map(
    elements(await main.related('person')).map(({ attributes }) => [attributes.id, attributes.displayName]),
  );

  async function* sections(): AsyncGenerator<Section> {
    for (const { name, hidden, relationshipId } of book.sheets) {
      // A macro module is listed as a sheet with no part.
      if (relationshipId === '') continue;
      const { target = `of the sheet "${name}"`, kind } = main.relationships.get(relationshipId) ?? {};
      const part = await file.part(target);
      const frame: StoredFrame = { ...emptyFrame(), margins: { header: [], footer: [] } };
      // Reading the rows meets the same damage, and reports it.
      await dialect.frame(part, frame).catch(unlessDamage);
      for (const table of part.relationships.parts('table').filter((table) => table.endsWith('.xml'))) {
        const { ref, headerRowCount } = (await file.xml(table))?.attributes ?? {};
        if (headerRowCount !== '0') frame.headerRows.push(rangeOf(ref)?.top ?? -1);
      }
      const rest = async () => [
        ...(await drawings(part, theme)),
        ...(await comments(part, dialect, people)),
        ...marginBlocks('footer', frame.margins.footer, name),
      ];
      const rows = kind === 'chartsheet' || kind === 'dialogsheet' ? [] : dialect.rows(part, book);
      yield* sheetSections(
        { ...frame, name, hidden, headers: marginBlocks('header', frame.margins.header, name), rows, rest },
        warnings,
      );
    }
  }
  return { metadata, warnings, sections: sections(), members: file.members() };
}

function unlessDamage(error: unknown): undefined {
  if (error instanceof DocumentError || error instanceof RangeError) return undefined;
  throw error;
}

async function drawings({ file, relationships }: OfficePart, theme: Theme): Promise<Block[]> {
  const blocks: Block[][] = [];
  const drawn = new Set<string>();
  for (const name of relationships.parts('drawing')) {
    const root = await file.xml(name);
    blocks.push(readShapes(root, { part: await file.part(name), theme }).flatMap((shape) => shape.blocks));
    for (const line of descendants(root, 'a:p')) drawn.add(descendants(line, 'a:t').map(textIn).join('').trim());
  }
  // The captions of buttons and check boxes lie in VML. That is seldom well-formed, and mostly the frames of notes.
  for (const name of relationships.parts('vmlDrawing')) {
    const root = await file.pack.xml(name, () => {}).catch(unlessDamage);
    const captions = descendants(root, 'v:textbox').map((box) => textIn(box).replace(/\s+/g, ' ').trim());
    blocks.push(captions.filter((caption) => !drawn.has(caption)).flatMap(paragraphsOf));
  }
  return blocks.flat();
}

/** Each thread is stored as a note too, for older versions of Excel. */
async function comments(
  sheet: OfficePart,
  dialect: Dialect,
  people: Map<string | undefined, string | undefined>,
): Promise<Comment[]> {
  const threaded = elements(await sheet.related('threadedComment'), 'tc:threadedComment').map((comment: XmlElement) => {
    const { ref, personId, dT } = comment.attributes;
    return cellComment(ref, people.get(personId), textIn(descendants(comment, 'tc:text')[0]), isoDate(dT));
  });
  const [name] = sheet.relationships.parts('comments');
  const notes = name === undefined ? [] : await sheet.file.warnings.sparing(name, () => dialect.notes(sheet, name));
  const threadedCells = new Set(threaded.map(({ cell }) => cell));
  return (notes ?? []).filter(({ cell }) => !threadedCells.has(cell)).concat(threaded);
}
