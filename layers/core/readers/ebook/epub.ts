import { posix } from 'node:path';
import { openZipParts } from '../../bytes/salvaged-zip.js';
import { concatenate, type Source } from '../../bytes/source.js';
import {
  child,
  descendants,
  elements,
  lineAt,
  localName,
  type Prefixes,
  parseXml,
  type XmlElement,
} from '../../bytes/xml.js';
import type { Document } from '../../model/document.js';
import { damaged, unsupported } from '../../model/errors.js';
import { isoDate, type Metadata, withoutBlanks } from '../../model/metadata.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { type Files, pageSections, pathFrom } from './linked-pages.js';

const PREFIXES: Prefixes = new Map([
  ['http://www.idpf.org/2007/opf', ''],
  ['urn:oasis:names:tc:opendocument:xmlns:container', ''],
  ['http://www.w3.org/2001/04/xmlenc#', ''],
  ['http://purl.org/dc/elements/1.1/', 'dc'],
]);
const ENCRYPTION = 'META-INF/encryption.xml';

export async function read(source: Source, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  const parts = await openZipParts(source, warnings);
  const files: Files = { has: (path) => parts.has(path), read: (path) => concatenate(parts.chunks(path)) };
  const xml = (path: string) => parseXml(parts.chunks(path), PREFIXES, warnings.keepingStartOf(path));
  const container = parts.has('META-INF/container.xml') ? await xml('META-INF/container.xml') : undefined;
  const named = descendants(container, 'rootfile').map(({ attributes }) => attributes['full-path'] ?? '');
  const packagePath = named.find(files.has) ?? parts.writtenNames.find((name) => /\.opf$/i.test(name));
  if (!packagePath) throw damaged('The book has no package file, which lists its chapters.');
  const book = await xml(packagePath);

  const items = elements(child(book, 'manifest'), 'item').map(({ attributes }) => ({
    id: attributes.id,
    type: attributes['media-type'] ?? '',
    isContents: /\bnav\b/.test(attributes.properties ?? ''),
    path: pathFrom(packagePath, attributes.href ?? '') ?? '',
  }));
  const byId = new Map(items.map((item) => [item.id, item]));
  const inOrder = elements(child(book, 'spine'), 'itemref').flatMap(
    ({ attributes }) => byId.get(attributes.idref) ?? [],
  );
  // Notes and glossaries are often reached by links alone.
  const others = items.filter(({ type, isContents }) => /html/.test(type) && !isContents);
  const pages = [
    ...new Set([...inOrder.filter(({ type }) => /html|xml|oeb1/.test(type)), ...others].map(({ path }) => path)),
  ];

  const encrypted = parts.has(ENCRYPTION) ? descendants(await xml(ENCRYPTION), 'CipherReference') : [];
  const locked = new Set(encrypted.map(({ attributes }) => pathFrom('', attributes.URI ?? '')));
  if (pages.some((page) => locked.has(page))) throw protectedBook();
  const attached = items.filter(({ type, path }) => /^(audio|video)\/|\/pdf$/.test(type) && files.has(path));
  return {
    metadata: metadataOf(child(book, 'metadata')),
    warnings,
    sections: pageSections(pages, files, settings, warnings),
    members: attached.map(({ path }) => ({ name: posix.basename(path), content: () => parts.chunks(path) })),
  };
}

export function protectedBook() {
  return unsupported(
    "The book is locked to its buyer's reader (DRM), and no password opens it. Use a copy without DRM.",
  );
}

function metadataOf(about: XmlElement | undefined): Metadata {
  const fields = [about, child(about, 'dc-metadata')].flatMap((parent) => elements(parent));
  const all = (name: string) =>
    fields.filter((field) => localName(field).toLowerCase() === name).map((field) => lineAt(field));
  const modified = fields.find(({ attributes }) => attributes.property === 'dcterms:modified');
  const [date = ''] = all('date');
  return withoutBlanks({
    title: all('title')[0],
    author: all('creator').join('; '),
    description: all('description')[0]
      ?.replace(/<\/?[a-z][^<>]*>/gi, ' ')
      .replace(/ +/g, ' ')
      .trim(),
    keywords: all('subject').filter(Boolean),
    publisher: all('publisher')[0],
    language: all('language')[0],
    copyright: all('rights')[0],
    identifier: all('identifier')[0],
    created: /^\d{4}(-\d\d){0,2}$/.test(date) ? date : /^\d{4}-/.test(date) ? isoDate(date) : undefined,
    modified: isoDate(lineAt(modified)),
    custom: withoutBlanks({ contributor: all('contributor').join('; '), source: all('source').join('; ') }),
  });
}
