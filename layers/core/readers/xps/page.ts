// A fixed page as glyphs and rules, which are then laid out as a PDF's are.
import { descendants, elements, numberOf, type XmlElement } from '../../bytes/xml.js';
import type { Picture } from '../../model/document.js';
import { POINTS_IN_A_PIXEL } from '../../model/units.js';
import { around } from '../pdf/layout/geometry.js';
import { addOutlines } from '../pdf/outlines.js';
import { lookOfFontName, type PageContent, UNMARKED } from '../pdf/page-content.js';
import type { XpsFont } from './font.js';
import { type Matrix, outlinesOf, pathData, placed, propertyOf, within } from './geometry.js';

/** What a page refers to, by the addresses that it gives. */
export interface PageParts {
  resources: ReadonlyMap<string, XmlElement>;
  font(address: string): XpsFont;
  picture(address: string): Picture['load'];
}

const MOST_PATHS = 20_000;
/** A brush may paint with itself. */
const MOST_ELEMENTS = 1_000_000;
const DEEPEST_NESTING = 200;
const USUAL_ADVANCE = 0.5;

export function pageContent(page: XmlElement, parts: PageParts): PageContent {
  const side = (name: string) => (numberOf(page.attributes[name]) ?? 0) * POINTS_IN_A_PIXEL;
  const content: PageContent = {
    ...{ width: side('Width') || 612, height: side('Height') || 792, hasMarks: false, mayHaveAnnotations: false },
    ...{ glyphs: [], pictures: [], tags: [], fonts: [], rules: [], fills: [], shapes: [] },
  };
  let [paths, visits] = [0, 0];
  const visit = (element: XmlElement, outer: Matrix, outerLink: string | undefined, depth: number): void => {
    if (depth > DEEPEST_NESTING || visits++ > MOST_ELEMENTS) return;
    const property = (name: string) => propertyOf(element, name, parts.resources);
    const transform = property(element.name === 'VisualBrush' ? 'Transform' : 'RenderTransform');
    const matrix = within(outer, typeof transform === 'object' ? transform.attributes.Matrix : transform);
    const address = element.attributes['FixedPage.NavigateUri'] ?? outerLink;
    const link = /^[a-z][\w+.-]*:/i.test(address ?? '') ? address : undefined;
    const fill = property('Fill');
    if (element.name === 'Glyphs')
      addGlyphs(element, { matrix, link, color: colorOf(fill) ?? '#000000' }, parts, content);
    else if (element.name === 'Path' && paths++ < MOST_PATHS) addPath(element, matrix, parts, content);
    const inner =
      element.name === 'VisualBrush'
        ? [property('Visual')]
        : [fill, ...elements(element).filter(({ name }) => !name.includes('.'))];
    for (const next of inner) if (typeof next === 'object') visit(next, matrix, link, depth + 1);
  };
  visit(page, [POINTS_IN_A_PIXEL, 0, 0, POINTS_IN_A_PIXEL, 0, 0], undefined, 0);
  content.hasMarks = [content.pictures, content.shapes, content.fills, content.rules].some(({ length }) => length > 0);
  return content;
}

function colorOf(brush: XmlElement | string | undefined): string | undefined {
  const written = typeof brush === 'object' ? (descendants(brush, 'GradientStop')[0] ?? brush).attributes.Color : brush;
  const [, alpha, color] = /^#([\da-f]{2})?([\da-f]{6})$/i.exec(written ?? '') ?? [];
  return color && alpha !== '00' ? `#${color.toLowerCase()}` : undefined;
}

function addPath(path: XmlElement, matrix: Matrix, parts: PageParts, content: PageContent): void {
  const [data, fill, stroke] = ['Data', 'Fill', 'Stroke'].map((name) => propertyOf(path, name, parts.resources));
  const outlines =
    typeof data === 'string'
      ? outlinesOf(data, matrix)
      : outlinesOf(pathData(data), within(matrix, data?.attributes.Transform));
  const edges = outlines.flatMap((outline) => outline.edges.map(({ rect }) => rect));
  const image = typeof fill === 'object' ? fill.attributes.ImageSource : undefined;
  const color = colorOf(fill);
  if (image && edges.length > 0) {
    const bounds = around(edges);
    const load = parts.picture(image.replace(/^\{ColorConvertedBitmap\s+(\S+).*/, '$1'));
    const picture = { width: bounds.right - bounds.left, height: bounds.bottom - bounds.top, ...(load && { load }) };
    content.pictures.push({ ...bounds, picture, mark: UNMARKED });
  } else if (color || stroke) addOutlines(outlines, { color, isStroked: stroke !== undefined }, content);
}

/** "(characters:glyphs)index,advance,offset", of which any part may be left out. */
const INDEX = /^(?:\((\d+)(?::(\d+))?\))?(\d*)(?:,([^,]*))?(?:,([^,]*))?/;

function addGlyphs(
  { attributes }: XmlElement,
  { matrix, link, color }: { matrix: Matrix; link: string | undefined; color: string },
  parts: PageParts,
  { glyphs }: PageContent,
): void {
  const font = parts.font(attributes.FontUri ?? '');
  const look = lookOfFontName(font.name);
  const { StyleSimulations: simulated = '', Indices = '', UnicodeString = '' } = attributes;
  const face = {
    ...look,
    font: font.name,
    color,
    invisible: false,
    bold: look.bold || /Bold/.test(simulated),
    italic: look.italic || /Italic/.test(simulated),
  };
  const em = numberOf(attributes.FontRenderingEmSize) ?? 0;
  const isRightToLeft = (numberOf(attributes.BidiLevel) ?? 0) % 2 === 1;
  const [a, b, c, d] = matrix;
  const angle = (Math.round((Math.atan2(b, a) * 180) / Math.PI) + 360) % 360;
  const indices = Indices ? Indices.replaceAll(' ', '').split(';') : [];
  const characters = UnicodeString.replace(/^\{\}/, '');
  let [x, at, afterSpace, restOfCluster] = [numberOf(attributes.OriginX) ?? 0, 0, false, 0];
  for (let index = 0; index < indices.length || at < characters.length; index++) {
    const [, characterCount, glyphCount = '1', written, stated, offset] = INDEX.exec(indices[index] ?? '') ?? [];
    const length =
      restOfCluster > 0 ? 0 : Number(characterCount) || String.fromCodePoint(characters.codePointAt(at) ?? 0).length;
    const given = characters.slice(at, at + length);
    const glyph = written ? Number(written) : font.glyphOf(given);
    const advance = em * (stated ? (numberOf(stated) ?? 0) / 100 : (font.advanceOf(glyph) ?? USUAL_ADVANCE));
    const text = characters ? given : (font.characterOf(glyph ?? -1) ?? (written ? '\ufffd' : ''));
    const shift = (em * (numberOf(offset) ?? 0)) / 100;
    const [left, y] = placed(
      matrix,
      isRightToLeft ? x - advance - shift : x + shift,
      numberOf(attributes.OriginY) ?? 0,
    );
    if (text.trim() && em > 0) {
      const measures = { advance: advance * Math.hypot(a, b), size: em * Math.hypot(c, d), angle };
      glyphs.push({
        text,
        x: left,
        y,
        ...measures,
        face,
        afterSpace,
        mark: UNMARKED,
        link,
        ...(text === '\ufffd' && { isUnmapped: true }),
      });
    }
    afterSpace = text !== '' && text.trim() === '' && !isRightToLeft;
    restOfCluster = restOfCluster > 0 ? restOfCluster - 1 : Number(glyphCount) - 1;
    at += length;
    x += isRightToLeft ? -advance : advance;
  }
}
