// XFA forms, which keep their text and their values in XML beside the pages.
import { bytesFrom, type PdfiumFile, withMemory } from '../../bytes/pdfium.js';
import { elements, localName, parseXml, type XmlElement } from '../../bytes/xml.js';
import { namedValues, paragraphsOf } from '../../model/building.js';
import type { Block } from '../../model/document.js';
import type { Warnings } from '../../model/warnings.js';

function packetsOf({ engine, handle }: PdfiumFile): Buffer[] {
  return Array.from({ length: Math.max(0, engine.FPDF_GetXFAPacketCount(handle)) }, (_, index) =>
    withMemory(engine, 4, (lengthAt) =>
      bytesFrom(engine, (address, length) =>
        engine.FPDF_GetXFAPacketContent(handle, index, address, length, lengthAt)
          ? (engine.pdfium.HEAP32[lengthAt >> 2] ?? 0)
          : 0,
      ),
    ),
  );
}

const named = (parent: XmlElement | undefined, name: string) =>
  elements(parent).find((element) => localName(element) === name);

/** Pictures and signatures are stored as text too. */
const isBinary = (element: XmlElement) =>
  localName(element) === 'image' ||
  Object.entries(element.attributes).some(([key, value]) => key.endsWith('contentType') && value?.startsWith('image/'));

function textOf(element: XmlElement | undefined): string {
  if (!element || isBinary(element)) return '';
  const text = element.children
    .map((node) => (typeof node === 'string' ? node.replace(/\s+/g, ' ') : textOf(node)))
    .join('');
  return /^(p|br)$/.test(localName(element)) ? `${text.trim()}\n` : text;
}

/** The values of the form's data, by the names of their fields. */
function valuesIn(element: XmlElement, values: [string, string][] = []): [string, string][] {
  const inner = elements(element);
  const text = inner.length === 0 || localName(inner[0] as XmlElement) === 'body' ? textOf(element).trim() : undefined;
  if (text) values.push([localName(element), text]);
  if (text === undefined) for (const one of inner) valuesIn(one, values);
  return values;
}

/**
 * `shown` is the text of the pages and their fields. A static form has all of its template there, and a dynamic one
 * only a notice, so what is missing from it is given: labels and fields in the template's order, then other values.
 */
export async function xfaBlocks(file: PdfiumFile, shown: string, warnings: Warnings): Promise<Block[]> {
  const packets = packetsOf(file);
  if (packets.length === 0) return [];
  const root = await parseXml(packets, new Map(), warnings.keepingStartOf('the XFA form'));
  const values = valuesIn(named(named(root, 'datasets'), 'data') ?? { name: '', attributes: {}, children: [] });
  const squashed = (text: string) => text.replace(/\s+/g, '');
  const known = squashed(shown);
  const isNew = (text: string) => !known.includes(squashed(text));
  // With its name, since a short value such as "1" is in almost any text.
  const isNewValue = (name: string, value: string) => isNew(`${name}:${value}`);

  const read = (element: XmlElement): Block[] => {
    const kind = localName(element);
    if (kind === 'draw') return paragraphsOf([textOf(named(element, 'value'))].find(isNew));
    if (kind !== 'field' && kind !== 'exclGroup')
      return /^(template|subform|subformSet|area|pageSet|pageArea)$/.test(kind) ? elements(element).flatMap(read) : [];
    const { name = '' } = element.attributes;
    const index = values.findIndex(([own]) => own === name);
    const value = (index < 0 ? textOf(named(element, 'value')) : (values.splice(index, 1)[0]?.[1] ?? '')).trim();
    const caption = textOf(named(element, 'caption')).trim();
    const choices = kind === 'exclGroup' ? elements(element).flatMap(read) : [];
    if (!value || !isNewValue(name, value)) return [...paragraphsOf([caption].find(isNew)), ...choices];
    return [namedValues('form-values', [[caption.replace(/:$/, '') || name, value]]), ...choices];
  };
  const template = named(root, 'template');
  const blocks = template ? read(template) : [];
  const others = values.filter(([name, value]) => isNewValue(name, value));
  return others.length > 0 ? [...blocks, namedValues('form-values', others)] : blocks;
}
