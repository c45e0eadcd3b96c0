// Flat OPC: the parts of a DOCX or PPTX, side by side in one XML file.
import { PREFIXES } from '../../bytes/office-package.js';
import { MemoryParts } from '../../bytes/parts.js';
import { chunksOf, type Source } from '../../bytes/source.js';
import { child, elements, parseXml, textIn } from '../../bytes/xml.js';
import type { Document } from '../../model/document.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { readPresentationPackage } from '../slides/pptx/pptx.js';
import { readWordPackage } from '../word/docx/docx.js';
import { OfficeFile } from './office-file.js';

export async function read(source: Source, settings: Settings): Promise<Document> {
  const parts = new MemoryParts();
  const warnings = new Warnings();
  for (const part of elements(
    await parseXml(chunksOf(source), PREFIXES, warnings.keepingStartOf('the file')),
    'pkg:part',
  )) {
    const [tree] = elements(child(part, 'pkg:xmlData'));
    parts.set(part.attributes['pkg:name'] ?? '', tree ?? Buffer.from(textIn(child(part, 'pkg:binaryData')), 'base64'));
  }
  const file = new OfficeFile(parts, warnings);
  const [main = ''] = (await file.relationships('')).parts('officeDocument');
  return parts.tree(main)?.name === 'p:presentation' ? readPresentationPackage(file) : readWordPackage(file, settings);
}
