// A Notes database that was exported as DXL. Each document becomes a DXL file of its own.

import { DXL_NAMESPACE, DXL_PREFIXES, dxlChunks, NotesItems, noteTime } from '../bytes/dxl.js';
import type { Source } from '../bytes/source.js';
import { serializeXml, streamXml } from '../bytes/xml.js';
import { type ArchiveEntry, nameFromTitle } from '../model/member.js';
import type { Unpacking } from './unpackers.js';

const ABOUT_THE_DATABASE = /^(database|dxl|databaseinfo|launchsettings|fulltextsettings|acl)$/;

export async function* unpack(source: Source, { settings, warnings }: Unpacking): AsyncGenerator<ArchiveEntry> {
  for await (const note of streamXml(
    dxlChunks(source, settings.encoding, warnings),
    DXL_PREFIXES,
    (name) => name === 'database' || name === 'dxl',
  )) {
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
