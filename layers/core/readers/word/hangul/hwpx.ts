// OWPML (KS X 6101), Hangul's XML in a zip.

import { isCompoundFile } from '../../../bytes/compound-file.js';
import { openZipParts } from '../../../bytes/salvaged-zip.js';
import { concatenate, type Source } from '../../../bytes/source.js';
import {
  child,
  descendants,
  elements,
  lineAt,
  numberOf,
  parseXml,
  textIn,
  type XmlElement,
} from '../../../bytes/xml.js';
import { paragraphsOf, type StyleChanges } from '../../../model/building.js';
import type { Block, Document, Picture } from '../../../model/document.js';
import { isoDate, splitKeywords, withoutBlanks } from '../../../model/metadata.js';
import { Warnings } from '../../../model/warnings.js';
import { tableOfCells } from '../../flow/placed-cells.js';
import { SideText } from '../../flow/side-text.js';
import { TypedText } from '../../flow/typed-text.js';
import { embeddedMembers } from '../../office/embedded.js';
import { byNumberedName } from '../../office/office-file.js';
import { type Aside, placeControl } from './controls.js';
import { lockedHangul } from './version-3.js';

const PREFIXES = new Map(
  [
    ...['2011', '2016'].flatMap((year) =>
      ['paragraph', 'head', 'core'].map((part) => `http://www.hancom.co.kr/hwpml/${year}/${part}`),
    ),
    'http://www.idpf.org/2007/opf/',
    'http://www.idpf.org/2007/opf',
  ].map((namespace) => [namespace, '']),
);

const ASIDES = new Map<string, Aside>(
  Object.entries({
    header: 'header',
    footer: 'footer',
    footNote: 'footnote',
    endNote: 'endnote',
    hiddenComment: 'comment',
  } as const),
);
const CHARACTERS = new Map(Object.entries({ tab: '\t', lineBreak: '\n', hyphen: '-', nbSpace: '\xa0', fwSpace: ' ' }));
const MANIFEST = 'META-INF/manifest.xml';

export async function read(source: Source): Promise<Document> {
  const warnings = new Warnings();
  const parts = await openZipParts(source, warnings);
  if (parts.has(MANIFEST) && (await concatenate(parts.chunks(MANIFEST))).includes('encryption-data'))
    throw lockedHangul();
  const xml = (name: string) =>
    warnings.sparing(name, () => parseXml(parts.chunks(name), PREFIXES, warnings.keepingStartOf(name)));
  const contents = await xml('Contents/content.hpf');
  const files = new Map(descendants(contents, 'item').map(({ attributes }) => [attributes.id, attributes.href ?? '']));
  const shapes = descendants(await xml('Contents/header.xml'), 'charPr').map(
    (shape): [string | undefined, StyleChanges] => [
      shape.attributes.id,
      {
        bold: Boolean(child(shape, 'bold')),
        italic: Boolean(child(shape, 'italic')),
        underline: child(shape, 'underline')?.attributes.type === 'BOTTOM',
      },
    ],
  );
  const side = new SideText(warnings);
  const reading = new Reading(new Map(shapes), side, (id) => {
    const name = files.get(id) ?? '';
    return parts.has(name) ? () => concatenate(parts.chunks(name)) : undefined;
  });
  const blocks: Block[][] = [];
  for (const name of parts.writtenNames
    .filter((part) => /^Contents\/section\d+\.xml$/i.test(part))
    .sort(byNumberedName)) {
    blocks.push(reading.blocksIn(await xml(name)));
  }
  const about = (name: string) =>
    lineAt(descendants(contents, 'meta').find(({ attributes }) => attributes.name === name));
  const metadata = withoutBlanks({
    title: lineAt(contents, 'metadata', 'title'),
    author: about('creator'),
    subject: about('subject'),
    description: about('description'),
    keywords: splitKeywords(about('keyword')),
    lastModifiedBy: about('lastsaveby'),
    created: isoDate(about('CreatedDate')),
    modified: isoDate(about('ModifiedDate')),
    custom: {},
  });
  const objects = parts.writtenNames
    .filter((name) => /^BinData\/.*\.ole$/i.test(name))
    .map((name, index) => ({
      name: `object${index + 1}`,
      async load() {
        // It may have its length in front, as in version 5.
        const stored = await concatenate(parts.chunks(name));
        return isCompoundFile(stored) ? stored : stored.subarray(4);
      },
    }));
  return { metadata, warnings, sections: side.around(blocks.flat()), members: embeddedMembers(objects, warnings) };
}

class Reading {
  constructor(
    private readonly shapes: Map<string | undefined, StyleChanges>,
    private readonly side: SideText,
    private readonly loader: (id: string | undefined) => Picture['load'],
  ) {}

  blocksIn(parent: XmlElement | undefined): Block[] {
    const text = new TypedText();
    for (const element of elements(parent)) this.#type(element, text);
    return text.finish();
  }

  #type(element: XmlElement, text: TypedText): void {
    const { name, attributes, children } = element;
    const load = name === 'img' ? this.loader(attributes.binaryItemIDRef) : undefined;
    if (name === 'run') text.restyle(this.shapes.get(attributes.charPrIDRef) ?? {});
    if (name === 't')
      text.type(
        children
          .map((node) => (typeof node === 'string' ? node : (CHARACTERS.get(node.name) ?? textIn(node))))
          .join(''),
      );
    else if (name === 'tbl') text.float(this.#table(element));
    else if (name === 'script') text.float(paragraphsOf(textIn(element)));
    else if (load) text.float([{ type: 'image', picture: { load } }]);
    else if (name === 'subList') text.float(this.blocksIn(element));
    else if (ASIDES.has(name)) placeControl(ASIDES.get(name), () => this.blocksIn(element), text, this.side);
    else for (const inner of elements(element)) this.#type(inner, text);
    if (name === 'p') text.endParagraph();
  }

  #table(table: XmlElement): Block[] {
    const cells = elements(table, 'tr')
      .flatMap((row) => elements(row, 'tc'))
      .map((cell) => {
        const { rowAddr, colAddr, rowSpan, colSpan } = {
          ...child(cell, 'cellAddr')?.attributes,
          ...child(cell, 'cellSpan')?.attributes,
        };
        const place = { row: numberOf(rowAddr) ?? 0, column: numberOf(colAddr) ?? 0 };
        return { ...place, rowSpan: numberOf(rowSpan), columnSpan: numberOf(colSpan), blocks: this.blocksIn(cell) };
      });
    return [...this.blocksIn(child(table, 'caption')), ...tableOfCells(cells)];
  }
}
