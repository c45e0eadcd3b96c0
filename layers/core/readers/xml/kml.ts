import { parseSavedXml } from '../../bytes/saved-xml.js';
import type { Source } from '../../bytes/source.js';
import {
  child,
  descendants,
  elements,
  lineAt,
  type Prefixes,
  serializeXml,
  textIn,
  type XmlElement,
} from '../../bytes/xml.js';
import { filledValues, headingOf, inPieces } from '../../model/building.js';
import type { Block, Document } from '../../model/document.js';
import { withoutBlanks } from '../../model/metadata.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { htmlBlocks } from '../html/html.js';

const PREFIXES: Prefixes = new Map([
  ['http://www.opengis.net/kml/2.2', ''],
  ['http://www.w3.org/2005/Atom', 'atom'],
]);
const FEATURE = /^(Document|Folder|Placemark|NetworkLink|(Ground|Screen|Photo)Overlay|gx:Tour)$/;

export async function read(source: Source, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  const { encoding, root } = await parseSavedXml(source, settings.encoding, PREFIXES, warnings);
  const [top] = featuresIn(root);
  return {
    metadata: withoutBlanks({
      title: lineAt(top, 'name'),
      author: lineAt(top, 'atom:author', 'atom:name'),
      encoding,
      custom: {},
    }),
    warnings,
    sections: inPieces(
      'body',
      featuresIn(root).flatMap((feature) => featureBlocks(feature, 1, warnings)),
    ),
  };
}

function featuresIn(parent: XmlElement): XmlElement[] {
  return elements(parent).filter(({ name }) => FEATURE.test(name));
}

/** What Google Earth shows of a feature in its list and its balloon. Of its geometry, only a point is given. */
function featureBlocks(feature: XmlElement, level: number, warnings: Warnings): Block[] {
  const extended = child(feature, 'ExtendedData');
  const [longitude, latitude] = lineAt(feature, 'Point', 'coordinates').split(/\s*,\s*/);
  const description = child(feature, 'description');
  const html =
    elements(description).length > 0 ? (description?.children ?? []).map(serializeXml).join('') : textIn(description);
  return [
    ...headingOf(Math.min(level, 6), lineAt(feature, 'name')),
    ...filledValues([
      ['Summary', lineAt(feature, 'Snippet') || lineAt(feature, 'snippet')],
      ['Address', lineAt(feature, 'address')],
      ['Phone', lineAt(feature, 'phoneNumber')],
      [
        'Time',
        lineAt(feature, 'TimeStamp') ||
          elements(child(feature, 'TimeSpan'))
            .map((end) => lineAt(end))
            .join(' – '),
      ],
      ['Position', latitude && `${latitude}, ${longitude}`],
      ['Link', lineAt(feature, 'Link', 'href') || lineAt(feature, 'Url', 'href')],
      ...[...elements(extended, 'Data'), ...descendants(extended, 'SimpleData')].map((data): [string, string] => [
        lineAt(data, 'displayName') || (data.attributes.name ?? ''),
        textIn(child(data, 'value') ?? (data.name === 'Data' ? undefined : data)),
      ]),
    ]),
    ...htmlBlocks(html.replaceAll('</br>', ''), warnings),
    ...featuresIn(feature).flatMap((inner) => featureBlocks(inner, level + 1, warnings)),
  ];
}
