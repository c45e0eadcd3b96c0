import { readAll, type Source } from '../../bytes/source.js';
import { inPieces } from '../../model/building.js';
import type { Document, Section } from '../../model/document.js';
import { damaged, unsupported } from '../../model/errors.js';
import type { Member } from '../../model/member.js';
import { withoutBlanks } from '../../model/metadata.js';
import { Warnings } from '../../model/warnings.js';
import type { Space, Store } from './objects.js';
import { idsIn, Page, PROPERTY, textIn } from './page.js';
import { readRevisionStore } from './revision-store.js';
import { readSyncedPackage } from './synced-package.js';

const FORMAT_AT = 48;
const SYNCED_FORMAT = '2fe98d63d4a6c14b9a36b3fc2511a5b7';
const ROLE = { content: 1, metadata: 2 };
const PAGE = 0x0b;

const rootOf = (space: Space, role: number) => space.objects.get(space.roots.get(role) ?? '')?.properties();

export async function read(source: Source): Promise<Document> {
  const file = await readAll(source);
  const warnings = new Warnings();
  const isSynced = file.toString('hex', FORMAT_AT, FORMAT_AT + 16) === SYNCED_FORMAT;
  const pages = pagesOf((isSynced ? readSyncedPackage : readRevisionStore)(file, warnings), warnings);
  const members: Member[] = [];
  function* sections(): Generator<Section> {
    for (const space of pages) {
      const page = warnings.sparing('A page', () => ({
        name: textIn(rootOf(space, ROLE.metadata), PROPERTY.title),
        blocks: new Page(space, members, warnings).blocksOf([space.roots.get(ROLE.content) ?? '']),
      }));
      for (const piece of inPieces('page', page?.blocks ?? []))
        yield page?.name && !piece.continues ? { ...piece, name: page.name } : piece;
    }
  }
  const first = [...(pages[0]?.objects.values() ?? [])].find(({ type }) => type === PAGE);
  const author = warnings.sparing('The author', () => textIn(first?.properties(), PROPERTY.author));
  return {
    metadata: withoutBlanks({ author, pageCount: pages.length, custom: {} }),
    warnings,
    sections: sections(),
    members,
  };
}

/** The section lists series of pages. Spaces that it does not list are deleted pages. */
function pagesOf({ rootSpace, spaces }: Store, warnings: Warnings): Space[] {
  const section = spaces.get(rootSpace);
  if ([...spaces.values()].some(({ isEncrypted }) => isEncrypted)) {
    throw unsupported("Docmill does not open OneNote's passwords. Remove the section's password, or export it as PDF.");
  }
  const root = section && rootOf(section, ROLE.content);
  if (!root) {
    if (spaces.size === 0) throw damaged('The section has no pages that can be found.');
    warnings.add('damaged-part', 'The list of pages is lost, so all pages in the file are read, deleted ones too.');
    return [...spaces.values()].filter((space) => space !== section);
  }
  const listed = idsIn(root, PROPERTY.elements).flatMap((series) =>
    idsIn(section.objects.get(series)?.properties(), PROPERTY.pages),
  );
  if (listed.some((id) => !spaces.has(id)))
    warnings.add('damaged-part', 'A page that the section lists is not in the file.');
  return listed.flatMap((id) => spaces.get(id) ?? []);
}
