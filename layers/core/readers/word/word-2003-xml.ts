// Word 2003 XML is the forerunner of DOCX's markup. It is rewritten as the parts of a DOCX, and read as one.
import { gunzipSync, inflateSync } from 'node:zlib';
import { openCompoundFile } from '../../bytes/compound-file.js';
import { PREFIXES } from '../../bytes/office-package.js';
import { MemoryParts } from '../../bytes/parts.js';
import { chunksOf, type Source } from '../../bytes/source.js';
import {
  child,
  descendants,
  elements,
  localName,
  parseXml,
  textIn,
  type XmlElement,
  xmlElement,
} from '../../bytes/xml.js';
import type { Document } from '../../model/document.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { numberFormatOfCode } from '../flow/number-formats.js';
import { warnOfMacros } from '../office/notices.js';
import { OfficeFile } from '../office/office-file.js';
import { properties2003 } from '../office/properties.js';
import { readWordPackage } from './docx/docx.js';

export async function read(source: Source, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  const root = await parseXml(chunksOf(source), PREFIXES, warnings.keepingStartOf('the file'));
  const rewriter = new Rewriter();
  await warnings.sparing('The embedded objects', () => addObjects(root, rewriter, warnings));
  if (root.attributes['w:macrosPresent'] === 'yes') warnOfMacros(warnings);
  const document = await readWordPackage(new OfficeFile(rewriter.packageOf(root), warnings), settings);
  return { ...document, metadata: properties2003(root) };
}

/** One compound file holds them all, each as its length and then its deflated bytes. */
async function addObjects(root: XmlElement, rewriter: Rewriter, warnings: Warnings): Promise<void> {
  const data = child(root, 'w:docOleData', 'w:binData');
  if (!data) return;
  const { streams } = await openCompoundFile(Buffer.from(textIn(data), 'base64'));
  for (const { name, read } of [...streams.values()].filter((stream) => stream.name.startsWith('_'))) {
    const stored = await read();
    warnings.sparing(`The embedded object ${name}`, () =>
      rewriter.relate('oleObject', name, inflateSync(stored.subarray(4))),
    );
  }
}

const NEW_NAMES = new Map(
  Object.entries({
    'w:hlink': 'w:hyperlink',
    'w:bookmark': 'w:anchor',
    'w:listPr': 'w:numPr',
    'w:ilfo': 'w:numId',
    'w:listDef': 'w:abstractNum',
    'w:listDefId': 'w:abstractNumId',
    'w:list': 'w:num',
    'w:ilst': 'w:abstractNumId',
    'w:listStyleLink': 'w:numStyleLink',
    'w:vmerge': 'w:vMerge',
    'w:hmerge': 'w:hMerge',
    'w:first-line': 'w:firstLine',
    'w:drop-cap': 'w:dropCap',
    'w:suppressRef': 'w:customMarkFollows',
    'aml:author': 'w:author',
    'aml:createdate': 'w:date',
  }),
);
const ANNOTATIONS = new Map([
  ['Word.Insertion', 'w:ins'],
  ['Word.Deletion', 'w:del'],
  ['Word.Bookmark.Start', 'w:bookmarkStart'],
]);
const KNOWN_PREFIX = /^(w|v|o|m):/;
const MAIN = 'document.xml';

class Rewriter {
  readonly #parts = new MemoryParts();
  readonly #relationships: XmlElement[] = [];
  readonly #gathered = new Map(['footnote', 'endnote', 'comment'].map((kind) => [kind, xmlElement(`w:${kind}s`)]));
  readonly #xmlParts = [MAIN];

  packageOf(root: XmlElement): MemoryParts {
    const rewritten = (name: string, stored: string) => xmlElement(name, {}, this.#content(child(root, stored)));
    const styles = rewritten('w:styles', 'w:styles');
    const dewarnings = [
      xmlElement('w:rFonts', child(root, 'w:fonts', 'w:defaultFonts')?.attributes),
      xmlElement('w:sz', { 'w:val': '20' }),
    ];
    styles.children.push(
      xmlElement('w:docDewarnings', {}, [xmlElement('w:rPrDefault', {}, [xmlElement('w:rPr', {}, dewarnings)])]),
    );
    this.relate('styles', 'styles.xml', styles);
    this.relate('numbering', 'numbering.xml', rewritten('w:numbering', 'w:lists'));
    this.relate('fontTable', 'fonts.xml', rewritten('w:fonts', 'w:fonts'));
    // The separator lines of notes are stored as notes, so the settings are not rewritten.
    const numbering = elements(child(root, 'w:docPr')).map((one) => ({
      ...one,
      children: elements(one).map(withCamelCaseValue),
    }));
    this.relate('settings', 'settings.xml', xmlElement('w:settings', {}, numbering));
    this.#parts.set(MAIN, rewritten('w:body', 'w:body'));
    for (const [kind, part] of this.#gathered) this.relate(`${kind}s`, `${kind}s.xml`, part);

    const relationship = xmlElement('Relationship', { Type: 'officeDocument', Target: MAIN });
    this.#parts.set('_rels/.rels', xmlElement('Relationships', {}, [relationship]));
    const pictures = this.#relationships.filter(({ attributes }) => attributes.Type === 'image');
    for (const name of this.#xmlParts) {
      this.#parts.set(
        `_rels/${name}.rels`,
        xmlElement('Relationships', {}, name === MAIN ? this.#relationships : pictures),
      );
    }
    return this.#parts;
  }

  /** The name is the relationship's id as well. */
  relate(kind: string, name: string, content: XmlElement | Buffer): void {
    const part = name.replace(/[^\w.]/g, '_');
    this.#parts.set(part, content);
    if (!Buffer.isBuffer(content)) this.#xmlParts.push(part);
    this.#relationships.push(xmlElement('Relationship', { Id: name, Type: kind, Target: part }));
  }

  #content(parent: XmlElement | undefined): XmlElement['children'] {
    return (parent?.children ?? []).flatMap((node) => (typeof node === 'string' ? node : this.#rewrite(node)));
  }

  #rewrite(stored: XmlElement): XmlElement['children'] {
    const attributes = Object.fromEntries(
      Object.entries(stored.attributes).map(([key, value]) => [NEW_NAMES.get(key) ?? key, value]),
    );
    const renamed = (name: string, more = {}) => xmlElement(name, { ...attributes, ...more }, this.#content(stored));
    const gather = (kind: string) => {
      const { children } = this.#gathered.get(kind) as XmlElement;
      const item = renamed(`w:${kind}`);
      item.attributes['w:id'] = String(children.push(item));
      return xmlElement(`w:${kind}Reference`, item.attributes);
    };
    switch (stored.name) {
      case 'w:footnote':
      case 'w:endnote':
        return attributes['w:type'] ? [] : [gather(localName(stored))];
      case 'w:hdr':
      case 'w:ftr': {
        const margin = renamed(stored.name);
        this.relate(stored.name === 'w:hdr' ? 'header' : 'footer', `margin${this.#relationships.length}.xml`, margin);
        return [];
      }
      case 'w:binData': {
        const [name, bytes] = [attributes['w:name'] ?? '', Buffer.from(textIn(stored), 'base64')];
        this.relate('image', name, /\.[ew]mz$/.test(name) ? unzippedIfWhole(bytes) : bytes);
        return [];
      }
      case 'v:imagedata':
        return [renamed(stored.name, { 'r:id': attributes.src })];
      case 'o:OLEObject':
        return [renamed(stored.name, { 'r:id': attributes.ObjectID })];
      case 'w:nfc':
        return [xmlElement('w:numFmt', { 'w:val': numberFormatOfCode(Number(attributes['w:val'])) })];
      case 'aml:annotation': {
        const name = ANNOTATIONS.get(attributes['w:type'] ?? '');
        if (attributes['w:type'] === 'Word.Comment') return [gather('comment')];
        return name ? [renamed(name)] : descendants(stored, 'w:r').flatMap((run) => this.#rewrite(run));
      }
      default:
        // Sections, hints and the author's own XML only wrap what counts.
        return KNOWN_PREFIX.test(stored.name)
          ? [renamed(NEW_NAMES.get(stored.name) ?? stored.name)]
          : this.#content(stored);
    }
  }
}

function withCamelCaseValue({ name, attributes }: XmlElement): XmlElement {
  return xmlElement(name, {
    'w:val': attributes['w:val']?.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()),
  });
}

function unzippedIfWhole(bytes: Buffer): Buffer {
  try {
    return gunzipSync(bytes);
  } catch {
    return bytes;
  }
}
