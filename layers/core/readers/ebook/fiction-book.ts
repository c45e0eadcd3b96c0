import { parseSavedXml } from '../../bytes/saved-xml.js';
import type { Source } from '../../bytes/source.js';
import { child, elements, escapeXml, lineAt, type Prefixes, textIn, type XmlElement } from '../../bytes/xml.js';
import { inPieces } from '../../model/building.js';
import type { Document } from '../../model/document.js';
import { splitKeywords, withoutBlanks } from '../../model/metadata.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { htmlBlocks } from '../html/html.js';

const PREFIXES: Prefixes = new Map([
  ['http://www.gribuser.ru/xml/fictionbook/2.0', ''],
  ['http://www.w3.org/1999/xlink', 'xlink'],
]);

// biome-ignore format: a table
const HTML_TAGS = new Map(Object.entries({
  p: 'p', section: 'div', poem: 'div', stanza: 'p', subtitle: 'h6', epigraph: 'blockquote', cite: 'blockquote',
  annotation: 'blockquote', 'text-author': 'p', date: 'p', emphasis: 'em', strong: 'strong', strikethrough: 's', sub: 'sub',
  sup: 'sup', code: 'code', a: 'a', image: 'img', table: 'table', tr: 'tr', td: 'td', th: 'th',
}));

export async function read(source: Source, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  const { encoding, root } = await parseSavedXml(source, settings.encoding, PREFIXES, warnings);
  const about = child(root, 'description', 'title-info');
  const published = child(root, 'description', 'publish-info');
  const binaries = new Map(elements(root, 'binary').map((binary) => [`#${binary.attributes.id}`, binary]));
  const parts = [...elements(about, 'coverpage'), ...elements(about, 'annotation'), ...elements(root, 'body')];
  const blocks = htmlBlocks(parts.map((part) => htmlOf(part, 1)).join(''), warnings, (address) => {
    const binary = binaries.get(address);
    return binary && (async () => Buffer.from(textIn(binary), 'base64'));
  });
  const nameOf = (person: XmlElement) =>
    ['first-name', 'middle-name', 'last-name']
      .map((part) => lineAt(person, part))
      .filter(Boolean)
      .join(' ') || lineAt(person, 'nickname');
  return {
    metadata: withoutBlanks({
      title: lineAt(about, 'book-title'),
      author: elements(about, 'author').map(nameOf).join('; '),
      description: elements(child(about, 'annotation'))
        .map((line) => lineAt(line))
        .join(' '),
      keywords: splitKeywords(lineAt(about, 'keywords')),
      category: elements(about, 'genre')
        .map((genre) => lineAt(genre))
        .join('; '),
      language: lineAt(about, 'lang'),
      publisher: lineAt(published, 'publisher'),
      identifier: lineAt(published, 'isbn'),
      encoding,
      custom: {},
    }),
    warnings,
    sections: inPieces('body', blocks),
  };
}

/** FictionBook is near enough to HTML for one reader to serve both. */
function htmlOf(node: XmlElement | string, level: number): string {
  if (typeof node === 'string') return escapeXml(node);
  const { name, attributes } = node;
  const within = (parent: XmlElement) =>
    parent.children.map((inner) => htmlOf(inner, name === 'section' ? level + 1 : level)).join('');
  if (name === 'title')
    return `<h${Math.min(level, 6)}>${elements(node).map(within).join(' ') || within(node)}</h${Math.min(level, 6)}>`;
  if (name === 'v') return `${within(node)}<br>`;
  const address = attributes['xlink:href'] ?? attributes['l:href'] ?? attributes.href;
  const { id, alt, colspan, rowspan } = attributes;
  const written = Object.entries({ id, alt, colspan, rowspan, [name === 'image' ? 'src' : 'href']: address })
    .map(([key, value]) => (value ? ` ${key}="${escapeXml(value)}"` : ''))
    .join('');
  const tag = HTML_TAGS.get(name) ?? 'span';
  return `<${tag}${written}>${within(node)}</${tag}>`;
}
