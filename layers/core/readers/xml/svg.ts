import { parseSavedXml } from '../../bytes/saved-xml.js';
import { readAll, type Source } from '../../bytes/source.js';
import {
  child,
  descendants,
  elements,
  lineAt,
  numberOf,
  type Prefixes,
  serializeXml,
  type XmlElement,
} from '../../bytes/xml.js';
import { inPieces, paragraphsOf } from '../../model/building.js';
import type { Block, Document } from '../../model/document.js';
import { withoutBlanks } from '../../model/metadata.js';
import type { Settings } from '../../model/options.js';
import { POINTS_IN_A_PIXEL, pointsOf } from '../../model/units.js';
import { Warnings } from '../../model/warnings.js';
import { htmlBlocks } from '../html/html.js';

const PREFIXES: Prefixes = new Map([
  ['http://www.w3.org/2000/svg', ''],
  ['http://www.w3.org/1999/xhtml', ''],
  ['http://purl.org/dc/elements/1.1/', 'dc'],
]);

export async function read(source: Source, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  const { encoding, root } = await parseSavedXml(source, settings.encoding, PREFIXES, warnings);
  const box = (root.attributes.viewBox ?? '')
    .trim()
    .split(/[\s,]+/)
    .map(numberOf);
  const pixels = (side: string, inBox: number | undefined) => {
    const points = pointsOf(root.attributes[side], 1 / POINTS_IN_A_PIXEL);
    return Math.round(points === undefined ? (inBox ?? 0) : points / POINTS_IN_A_PIXEL);
  };
  const [width, height] = [pixels('width', box[2]), pixels('height', box[3])];
  const size = width > 0 && height > 0 ? { width, height } : undefined;
  const about = (name: string) => lineAt(descendants(child(root, 'metadata'), name)[0]);
  const [first, ...rest] = inPieces('image', blocksOf(root, warnings));
  return {
    metadata: withoutBlanks({
      title: lineAt(root, 'title') || lineAt(child(elements(child(root, 'metadata'))[0], 'cc:Work'), 'dc:title'),
      author: about('dc:creator'),
      description: lineAt(root, 'desc') || about('dc:description'),
      ...size,
      encoding,
      custom: {},
    }),
    warnings,
    drawing: { load: () => readAll(source) },
    sections: first ? [{ ...first, ...(size && { size: { ...size, unit: 'px' } }) }, ...rest] : [],
  };
}

function blocksOf(element: XmlElement, warnings: Warnings): Block[] {
  switch (element.name) {
    case 'title':
    case 'desc':
    case 'flowPara':
      return paragraphsOf(lineAt(element));
    case 'text':
    case 'textArea':
      return paragraphsOf(
        linesOf(element, { y: element.attributes.y })
          .replace(/ +/g, ' ')
          .replace(/ ?\n[ \n]*/g, '\n'),
      );
    case 'foreignObject':
      return htmlBlocks(element.children.map(serializeXml).join('').replaceAll('</br>', ''), warnings);
    case 'switch':
      // Its children are the same thing for abler and less able viewers.
      return (
        elements(element)
          .map((choice) => blocksOf(choice, warnings))
          .find((blocks) => blocks.length > 0) ?? []
      );
    default:
      return elements(element).flatMap((inner) => blocksOf(inner, warnings));
  }
}

/** A span that goes back to a given x and to another y begins a line. */
function linesOf({ children }: XmlElement, line: { y: string | undefined }): string {
  return children
    .map((node) => {
      if (typeof node === 'string') return node.replace(/[\t\n]/g, ' ');
      const { x, y = line.y, dy } = node.attributes;
      const isBelow = x !== undefined && (numberOf(y) !== numberOf(line.y) || Boolean(numberOf(dy)));
      line.y = y;
      return (
        (isBelow || /^(title|desc|tbreak)$/.test(node.name) ? '\n' : '') +
        linesOf(node, line) +
        (node.name === 'title' ? '\n' : '')
      );
    })
    .join('');
}
