// Presentations and drawings, which are both pages of shapes.

import type { Source } from '../../bytes/source.js';
import { child, elements, textIn, type XmlElement } from '../../bytes/xml.js';
import type { Document, Section } from '../../model/document.js';
import type { Settings } from '../../model/options.js';
import type { Reader } from '../readers.js';
import { type Shape, slideSection, withText } from '../slides/shapes.js';
import { asShape, isDrawing, noteControls, readDrawing } from './drawings.js';
import { type Odf, type OdfBody, readOdf } from './file.js';
import { readAnnotation, Story } from './story.js';

const DECLARED = ['header', 'footer', 'date-time'];

export const read: Reader = (source, settings) => readPages(source, settings, 'slide');

export const readDrawingPages: Reader = (source, settings) => readPages(source, settings, 'page');

function readPages(source: Source, settings: Settings, type: 'slide' | 'page'): Promise<Document> {
  return readOdf(source, settings, [], async function* (body) {
    const declarations = new Map<string | undefined, string>();
    let number = 0;
    for await (const element of body.content.takeWhile()) {
      if (element.name.endsWith('-decl')) declarations.set(element.attributes['presentation:name'], textIn(element));
      if (element.name === 'draw:page') yield { ...readPage(element, ++number, declarations, body), type };
    }
  });
}

function shapesIn(shapes: XmlElement[], odf: Odf): Shape[] {
  return shapes.filter(isDrawing).flatMap((shape) => readDrawing(shape, odf, Story.blocksOf).flatMap(asShape));
}

function readPage(
  page: XmlElement,
  number: number,
  declarations: Map<string | undefined, string>,
  body: OdfBody,
): Section {
  const { masters, masterStyles } = body;
  const master = masters.get(page.attributes['draw:master-page-name']);
  const withFields = ({ attributes }: XmlElement): Odf => {
    const declared = DECLARED.map(
      (kind) => [`presentation:${kind}`, declarations.get(attributes[`presentation:use-${kind}-name`]) ?? ''] as const,
    );
    return { ...body.odf, fields: new Map([...declared, ['text:page-number', String(number)]]) };
  };
  const settingsOf = ({ attributes }: XmlElement) =>
    body.odf.styles.properties('drawing-page', attributes['draw:style-name'], 'drawing-page');
  /** A master's placeholders only prompt the author, but for those that a page switches on. */
  const shownBy = (own: XmlElement, template: XmlElement | undefined) => {
    const settings = settingsOf(own);
    const shown = elements(template).filter(({ attributes: { 'presentation:class': kind } }) =>
      kind
        ? settings[`presentation:display-${kind}`] === 'true'
        : settings['presentation:background-objects-visible'] !== 'false',
    );
    return withText(shapesIn(shown, { ...withFields(own), styles: masterStyles }));
  };

  const odf = withFields(page);
  for (const forms of elements(page, 'office:forms')) noteControls(forms, odf);
  const notes = child(page, 'presentation:notes');
  const annotations = elements(page).filter(({ name }) => name.endsWith(':annotation'));
  return slideSection({
    number,
    size: masterStyles.pageSize(master),
    hidden: settingsOf(page)['presentation:visibility'] === 'hidden',
    shapes: [...shapesIn(elements(page), odf), ...shownBy(page, master)],
    notes: notes
      ? [...shapesIn(elements(notes), withFields(notes)), ...shownBy(notes, child(master, 'presentation:notes'))]
      : [],
    comments: [...odf.side.comments.splice(0), ...annotations.map((annotation) => readAnnotation(annotation, odf))],
  });
}
