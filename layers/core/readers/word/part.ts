import { type OfficePackage, Relationships } from '../../bytes/office-package.js';
import type { XmlElement } from '../../bytes/xml.js';
import type { Warnings } from '../../model/warnings.js';
import { optionalPart, sparing } from '../office/optional-part.js';
import type { NoteMarks } from './note-marks.js';
import type { Numbering } from './numbering.js';
import type { Styles } from './styles.js';

/** What all the parts of one document share. */
export interface WordFile {
  pack: OfficePackage;
  warnings: Warnings;
  styles: Styles;
  numbering: Numbering;
  noteMarks: NoteMarks;
}

/** A part with text in it (the body, a header, the footnotes), and what its content refers to. */
export interface WordPart extends WordFile {
  relationships: Relationships;
  /** Charts and diagrams by part name, read ahead so that reading a paragraph never waits. */
  graphics: Map<string, XmlElement | undefined>;
}

export async function relationshipsOf(pack: OfficePackage, name: string, warnings: Warnings): Promise<Relationships> {
  return (
    (await sparing(`What ${name || 'the file'} links to`, warnings, () => pack.relationships(name))) ??
    new Relationships()
  );
}

export async function openPart(file: WordFile, relationships: Relationships): Promise<WordPart> {
  const graphics: WordPart['graphics'] = new Map();
  for (const name of relationships.parts('chart', 'diagramData'))
    graphics.set(name, await optionalPart(file.pack, name, file.warnings));
  if (relationships.parts('chartEx').length > 0) {
    file.warnings.add(
      'skipped-content',
      'The text of a chart of a newer kind (waterfall, treemap and the like) is not read.',
    );
  }
  return { ...file, relationships, graphics };
}
