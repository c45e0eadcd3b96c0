import { isoDate, type Metadata, splitKeywords, withoutBlanks } from '../model/metadata.js';
import { child, descendants, type Prefixes, parseXml, textIn } from './xml.js';

const PREFIXES: Prefixes = new Map([
  ['http://www.w3.org/1999/02/22-rdf-syntax-ns#', 'rdf'],
  ['http://purl.org/dc/elements/1.1/', 'dc'],
  ['http://ns.adobe.com/xap/1.0/', 'xmp'],
  ['http://ns.adobe.com/pdf/1.3/', 'pdf'],
]);

/** The standard fields of an XMP packet, as PDFs and pictures carry it. */
export async function readXmp(packet: Uint8Array): Promise<Partial<Metadata>> {
  const descriptions = descendants(await parseXml([packet], PREFIXES), 'rdf:Description');
  // A property is an attribute, an element with text, or an element with a list.
  const values = (name: string) =>
    descriptions
      .flatMap((description) => {
        const element = child(description, name);
        const items = descendants(element, 'rdf:li');
        return items.length > 0 ? items.map(textIn) : [description.attributes[name] ?? textIn(element)];
      })
      .map((value) => value.trim())
      .filter(Boolean);
  const subjects = values('dc:subject');
  return withoutBlanks({
    title: values('dc:title')[0],
    author: values('dc:creator').join('; '),
    description: values('dc:description')[0],
    keywords: subjects.length > 0 ? subjects : splitKeywords(values('pdf:Keywords')[0]),
    copyright: values('dc:rights')[0],
    created: isoDate(values('xmp:CreateDate')[0]),
    modified: isoDate(values('xmp:ModifyDate')[0]),
    application: values('xmp:CreatorTool')[0],
    producer: values('pdf:Producer')[0],
  });
}
