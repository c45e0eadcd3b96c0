// Pages, Numbers and Keynote.
import { openIworkPackage } from '../../bytes/iwork-package.js';
import type { Source } from '../../bytes/source.js';
import { ZipPackage } from '../../bytes/zip-package.js';
import type { FormatId } from '../../identify/table.js';
import type { Document } from '../../model/document.js';
import { damaged, unsupported } from '../../model/errors.js';
import type { Settings } from '../../model/options.js';

export async function read(source: Source, settings: Settings, format: FormatId): Promise<Document> {
  const pack = await openIworkPackage(await ZipPackage.open(source));
  if (!pack) throw damaged('The file has no iWork document in it.');
  if (pack.era === 'iwa' && pack.isLocked)
    throw unsupported("Docmill does not open iWork's passwords. Save the document without one.");
  const document =
    pack.era === 'xml'
      ? await (await import('./xml/document.js')).readXmlDocument(pack, format, settings)
      : await (await import('./iwa/document.js')).readIwaDocument(pack, format, settings);
  return { ...document, members: pack.placed };
}
