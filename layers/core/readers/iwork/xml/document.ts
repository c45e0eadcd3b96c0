import type { XmlPackage } from '../../../bytes/iwork-package.js';
import {
  child,
  descendants,
  elements,
  isOn,
  localName,
  numberOf,
  parseXml,
  type XmlElement,
} from '../../../bytes/xml.js';
import type { FormatId } from '../../../identify/table.js';
import type { Document, Section } from '../../../model/document.js';
import { type Metadata, splitKeywords, withoutBlanks } from '../../../model/metadata.js';
import type { Settings } from '../../../model/options.js';
import { Warnings } from '../../../model/warnings.js';
import { SideText } from '../../flow/side-text.js';
import { sheetSections, slideSection } from '../sections.js';
import { Content } from './content.js';

const PREFIXES = new Map(
  ['sf', 'sfa', 'sl', 'ls', 'keynote2'].map((name) => [
    `http://developer.apple.com/namespaces/${name}`,
    name.replace('note2', ''),
  ]),
);

export async function readXmlDocument(pack: XmlPackage, format: FormatId, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  const root = await parseXml(pack.xml(), PREFIXES, warnings.keepingStartOf('the document'));
  const side = new SideText(warnings);
  const content = new Content(root, pack, side, settings.revisions);
  const sections =
    format === 'keynote'
      ? slides(root, content)
      : format === 'numbers'
        ? sheets(root, content)
        : pages(root, content, side);
  return { metadata: metadataOf(root), warnings, sections };
}

function metadataOf(root: XmlElement): Metadata {
  const fields = elements(elements(root).find((element) => localName(element) === 'metadata'));
  const about = (name: string) =>
    elements(fields.find((field) => localName(field) === name))
      .flatMap((value) => [value, ...elements(value)])
      .flatMap(({ attributes }) => attributes['sfa:string'] || [])
      .join('; ');
  return withoutBlanks({
    title: about('title'),
    author: about('authors'),
    description: about('comment'),
    keywords: splitKeywords(about('keywords')),
    copyright: about('copyright'),
    custom: {},
  });
}

function pages(root: XmlElement, content: Content, side: SideText): AsyncGenerator<Section> {
  const rest = elements(root).filter((element) => !/^(section-prototypes|headers|footers)$/.test(localName(element)));
  for (const kind of ['header', 'footer'] as const) {
    for (const margin of elements(child(root, `sf:${kind}s`))) side.addMargin(kind, content.blocksOf(margin));
  }
  return side.around([child(root, 'sf:text-storage'), ...rest].flatMap((element) => content.blocksOf(element)));
}

function* sheets(root: XmlElement, content: Content): Generator<Section> {
  for (const sheet of descendants(child(root, 'ls:workspace-array') ?? root, 'ls:workspace')) {
    yield* sheetSections(sheet.attributes['ls:workspace-name'], content.blocksOf(sheet));
  }
}

function* slides(root: XmlElement, content: Content): Generator<Section> {
  const { 'sfa:w': width, 'sfa:h': height } = child(root, 'key:size')?.attributes ?? {};
  for (const [index, slide] of elements(child(root, 'key:slide-list'), 'key:slide').entries()) {
    const [title, notes] = ['key:title-placeholder', 'key:notes'].map((name) => content.blocksOf(child(slide, name)));
    yield slideSection({
      number: index + 1,
      title: title ?? [],
      content: content.blocksOf(slide),
      notes: notes ?? [],
      isHidden: isOn(slide.attributes['key:hidden']),
      size: { width: numberOf(width), height: numberOf(height) },
    });
  }
}
