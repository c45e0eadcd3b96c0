import type { Source } from '../../bytes/source.js';
import { child, descendants, elements, textIn, type XmlElement } from '../../bytes/xml.js';
import type { FormatId } from '../../identify/table.js';
import { paragraphsOf } from '../../model/building.js';
import type { Document } from '../../model/document.js';
import { damaged } from '../../model/errors.js';
import { isoDate } from '../../model/metadata.js';
import type { Settings } from '../../model/options.js';
import { commentBlock } from '../flow/side-text.js';
import { OfficeFile, type OfficePart } from '../office/office-file.js';
import { type DrawingPage, drawingSections } from './pages.js';
import { pageSize, type Sheet, shapeBlocks } from './xml-shapes.js';

interface Listed {
  entry: XmlElement;
  part: OfficePart;
  contents: XmlElement | undefined;
}

export async function read(source: Source, _settings: Settings, format: FormatId): Promise<Document> {
  const file = await OfficeFile.ofZip(source);
  const { main, metadata } = await file.open('visio/document.xml');
  if (!file.pack.parts.has(main.name)) throw damaged('The drawing has no main part.');
  const masters = await listed(main, 'masters');
  const byId = new Map(masters.map(({ entry, contents }) => [entry.attributes.ID, contents]));
  const comments = await main.related('comments');
  const authors = new Map(
    descendants(comments, 'AuthorEntry').map(({ attributes }) => [attributes.ID, attributes.Name]),
  );

  const pageOf = ({ entry, part, contents }: Listed): DrawingPage => {
    const sheet: Sheet = {
      masters: byId,
      picture: (data) =>
        data.attributes.ForeignType === 'Object' ? undefined : part.picture(child(data, 'Rel')?.attributes['r:id']),
    };
    const remarks = descendants(comments, 'CommentEntry')
      .filter(({ attributes }) => entry.name === 'Page' && attributes.PageID === entry.attributes.ID)
      .map((comment) =>
        commentBlock(
          { author: authors.get(comment.attributes.AuthorID), date: isoDate(comment.attributes.Date) },
          paragraphsOf(textIn(comment)),
        ),
      );
    return {
      name: entry.attributes.Name ?? entry.attributes.NameU,
      size: pageSize(entry),
      blocks: [...shapeBlocks(contents, sheet), ...remarks],
    };
  };
  const pages = (await listed(main, 'pages')).map(pageOf);
  return {
    metadata,
    warnings: file.warnings,
    sections: drawingSections(pages, () => masters.map(pageOf), format.startsWith('vss')),
    members: file.members(),
  };
}

/** The pages or the masters: a part lists them, and each has a part of its own. */
async function listed({ file, relationships }: OfficePart, kind: string): Promise<Listed[]> {
  const [name] = relationships.parts(kind);
  if (!name) return [];
  const related = await file.relationships(name);
  const found: Listed[] = [];
  for (const entry of elements(await file.xml(name))) {
    const own = related.part(child(entry, 'Rel')?.attributes['r:id']);
    if (own) found.push({ entry, part: await file.part(own), contents: await file.xml(own) });
  }
  return found;
}
