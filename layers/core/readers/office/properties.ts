// The properties of Office's XML formats.
import { child, elements, localName, textIn, type XmlElement } from '../../bytes/xml.js';
import {
  type CustomType,
  customMetadata,
  isoDate,
  type Metadata,
  parsedProperty,
  splitKeywords,
  withoutBlanks,
} from '../../model/metadata.js';

/** Of an Office package: its core, extended and custom properties. */
export function packageProperties(core?: XmlElement, extended?: XmlElement, custom?: XmlElement): Metadata {
  const properties = elements(custom, 'property').map((property) => {
    const [variant] = elements(property);
    return parsedProperty(
      property.attributes.name ?? '',
      customType(variant ? localName(variant) : ''),
      textIn(variant),
    );
  });
  return { ...standardProperties([...elements(core), ...elements(extended)]), ...customMetadata(properties) };
}

/** Of a Word 2003 or Excel 2003 XML file, from the children of its root. */
export function properties2003(root: XmlElement): Metadata {
  const properties = elements(child(root, 'o:CustomDocumentProperties')).map((property) =>
    parsedProperty(unescaped(localName(property)), customType(property.attributes['dt:dt'] ?? ''), textIn(property)),
  );
  const { version, ...standard } = standardProperties(elements(child(root, 'o:DocumentProperties')));
  return { ...standard, ...(version && { applicationVersion: version }), ...customMetadata(properties) };
}

/** Office writes a character that XML has no room for as "_x000D_". */
export function unescaped(text: string): string {
  if (!text.includes('_x')) return text;
  return text
    .replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))
    .toWellFormed();
}

function customType(name: string): CustomType {
  if (/^bool/.test(name)) return 'boolean';
  if (/^(filetime|date)/.test(name)) return 'date';
  if (/^(u?i\d|u?int)$/.test(name)) return 'integer';
  return /^(r\d|decimal|float|cy)$/.test(name) ? 'number' : 'text';
}

function standardProperties(fields: XmlElement[]): Omit<Metadata, 'custom'> {
  const byName = new Map(fields.toReversed().map((field) => [localName(field).toLowerCase(), textIn(field).trim()]));
  const text = (...names: string[]) => names.map((name) => byName.get(name)).find(Boolean);
  const count = (name: string) => Number.parseInt(text(name) ?? '', 10);
  const flag = (name: string) => (byName.has(name) ? /^(true|1)$/i.test(text(name) ?? '') : undefined);
  // Office writes the first day of its calendar for "never".
  const date = (...names: string[]) => isoDate(text(...names)?.replace(/^160[01]-.*/, ''));
  return withoutBlanks({
    title: text('title'),
    author: text('creator', 'author'),
    subject: text('subject'),
    description: text('description'),
    keywords: splitKeywords(text('keywords')),
    category: text('category'),
    language: text('language'),
    created: date('created'),
    modified: date('modified', 'lastsaved'),
    printed: date('lastprinted'),
    lastModifiedBy: text('lastmodifiedby', 'lastauthor'),
    revision: text('revision'),
    status: text('contentstatus'),
    contentType: text('contenttype'),
    identifier: text('identifier'),
    version: text('version'),
    company: text('company'),
    manager: text('manager'),
    template: text('template'),
    application: text('application', 'appname'),
    applicationVersion: text('appversion'),
    presentationFormat: text('presentationformat'),
    hyperlinkBase: text('hyperlinkbase'),
    editingSeconds: count('totaltime') * 60,
    security: count('docsecurity'),
    scaleCrop: flag('scalecrop'),
    linksUpToDate: flag('linksuptodate'),
    shared: flag('shareddoc'),
    pageCount: count('pages'),
    wordCount: count('words'),
    characterCount: count('characters'),
    characterCountWithSpaces: count('characterswithspaces'),
    lineCount: count('lines'),
    paragraphCount: count('paragraphs'),
    byteCount: count('bytes'),
    slideCount: count('slides'),
    hiddenSlideCount: count('hiddenslides'),
    noteCount: count('notes'),
    clipCount: count('mmclips'),
  });
}
