// A Notes database that was exported as DXL. Each document becomes a DXL file of its own.
import { DXL_NAMESPACE, DXL_PREFIXES, NotesItems, noteTime } from '../bytes/dxl.js';
import { chunksOf, type Source } from '../bytes/source.js';
import { serializeXml, streamXml } from '../bytes/xml.js';
import { type ArchiveEntry, nameFromTitle } from '../model/member.js';

const ABOUT_THE_DATABASE = /^(database|dxl|databaseinfo|launchsettings|fulltextsettings|acl)$/;

export async function* unpack(source: Source): AsyncGenerator<ArchiveEntry> {
  for await (const note of streamXml(chunksOf(source), DXL_PREFIXES, (name) => name === 'database' || name === 'dxl')) {
    const { name, attributes } = note;
    if (ABOUT_THE_DATABASE.test(name)) continue;
    if (name !== 'document' && !(name === 'note' && (attributes.class ?? 'document') === 'document')) {
      // Forms, views and agents are the application, and not what people wrote in it.
      yield { kind: 'record', name: `${attributes.name ?? attributes.class ?? ''} (${name})`.trim() };
      continue;
    }
    const xml = serializeXml({ ...note, attributes: { ...attributes, xmlns: DXL_NAMESPACE } });
    const bytes = Buffer.from(`<?xml version="1.0" encoding="utf-8"?>\n${xml}\n`);
    yield {
      kind: 'file',
      name: `${nameFromTitle(new NotesItems(note).one('Subject', 'Title', 'FullName'), 'Untitled')}.dxl`,
      size: bytes.length,
      modified: noteTime(note, 'modified'),
      content: () => [bytes],
    };
  }
}
