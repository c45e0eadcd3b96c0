import { posix } from 'node:path';
import { OfficePackage } from '../../bytes/office-package.js';
import type { Source } from '../../bytes/source.js';
import { child, elements, type XmlElement } from '../../bytes/xml.js';
import { ZipPackage } from '../../bytes/zip-package.js';
import { BLOCKS_IN_A_PIECE } from '../../model/building.js';
import type { Block, Document, Font, Section } from '../../model/document.js';
import { DocumentError } from '../../model/errors.js';
import type { Member } from '../../model/member.js';
import { Warnings } from '../../model/warnings.js';
import { optionalPart } from '../office/optional-part.js';
import { readProperties } from '../office/properties.js';
import { NoteMarks } from './note-marks.js';
import { Numbering } from './numbering.js';
import { openPart, relationshipsOf, type WordPart } from './part.js';
import { SideParts } from './side-parts.js';
import { Story } from './story.js';
import { Styles } from './styles.js';

const TWIPS_IN_A_POINT = 20;

export async function read(source: Source): Promise<Document> {
  const pack = new OfficePackage(await ZipPackage.open(source));
  const warnings = new Warnings();
  const root = await relationshipsOf(pack, '', warnings);
  // The main part need not be word/document.xml: the package relationships name it.
  const mainName = root.parts('officeDocument')[0] ?? 'word/document.xml';
  const relationships = await relationshipsOf(pack, mainName, warnings);
  const related = (kind: string) => optionalPart(pack, relationships.parts(kind)[0], warnings);

  const styles = new Styles(await related('styles'));
  const numbering = new Numbering(await related('numbering'), styles, warnings);
  const main = await openPart({ pack, warnings, styles, numbering, noteMarks: new NoteMarks() }, relationships);
  const sideParts = new SideParts(main);
  return {
    metadata: await readProperties(pack, root, warnings),
    warnings,
    fonts: fontsOf(await related('fontTable')),
    sections: pieces(pack.stream(mainName, 'w:body'), main, sideParts),
    members: embeddedDocuments(main, sideParts),
  };
}

/** A document has no pages until it is typeset, so all of it is one section. */
async function* pieces(body: AsyncIterable<XmlElement>, main: WordPart, sideParts: SideParts): AsyncGenerator<Section> {
  let isFirst = true;
  const piece = (blocks: Block[]): Section => {
    const section: Section = { type: 'page', ...(!isFirst && { continues: true }), blocks };
    isFirst = false;
    return section;
  };
  const headers = await sideParts.margins('header');
  if (headers.length > 0) yield piece(headers);

  const story = new Story(main);
  let size: Section['size'];
  let fault: DocumentError | undefined;
  try {
    for await (const element of body) {
      if (element.name === 'w:sectPr') size = pageSize(element);
      story.add(element);
      const blocks = story.takePiece(BLOCKS_IN_A_PIECE);
      if (blocks) yield piece(blocks);
    }
  } catch (error) {
    if (!(error instanceof DocumentError)) throw error;
    fault = error;
  }
  const rest = [
    story.finish(),
    await sideParts.notes('footnote'),
    await sideParts.notes('endnote'),
    await sideParts.comments(),
    await sideParts.margins('footer'),
  ].flat();
  if (!fault || rest.length > 0) yield { ...piece(rest), ...(size && { size }) };
  if (fault) throw fault;
}

function pageSize(sectionProperties: XmlElement): Section['size'] {
  const attributes = child(sectionProperties, 'w:pgSz')?.attributes;
  // Strict documents may write a length with its unit.
  const points = (length = '') =>
    length.endsWith('pt') ? Number.parseFloat(length) : Number(length) / TWIPS_IN_A_POINT;
  const [width, height] = [points(attributes?.['w:w']), points(attributes?.['w:h'])];
  return width > 0 && height > 0 ? { width, height, unit: 'pt' } : undefined;
}

function fontsOf(fontTable: XmlElement | undefined): Map<string, Font> {
  return new Map(
    elements(fontTable, 'w:font').map((font) => {
      const name = font.attributes['w:name'] ?? '';
      return [name, { name, embedded: elements(font).some((element) => element.name.startsWith('w:embed')) }];
    }),
  );
}

function* embeddedDocuments(main: WordPart, sideParts: SideParts): Generator<Member> {
  const { zip } = main.pack;
  const names = [main, ...sideParts.opened].flatMap(({ relationships }) =>
    relationships.parts('oleObject', 'package', 'aFChunk'),
  );
  for (const name of new Set(names))
    yield { name: posix.basename(name), size: zip.sizeOf(name), content: () => zip.chunks(name) };
}
