// Shapes in Visio's two kinds of XML. That of 2003 has an element for each cell, and that of 2013 has <Cell N="…">.
import { child, elements, lineAt, numberOf, textIn, type XmlElement } from '../../bytes/xml.js';
import { filledValues, paragraphsOf } from '../../model/building.js';
import type { Block, Picture, Section } from '../../model/document.js';
import { shapeText } from './pages.js';

const POINTS_IN_AN_INCH = 72;

export interface Sheet {
  /** By id. */
  masters: ReadonlyMap<string | undefined, XmlElement | undefined>;
  picture(foreignData: XmlElement): Picture | undefined;
}

function cellOf(parent: XmlElement | undefined, name: string): string {
  return elements(parent, 'Cell').find(({ attributes }) => attributes.N === name)?.attributes.V ?? lineAt(parent, name);
}

function rowsOf(shape: XmlElement | undefined, section: string, olderName: string): XmlElement[] {
  const rows = elements(shape, 'Section')
    .filter(({ attributes }) => attributes.N === section)
    .flatMap((one) => elements(one, 'Row'));
  return [...rows, ...elements(shape, olderName)];
}

export function pageSize(page: XmlElement): Section['size'] {
  const sheet = child(page, 'PageSheet', 'PageProps') ?? child(page, 'PageSheet');
  const [width = 0, height = 0] = ['PageWidth', 'PageHeight'].map(
    (name) => (numberOf(cellOf(sheet, name)) ?? 0) * POINTS_IN_AN_INCH,
  );
  return width > 0 && height > 0 ? { width, height, unit: 'pt' } : undefined;
}

const shapesIn = (parent: XmlElement | undefined) => elements(child(parent, 'Shapes'), 'Shape');

function shapeWithId(parent: XmlElement | undefined, id: string): XmlElement | undefined {
  for (const shape of shapesIn(parent)) {
    const found = shape.attributes.ID === id ? shape : shapeWithId(shape, id);
    if (found) return found;
  }
  return undefined;
}

/** From the back to the front. A shape shows its master's text unless it has its own. */
export function shapeBlocks(parent: XmlElement | undefined, sheet: Sheet, outerMaster?: XmlElement): Block[] {
  return shapesIn(parent)
    .filter(({ attributes }) => attributes.Del !== '1')
    .flatMap((shape) => {
      const { Master, MasterShape } = shape.attributes;
      const master = Master ? sheet.masters.get(Master) : outerMaster;
      const model = MasterShape ? shapeWithId(master, MasterShape) : Master ? shapesIn(master)[0] : undefined;
      const foreignData = child(shape, 'ForeignData');
      const picture = foreignData && sheet.picture(foreignData);
      const text = shapeText(textIn(child(shape, 'Text') ?? child(model, 'Text'))).trim();
      const link = cellOf(rowsOf(shape, 'Hyperlink', 'Hyperlink')[0], 'Address');
      return [
        ...(picture ? [{ type: 'image', picture } as const] : []),
        ...(link && text ? [{ type: 'paragraph', runs: [{ text, link }] } as Block] : paragraphsOf(text)),
        ...shapeBlocks(shape, sheet, master),
        ...shapeData(shape, model),
      ];
    });
}

/** What people have filled in as "shape data". The master's defaults and what Visio keeps out of sight are left out. */
function shapeData(shape: XmlElement, model: XmlElement | undefined): Block[] {
  const nameOf = ({ attributes }: XmlElement) => attributes.N ?? attributes.NameU ?? attributes.ID ?? '';
  const inherited = new Map(rowsOf(model, 'Property', 'Prop').map((row) => [nameOf(row), row]));
  return filledValues(
    rowsOf(shape, 'Property', 'Prop').map((row) => {
      const setting = (name: string) => cellOf(row, name) || cellOf(inherited.get(nameOf(row)), name);
      const value = cellOf(row, 'Value');
      return [setting('Label') || nameOf(row), setting('Invisible') === '1' || Number(value) === 0 ? '' : value];
    }),
  );
}
