import { Lookahead } from '../../bytes/lookahead.js';
import { chunksOf, type Source } from '../../bytes/source.js';
import { child, elements, streamXml, type XmlElement } from '../../bytes/xml.js';
import type { Document, Font, Section } from '../../model/document.js';
import { damaged } from '../../model/errors.js';
import type { RevisionMode, Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { SideText } from '../flow/side-text.js';
import { embeddedMembers } from '../office/embedded.js';
import { warnOfMacros } from '../office/notices.js';
import { TrackedChanges } from './changes.js';
import { OdfLists } from './lists.js';
import { PREFIXES } from './namespaces.js';
import { OdfObjects } from './objects.js';
import { OdfPackage } from './package.js';
import { odfProperties } from './properties.js';
import { OdfStyles } from './styles.js';

/** What all the content of a document shares. */
export interface Odf {
  warnings: Warnings;
  mode: RevisionMode;
  styles: OdfStyles;
  lists: OdfLists;
  objects: OdfObjects;
  changes: TrackedChanges;
  side: SideText;
  /** Form controls, by their ids. */
  controls: Map<string | undefined, XmlElement>;
  /** What fields show where that depends on the sheet or slide, by the names of their elements. */
  fields?: ReadonlyMap<string, string>;
}

export interface OdfBody {
  odf: Odf;
  /** What the body holds. An element that is one of the `containers` comes empty, before its children. */
  content: Lookahead<XmlElement>;
  masters: Map<string | undefined, XmlElement>;
  /** For what master pages hold. */
  masterStyles: OdfStyles;
  /** How its windows were last arranged. */
  viewSettings(): Promise<XmlElement | undefined>;
}

const OUTER_ELEMENTS = /^office:(document|document-content|body|text|spreadsheet|presentation|drawing)$/;

/** Opens a package or a flat file, reads what comes before its body, and leaves that to `sectionsOf`. */
export async function readOdf(
  source: Source,
  settings: Settings,
  containers: string[],
  sectionsOf: (body: OdfBody) => AsyncIterable<Section>,
): Promise<Document> {
  const warnings = new Warnings();
  const isPackage = (await source.read(0, 2)).toString() === 'PK';
  const pack = isPackage ? await OdfPackage.open(source, settings.passwords, warnings) : undefined;
  if (pack?.names.some((name) => /^(Basic\/.+\/(?!script-lb)|Scripts\/)/.test(name))) warnOfMacros(warnings);
  const objects = new OdfObjects(pack, warnings);
  await objects.readAhead();

  const sharedStyles = new OdfStyles();
  const styles = new OdfStyles(sharedStyles);
  const masters: OdfBody['masters'] = new Map();
  const fonts = new Map<string, Font>();
  let meta = child(await pack?.xml('meta.xml'), 'office:meta');
  let flatSettings: XmlElement | undefined;
  const take = (element: XmlElement, scope: OdfStyles) => {
    if (element.name === 'office:meta') meta = element;
    else if (element.name === 'office:settings') flatSettings = element;
    else if (element.name === 'office:master-styles')
      for (const page of elements(element, 'style:master-page')) masters.set(page.attributes['style:name'], page);
    else if (/^office:((automatic-)?styles|font(-face)?-decls)$/.test(element.name)) scope.add(element);
    for (const face of /^office:font/.test(element.name) ? elements(element) : []) {
      const name = (face.attributes['svg:font-family'] ?? face.attributes['fo:font-family'])?.replace(/['"]/g, '');
      if (name) fonts.set(name, { name, embedded: Boolean(child(face, 'svg:font-face-src')) });
    }
  };
  for (const element of elements(await pack?.xml('styles.xml'))) take(element, sharedStyles);

  const isContainer = (name = '') => OUTER_ELEMENTS.test(name) || containers.includes(name);
  const content = new Lookahead(streamXml(pack ? pack.chunks('content.xml') : chunksOf(source), PREFIXES, isContainer));
  for await (const element of content.takeWhile(({ name }) => name !== 'office:body'))
    take(element, pack ? styles : sharedStyles);
  if (!(await content.take())) throw damaged('The document has no body.');

  const shared = {
    lists: new OdfLists(warnings),
    changes: new TrackedChanges(),
    side: new SideText(warnings),
    controls: new Map(),
  };
  const odf: Odf = { warnings, mode: settings.revisions, styles, objects, ...shared };
  const viewSettings = async () => flatSettings ?? pack?.xml('settings.xml');
  const sections = sectionsOf({ odf, content, masters, masterStyles: sharedStyles, viewSettings });
  return {
    metadata: odfProperties(meta),
    warnings,
    fonts,
    sections,
    members: embeddedMembers(objects.embedded.values(), warnings),
  };
}
