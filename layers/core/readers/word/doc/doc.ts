import { openCompoundFile } from '../../../bytes/compound-file.js';
import { Cursor } from '../../../bytes/cursor.js';
import type { Source } from '../../../bytes/source.js';
import type { Document } from '../../../model/document.js';
import type { Settings } from '../../../model/options.js';
import { TWIPS_IN_A_POINT } from '../../../model/units.js';
import { Warnings } from '../../../model/warnings.js';
import { ListCounter } from '../../flow/lists.js';
import { numberFormatOfCode } from '../../flow/number-formats.js';
import { commentBlock, SideText } from '../../flow/side-text.js';
import { embeddedMembers } from '../../office/embedded.js';
import { warnOfMacros } from '../../office/notices.js';
import { oleProperties } from '../../office/ole-properties.js';
import { packedDate } from '../conventions.js';
import { Drawings } from './drawings.js';
import { DocFile, type Range, type StoryName, type Structure, stringsOf } from './file.js';
import { readLists } from './lists.js';
import { ObjectPool } from './objects.js';
import { olderSections } from './older.js';
import { modifiersOf, Properties } from './properties.js';
import { type Doc, Story } from './story.js';
import { DocStyles } from './styles.js';
import { DocText } from './text.js';

export async function read(source: Source, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  const root = await openCompoundFile(source, warnings);
  const file = await DocFile.open(root, settings.passwords);
  const metadata = await oleProperties(root, warnings, file.cipher);
  if (root.has('Macros')) warnOfMacros(warnings);
  const objects = await ObjectPool.open(root, file.cipher && file.data);
  const members = embeddedMembers(objects.objects(metadata.codePage), warnings);
  if (file.isOlder) return { metadata, warnings, members, sections: await olderSections(file, settings, warnings) };

  const lists = warnings.sparing('The labels of lists', () => readLists(file)) ?? [];
  const doc: Doc = {
    file,
    objects,
    warnings,
    mode: settings.revisions,
    text: new DocText(file, warnings),
    styles: new DocStyles(file, warnings),
    lists: new ListCounter((number) => lists[Number(number) - 1], warnings),
    drawings: new Drawings(file),
    side: new SideText(warnings),
    reviewers:
      warnings.sparing('The names of reviewers', () => stringsOf(new Cursor(file.structure('reviewers')))) ?? [],
    bookmarks: warnings.sparing('The bookmarks', () => readBookmarks(file)) ?? [],
    notes: new Map(warnings.sparing('The notes', () => readNotes(file))),
    sectionEnds: new Set(),
  };
  warnings.sparing('The text boxes', () => doc.drawings.readTextBoxes());
  warnings.sparing('The drawings', () => doc.drawings.readShapes());
  warnings.sparing('The page set-up', () => readSections(doc));
  warnings.sparing('The headers and footers', () => readMargins(doc));

  const body = new Story(doc, file.stories.body);
  function* steps() {
    yield* body.paragraphs();
    // What the text has not led to is content all the same.
    for (const { kind, text } of [...doc.notes.values()])
      doc.side.addNote(kind).note.blocks = Story.blocksOf(doc, text);
    for (const box of doc.drawings.unreadBoxes()) body.tables.outermost.float(Story.blocksOf(doc, box));
  }
  const sections = doc.side.sections(body.tables.outermost, steps(), () =>
    warnings.sparing('The comments', () => readComments(doc)),
  );
  const fonts = new Map(doc.styles.fonts.filter(Boolean).map((name) => [name, { name, embedded: false }]));
  return { metadata, warnings, fonts, sections, members };
}

/** How a story is divided among its notes or headers. */
function partsOf(file: DocFile, story: StoryName, structure: Structure): Range[] {
  const { start: first, end: last } = file.stories[story];
  return file
    .entries(structure, 0)
    .map(({ start, end }) => ({ start: first + start, end: Math.min(first + end, last) }));
}

function readBookmarks(file: DocFile): Doc['bookmarks'] {
  const names = stringsOf(new Cursor(file.structure('bookmarkNames')));
  return file.entries('bookmarkStarts', 4).map(({ start }, index) => ({ end: start + 1, name: names[index] }));
}

function readNotes(file: DocFile) {
  return (['footnote', 'endnote'] as const).flatMap((kind) => {
    const texts = partsOf(file, `${kind}s`, `${kind}Texts`);
    return file.entries(`${kind}Marks`, 2).map(({ start, data }, index) => {
      const note = { kind, isNumbered: data.readUInt16LE() !== 0, text: texts[index] ?? { start: 0, end: 0 } };
      return [start, note] as const;
    });
  });
}

const SECTION = { size: 12, width: 0xb01f, height: 0xb020 };
const LETTER_PAPER = { width: 12_240, height: 15_840 };
/** Where a section's properties, or else the document's settings, say how notes are numbered. */
const NUMBERING = {
  footnote: { format: 0x5040, start: 0x503f, formatAt: 492, startAt: 2 },
  endnote: { format: 0x5042, start: 0x5041, formatAt: 494, startAt: 52 },
};

function readSections({ file, side, sectionEnds }: Doc): void {
  const sections = file.entries('sections', SECTION.size);
  for (const { end } of sections) sectionEnds.add(end);
  const offset = sections.at(-1)?.data.readInt32LE(2) ?? -1;
  const cursor = new Cursor(file.main, offset);
  const properties = new Properties(offset < 0 ? [] : modifiersOf(cursor.bytes(cursor.u16())));
  const length = (side: 'width' | 'height') =>
    (properties.operand(SECTION[side])?.readUInt16LE() ?? LETTER_PAPER[side]) / TWIPS_IN_A_POINT;
  side.pageSize = { width: length('width'), height: length('height') };

  const settings = file.structure('settings');
  for (const kind of settings.length > NUMBERING.endnote.formatAt + 1 ? (['footnote', 'endnote'] as const) : []) {
    const { format, start, formatAt, startAt } = NUMBERING[kind];
    side.numbering[kind] = {
      format: numberFormatOfCode(properties.number(format) ?? settings.readUInt16LE(formatAt)),
      start: properties.number(start) ?? (settings.readUInt16LE(startAt) >> 2 || 1),
    };
  }
}

/** After the separators of notes come six for each section, in this order. */
const MARGINS = ['header', 'header', 'footer', 'footer', 'header', 'footer'] as const;

function readMargins(doc: Doc): void {
  for (const [index, range] of partsOf(doc.file, 'margins', 'margins').slice(MARGINS.length).entries()) {
    doc.side.addMargin(MARGINS[index % MARGINS.length] ?? 'header', Story.blocksOf(doc, range));
  }
}

const COMMENT = { size: 30, author: 20, extraSize: 18 };

function readComments(doc: Doc): void {
  const { file } = doc;
  const cursor = new Cursor(file.structure('commentAuthors'));
  const authors: string[] = [];
  while (cursor.left > 0) authors.push(cursor.utf16(cursor.u16()));
  const dates = file.structure('commentDates');
  const texts = partsOf(file, 'comments', 'commentTexts');
  for (const [index, { data }] of file.entries('commentMarks', COMMENT.size).entries()) {
    const [text, dateAt] = [texts[index], index * COMMENT.extraSize];
    const date = dateAt < dates.length ? packedDate(dates.readUInt32LE(dateAt)) : undefined;
    if (text)
      doc.side.comments.push(
        commentBlock({ author: authors[data.readUInt16LE(COMMENT.author)], date }, Story.blocksOf(doc, text)),
      );
  }
}
