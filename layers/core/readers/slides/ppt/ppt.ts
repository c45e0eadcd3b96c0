import { openCompoundFile } from '../../../bytes/compound-file.js';
import { Cursor } from '../../../bytes/cursor.js';
import type { Source } from '../../../bytes/source.js';
import { paragraphsOf } from '../../../model/building.js';
import type { Comment, Document, Section } from '../../../model/document.js';
import { localDate } from '../../../model/metadata.js';
import type { Settings } from '../../../model/options.js';
import { Warnings } from '../../../model/warnings.js';
import { commentBlock } from '../../flow/side-text.js';
import { type ArtRecord, findRecord } from '../../office/art/records.js';
import { embeddedMembers } from '../../office/embedded.js';
import { warnOfMacros } from '../../office/notices.js';
import { oleProperties } from '../../office/ole-properties.js';
import { slideSection } from '../shapes.js';
import { PptFile } from './file.js';
import { readObjects } from './objects.js';
import { Pages } from './pages.js';
import { extensionsOf, PPT, stringIn } from './records.js';
import { UNITS_IN_A_POINT } from './shapes.js';

const FIRST_NUMBER_AT = 32;
const HIDDEN = { offset: 10, bit: 0x4 };
const HAS_MACROS_AT = 4;

export async function read(source: Source, { passwords }: Settings): Promise<Document> {
  const warnings = new Warnings();
  const root = await openCompoundFile(source, warnings);
  const file = await PptFile.open(root, passwords);
  const metadata = await oleProperties(root, warnings, file.cipher);
  if (findRecord(file.document, PPT.documentInfo, PPT.macroInfo, PPT.macroInfoAtom)?.body[HAS_MACROS_AT])
    warnOfMacros(warnings);
  const { embedded, meet } = await readObjects(file, metadata.codePage, warnings);
  const pages = new Pages(file, warnings, meet);
  const settings = findRecord(file.document, PPT.documentAtom)?.body;
  const size = settings && {
    width: settings.readInt32LE() / UNITS_IN_A_POINT,
    height: settings.readInt32LE(4) / UNITS_IN_A_POINT,
  };

  function* sections(): Generator<Section> {
    for (const [index, entry] of pages.slides.entries()) {
      const shownNumber = (settings?.readUInt16LE(FIRST_NUMBER_AT) ?? 1) + index;
      const slide = warnings.sparing(`Slide ${index + 1}`, () => file.object(entry.objectId));
      const part = <Item>(what: string, readPart: (slide: ArtRecord) => Item[]) =>
        (slide && warnings.sparing(`The ${what} of slide ${index + 1}`, () => readPart(slide))) ?? [];
      yield slideSection({
        number: index + 1,
        size,
        hidden: ((findRecord(slide, PPT.showSettings)?.body[HIDDEN.offset] ?? 0) & HIDDEN.bit) !== 0,
        shapes: part('content', (own) => pages.shapes(own, entry, shownNumber)),
        notes: part('notes', (own) => pages.notes(own, shownNumber, index === 0)),
        comments: part('comments', (own) => extensionsOf(own, PPT.comment).map(readComment)),
      });
    }
  }
  const fonts = new Map(pages.fonts.filter(Boolean).map((name) => [name, { name, embedded: false }]));
  return { metadata, warnings, fonts, sections: sections(), members: embeddedMembers(embedded.values(), warnings) };
}

function readComment(comment: ArtRecord): Comment {
  const atom = findRecord(comment, PPT.commentAtom);
  const time = atom && new Cursor(atom.body, 4);
  const date = time && localDate(time.u16(), time.u16(), time.skip(2).u16(), time.u16(), time.u16(), time.u16());
  return commentBlock({ author: stringIn(comment, 0), date }, paragraphsOf(stringIn(comment, 1)));
}
