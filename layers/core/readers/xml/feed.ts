// RSS in all its versions, and Atom.
import { parseSavedXml } from '../../bytes/saved-xml.js';
import type { Source } from '../../bytes/source.js';
import { child, elements, lineAt, type Prefixes, serializeXml, textIn, type XmlElement } from '../../bytes/xml.js';
import { filledValues, headingOf, inPieces, paragraphsOf } from '../../model/building.js';
import type { Block, Document } from '../../model/document.js';
import { mailDate, withoutBlanks } from '../../model/metadata.js';
import type { Settings } from '../../model/options.js';
import { runsIn, textOf } from '../../model/tree.js';
import { Warnings } from '../../model/warnings.js';
import { htmlBlocks } from '../html/html.js';

const PREFIXES: Prefixes = new Map([
  ['http://www.w3.org/2005/Atom', ''],
  ['http://purl.org/atom/ns#', ''],
  ['http://purl.org/rss/1.0/', ''],
  ['http://www.w3.org/1999/xhtml', ''],
  ['http://purl.org/dc/elements/1.1/', 'dc'],
  ['http://purl.org/rss/1.0/modules/content/', 'content'],
  ['http://www.itunes.com/dtds/podcast-1.0.dtd', 'itunes'],
  ['http://search.yahoo.com/mrss/', 'media'],
]);

/** The fullest first. */
const BODIES = [
  'content:encoded',
  'content',
  'description',
  'summary',
  'subtitle',
  'tagline',
  'dc:description',
  'itunes:summary',
  'itunes:subtitle',
  'media:description',
];

export async function read(source: Source, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  const { encoding, root } = await parseSavedXml(source, settings.encoding, PREFIXES, warnings);
  const channel = child(root, 'channel') ?? root;
  const entries = [...new Set([root, channel])]
    .flatMap((parent) => elements(parent))
    .filter(({ name }) => /^(item|entry)$/.test(name));
  return {
    metadata: withoutBlanks({
      title: titleOf(channel, warnings),
      author: authorOf(channel),
      description: lineAt(channel, 'description') || lineAt(channel, 'subtitle'),
      language: lineAt(channel, 'language') || channel.attributes['xml:lang'],
      copyright: lineAt(channel, 'copyright') || lineAt(channel, 'rights'),
      application: lineAt(channel, 'generator'),
      modified: mailDate(dateOf(channel) || undefined),
      encoding,
      custom: {},
    }),
    warnings,
    sections: inPieces(
      'body',
      [channel, ...entries].flatMap((entry) => entryBlocks(entry, entry === channel ? 1 : 2, warnings)),
    ),
  };
}

const firstLine = (entry: XmlElement, ...names: string[]) =>
  names.map((name) => lineAt(entry, name)).find(Boolean) ?? '';
const dateOf = (entry: XmlElement) =>
  firstLine(entry, 'pubDate', 'published', 'issued', 'updated', 'modified', 'lastBuildDate', 'dc:date');

function authorOf(entry: XmlElement): string {
  const authors = elements(entry).filter(({ name }) => /^(author|dc:creator|managingEditor)$/.test(name));
  return authors.map((author) => lineAt(author, 'name') || lineAt(author)).join('; ') || lineAt(entry, 'itunes:author');
}

function titleOf(entry: XmlElement, warnings: Warnings): string {
  const title = child(entry, 'title');
  return title?.attributes.type === 'html' ? textOf(runsIn(contentOf(title, warnings))) : lineAt(title);
}

/** Feeds put HTML wherever they like: escaped, in CDATA, or as elements. */
function contentOf(element: XmlElement, warnings: Warnings): Block[] {
  if (elements(element).length > 0)
    return htmlBlocks(element.children.map(serializeXml).join('').replaceAll('</br>', ''), warnings);
  const text = textIn(element);
  const isHtml = element.attributes.type !== 'text' && /<\/[a-z]|<(br|img|p)\b|&#?\w+;/i.test(text);
  return isHtml ? htmlBlocks(text, warnings) : paragraphsOf(text.replace(/\n[ \t]+/g, '\n'));
}

function entryBlocks(entry: XmlElement, level: number, warnings: Warnings): Block[] {
  const links = elements(entry, 'link');
  const addressOf = (link: XmlElement) => link.attributes.href ?? link.attributes.url ?? lineAt(link);
  const own = links.find(({ attributes: { rel = 'alternate' } }) => rel === 'alternate');
  const enclosures = [
    ...elements(entry, 'enclosure'),
    ...links.filter(({ attributes }) => attributes.rel === 'enclosure'),
  ];
  const fields = filledValues([
    ['Author', authorOf(entry)],
    ['Date', dateOf(entry)],
    [
      'Categories',
      elements(entry, 'category')
        .map((one) => one.attributes.label ?? one.attributes.term ?? lineAt(one))
        .join(', '),
    ],
    ['Enclosure', enclosures.map(addressOf).join(' ')],
  ]);
  // A summary is mostly the start of the content.
  let said = '';
  const bodies = BODIES.flatMap((name) =>
    [entry, child(entry, 'media:group')].flatMap((parent) => elements(parent, name)),
  ).flatMap((body) => {
    const blocks = contentOf(body, warnings);
    const letters = textOf(runsIn(blocks)).replace(/[^\p{L}\p{N}]/gu, '');
    if (said !== '' && said.includes(letters)) return [];
    said += letters;
    return blocks;
  });
  return [...headingOf(level, titleOf(entry, warnings), own && addressOf(own)), ...fields, ...bodies];
}
