import { isoDate, type Metadata, splitKeywords, withoutBlanks } from '../model/metadata.js';
import { child, descendants, elements, type Prefixes, parseXml, textIn, type XmlElement } from './xml.js';

const PREFIXES: Prefixes = new Map([
  ['http://www.w3.org/1999/02/22-rdf-syntax-ns#', 'rdf'],
  ['http://purl.org/dc/elements/1.1/', 'dc'],
  ['http://ns.adobe.com/xap/1.0/', 'xmp'],
  ['http://ns.adobe.com/pdf/1.3/', 'pdf'],
  // Acrobat's copies of the information dictionary's own keys.
  ['http://ns.adobe.com/pdfx/1.3/', ''],
]);

/** Those that have a field of their own, and XML's and RDF's attributes. */
const NOT_CUSTOM =
  /^(dc:(title|creator|description|subject|rights|format)|xmp:(CreateDate|ModifyDate|CreatorTool)|pdf:(Keywords|Producer))$|^(xml|rdf:|about$)/;

/** The standard fields of an XMP packet, as PDFs and pictures carry it. Custom ones are its other texts and lists of texts. */
export async function readXmp(packet: Uint8Array, extent?: 'with-custom'): Promise<Partial<Metadata>> {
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
  const isPlain = (element: XmlElement): boolean =>
    elements(element).every((inner) => /^rdf:(Alt|Bag|Seq|li)$/.test(inner.name) && isPlain(inner));
  const names = extent
    ? descriptions.flatMap((one) => [
        ...Object.keys(one.attributes),
        ...elements(one)
          .filter(isPlain)
          .map(({ name }) => name),
      ])
    : [];
  const custom = names
    .filter((name) => !NOT_CUSTOM.test(name))
    .map((name) => [name, values(name).join('; ')])
    .filter(([, value]) => value);
  return withoutBlanks({
    ...(extent && { custom: Object.fromEntries(custom) }),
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
