// Documents whose content Docmill cannot read, and whose properties it can.
import { isCompoundFile, openCompoundFile } from '../bytes/compound-file.js';
import type { Source } from '../bytes/source.js';
import { readXmp } from '../bytes/xmp.js';
import { knownFormat } from '../identify/formats.js';
import type { FormatId } from '../identify/table.js';
import type { Document } from '../model/document.js';
import { asDamage, unsupported } from '../model/errors.js';
import type { Metadata } from '../model/metadata.js';
import type { Settings } from '../model/options.js';
import { Warnings } from '../model/warnings.js';
import { oleProperties } from './office/ole-properties.js';

export function describedOnly(metadata: Metadata, formatName: string, warnings = new Warnings()): Document {
  warnings.add(
    'skipped-content',
    `Only the properties of this format are read, and not its content: ${formatName}. Save it as PDF to have its text.`,
  );
  return { metadata, warnings, sections: [] };
}

/** Any OLE2 file. */
export async function read(source: Source, _settings: Settings, format: FormatId): Promise<Document> {
  if (!isCompoundFile(await source.read(0, 8)))
    throw unsupported(
      `Docmill has no reader for this version of the format: ${knownFormat(format).name}. Save it as PDF.`,
    );
  const warnings = new Warnings();
  return describedOnly(
    await oleProperties(await openCompoundFile(source, warnings), warnings),
    knownFormat(format).name,
    warnings,
  );
}

/** XMP is made to be found by a scan. */
export async function xmpIn(bytes: Buffer): Promise<Partial<Metadata>> {
  const start = bytes.indexOf('<x:xmpmeta');
  const end = bytes.indexOf('</x:xmpmeta>', start);
  if (start < 0 || end < 0) return {};
  return readXmp(bytes.subarray(start, end + '</x:xmpmeta>'.length)).catch((error: unknown) => {
    asDamage(error, 'XMP');
    return {};
  });
}
