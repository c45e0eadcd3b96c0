import type { Source } from '../../../bytes/source.js';
import { child, elements, numberOf, type XmlElement } from '../../../bytes/xml.js';
import type { Document, Font, Section } from '../../../model/document.js';
import { damaged } from '../../../model/errors.js';
import { EMU_IN_A_POINT, pointsOf } from '../../../model/units.js';
import { byNumberedName, OfficeFile, type OfficePart } from '../../office/office-file.js';
import { slideSection } from '../shapes.js';
import { commentAuthors, readComments } from './comments.js';
import { Pages } from './pages.js';

export async function read(source: Source): Promise<Document> {
  return readPresentationPackage(await OfficeFile.ofZip(source));
}

export async function readPresentationPackage(file: OfficeFile): Promise<Document> {
  const { main, metadata } = await file.open('ppt/presentation.xml');
  const presentation = await file.xml(main.name);
  const sections = slides(main, presentation);
  return { metadata, warnings: file.warnings, fonts: embeddedFonts(presentation), sections, members: file.members() };
}

function slideNames({ relationships }: OfficePart, presentation: XmlElement | undefined): (string | undefined)[] {
  if (presentation?.name === 'p:presentation') {
    return elements(child(presentation, 'p:sldIdLst')).map(({ attributes }) => relationships.part(attributes['r:id']));
  }
  // Without the list of slides, their names are the best guess at their order.
  const names = relationships.parts('slide').sort(byNumberedName);
  if (names.length === 0) throw damaged('The presentation has lost its list of slides.');
  return names;
}

async function* slides(main: OfficePart, presentation: XmlElement | undefined): AsyncGenerator<Section> {
  const { file } = main;
  const pages = new Pages(file, child(presentation, 'p:defaultTextStyle'));
  const authors = await commentAuthors(main);
  const { cx, cy } = child(presentation, 'p:sldSz')?.attributes ?? {};
  const size = { width: pointsOf(cx, EMU_IN_A_POINT) ?? 0, height: pointsOf(cy, EMU_IN_A_POINT) ?? 0 };
  const firstNumber = numberOf(presentation?.attributes.firstSlideNum) ?? 1;
  for (const [index, name] of slideNames(main, presentation).entries()) {
    const slide = await pages.open(name ?? `slide ${index + 1}`);
    const [notesName] = slide.part.relationships.parts('notesSlide');
    const notes = notesName === undefined ? undefined : await pages.open(notesName);
    yield slideSection({
      number: index + 1,
      hidden: /^(0|false)$/.test(slide.root?.attributes.show ?? ''),
      size,
      shapes: [...pages.shapes(slide, firstNumber + index), ...pages.shownFromMasters(slide, firstNumber + index)],
      notes: notes ? pages.shapes(notes, firstNumber + index) : [],
      comments: await readComments(slide.part, authors),
    });
  }
}

function embeddedFonts(presentation: XmlElement | undefined): Map<string, Font> {
  const names = elements(child(presentation, 'p:embeddedFontLst')).flatMap(
    (font) => child(font, 'p:font')?.attributes.typeface ?? [],
  );
  return new Map(names.map((name) => [name, { name, embedded: true }]));
}
