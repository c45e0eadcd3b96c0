import type { OfficePackage, Relationships } from '../../bytes/office-package.js';
import { child, elements, textIn, type XmlElement } from '../../bytes/xml.js';
import { type CustomValue, isoDate, type Metadata, splitKeywords, withoutBlanks } from '../../model/metadata.js';
import type { Warnings } from '../../model/warnings.js';
import { optionalPart } from './optional-part.js';

/** The core, extended and custom properties of any Office package. */
export async function readProperties(pack: OfficePackage, root: Relationships, warnings: Warnings): Promise<Metadata> {
  const part = (...kinds: string[]) => optionalPart(pack, root.parts(...kinds)[0], warnings);
  const core = await part('core-properties');
  const extended = await part('extended-properties', 'extendedProperties');
  const custom = await part('custom-properties', 'customProperties');
  const text = (parent: XmlElement | undefined, name: string) => textIn(child(parent, name)).trim();
  const count = (name: string) => Number.parseInt(text(extended, name), 10);
  return withoutBlanks({
    title: text(core, 'dc:title'),
    author: text(core, 'dc:creator'),
    subject: text(core, 'dc:subject'),
    description: text(core, 'dc:description'),
    keywords: splitKeywords(text(core, 'cp:keywords')),
    category: text(core, 'cp:category'),
    language: text(core, 'dc:language'),
    created: isoDate(text(core, 'dcterms:created')),
    modified: isoDate(text(core, 'dcterms:modified')),
    printed: isoDate(text(core, 'cp:lastPrinted')),
    lastModifiedBy: text(core, 'cp:lastModifiedBy'),
    revision: text(core, 'cp:revision'),
    company: text(extended, 'Company'),
    manager: text(extended, 'Manager'),
    template: text(extended, 'Template'),
    application: text(extended, 'Application'),
    pageCount: count('Pages'),
    wordCount: count('Words'),
    characterCount: count('Characters'),
    custom: Object.fromEntries(
      elements(custom, 'property').map((property) => [
        property.attributes.name ?? '',
        typedValue(elements(property)[0]),
      ]),
    ),
  });
}

function typedValue(variant: XmlElement | undefined): CustomValue {
  const text = textIn(variant);
  const type = variant?.name ?? '';
  if (type === 'vt:bool') return /^\s*(true|1)\s*$/i.test(text);
  if (type === 'vt:filetime' || type === 'vt:date') return isoDate(text) ?? text;
  const isNumber =
    /^vt:(u?i\d|u?int|r\d|decimal)$/.test(type) &&
    text.trim() !== '' &&
    Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER;
  return isNumber ? Number(text) : text;
}
