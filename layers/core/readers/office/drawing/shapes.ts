// The shapes of a slide, or of a sheet's drawing.

import { child, descendants, elements, isOn, numberOf, type XmlElement } from '../../../bytes/xml.js';
import type { Block, Box, Picture } from '../../../model/document.js';
import { warnOf } from '../../../model/fidelity.js';
import { withoutBlanks } from '../../../model/metadata.js';
import { hiddenBlocks } from '../../../model/tree.js';
import { EMU_IN_A_POINT, pointsOf } from '../../../model/units.js';
import { buildTable } from '../../flow/tables.js';
import { formulaRun } from '../../math/runs.js';
import { groupPlacing, type Placing, type Shape, type ShapeRole } from '../../slides/shapes.js';
import { chosenChildren } from '../alternatives.js';
import type { OfficePart } from '../office-file.js';
import { warnOfShapeLook } from './fidelity.js';
import { type DrawingContext, readTextBody } from './text-body.js';

export interface ShapeContext extends DrawingContext {
  /** Of a placeholder, the shapes that it inherits from, the nearest first; and the list styles behind those. */
  inheritance?(placeholder: XmlElement | undefined): { shapes: XmlElement[]; listStyles: (XmlElement | undefined)[] };
  /** On a layout or master, placeholders only prompt the author. */
  skipsPlaceholders?: boolean;
}

const ROLES = new Map<string | undefined, ShapeRole>([
  ['title', 'title'],
  ['ctrTitle', 'title'],
  ['hdr', 'header'],
  ['ftr', 'footer'],
  ['dt', 'footer'],
  ['sldNum', 'slide-number'],
]);
const ANCHORS = /^p:(twoCell|oneCell|absolute)Anchor$/;

function nonVisual(shape: XmlElement, ...path: string[]): XmlElement | undefined {
  return child(
    elements(shape).find(({ name }) => name.startsWith('p:nv')),
    ...path,
  );
}

export function placeholderOf(shape: XmlElement): XmlElement | undefined {
  return nonVisual(shape, 'p:nvPr', 'p:ph');
}

/** In the order in which they are stacked, from the back. Groups are taken apart. */
export function readShapes(
  tree: XmlElement | undefined,
  context: ShapeContext,
  place: Placing = (box) => box,
): Shape[] {
  return chosenChildren(tree).flatMap((shape): Shape[] => {
    if (ANCHORS.test(shape.name)) return readShapes(shape, context, place);
    const isHidden = isOn(nonVisual(shape, 'p:cNvPr')?.attributes.hidden);
    const marked = (one: Shape) => (isHidden ? { ...one, blocks: hiddenBlocks(one.blocks) } : one);
    if (shape.name === 'p:grpSp') {
      const transform = child(shape, 'p:grpSpPr', 'a:xfrm');
      return readShapes(
        shape,
        context,
        groupPlacing(boxOf(transform), boxOf(transform, 'a:chOff', 'a:chExt'), place),
      ).map(marked);
    }
    const placeholder = placeholderOf(shape);
    if (placeholder && context.skipsPlaceholders) return [];
    const { shapes: ancestors = [], listStyles = [] } = context.inheritance?.(placeholder) ?? {};
    const own = [shape, ...ancestors]
      .map((one) => boxOf(child(one, 'p:spPr', 'a:xfrm') ?? child(one, 'p:xfrm')))
      .find(Boolean);
    const box = own && place(own);
    const role = ROLES.get(placeholder?.attributes.type);
    const inherited = [...ancestors.map((one) => child(one, 'p:txBody', 'a:lstStyle')), ...listStyles];
    const blocks =
      shape.name === 'p:graphicFrame'
        ? frameBlocks(shape, box, context)
        : shapeBlocks(shape, box, context, inherited, role === 'title');
    return blocks.length > 0 ? [marked({ blocks, box, role })] : [];
  });
}

function boxOf(transform: XmlElement | undefined, origin = 'a:off', extent = 'a:ext'): Box | undefined {
  const points = (name: string, attribute: string) =>
    pointsOf(child(transform, name)?.attributes[attribute], EMU_IN_A_POINT);
  const [x = 0, y = 0, width, height] = [
    points(origin, 'x'),
    points(origin, 'y'),
    points(extent, 'cx'),
    points(extent, 'cy'),
  ];
  return width === undefined || height === undefined ? undefined : { x, y, width, height };
}

function pictureOf(shape: XmlElement | undefined, box: Box | undefined, part: OfficePart): Picture | undefined {
  const fill = chosenChildren(shape).find(({ name }) => name === 'p:blipFill') ?? child(shape, 'p:spPr', 'a:blipFill');
  const blip = child(fill, 'a:blip')?.attributes;
  const id = blip?.['r:embed'] || blip?.['r:link'];
  if (!shape || !id) return undefined;
  const { descr, title } = nonVisual(shape, 'p:cNvPr')?.attributes ?? {};
  return withoutBlanks({ description: descr || title, width: box?.width, height: box?.height, ...part.picture(id) });
}

function shapeBlocks(
  shape: XmlElement,
  box: Box | undefined,
  context: ShapeContext,
  inherited: (XmlElement | undefined)[],
  isTitle: boolean,
): Block[] {
  const { theme, part } = context;
  const properties = child(shape, 'p:spPr');
  for (const look of [properties, child(shape, 'p:txBody', 'a:bodyPr')]) warnOfShapeLook(look, part.file.warnings);
  const hasOwnFill = elements(properties).some(({ name }) => name.endsWith('Fill'));
  const styleFill = child(shape, 'p:style', 'a:fillRef');
  const background = theme.color(
    hasOwnFill || styleFill?.attributes.idx === '0' ? child(properties, 'a:solidFill') : styleFill,
  );
  const style = withoutBlanks({ color: theme.color(child(shape, 'p:style', 'a:fontRef')) });
  const text = readTextBody(child(shape, 'p:txBody'), context, { inherited, style, background, isTitle });
  const picture = pictureOf(shape, box, part);
  return picture ? [{ type: 'image', picture }, ...text] : text;
}

function frameBlocks(frame: XmlElement, box: Box | undefined, context: ShapeContext): Block[] {
  const { part } = context;
  return chosenChildren(child(frame, 'a:graphic', 'a:graphicData')).flatMap((content): Block[] => {
    if (content.name === 'a:tbl') return tableBlocks(content, context);
    if (content.name !== 'p:oleObj') return part.graphic(content.attributes['r:id'] ?? content.attributes['r:dm']);
    const picture = pictureOf(descendants(content, 'p:pic')[0], box, part);
    const formula = part.object(content.attributes['r:id'], picture);
    if (formula) return [{ type: 'paragraph', runs: [formulaRun(formula)] }];
    return picture ? [{ type: 'image', picture }] : [];
  });
}

function tableBlocks(table: XmlElement, context: ShapeContext): Block[] {
  const inherited = context.inheritance?.(undefined).listStyles;
  const { firstRow, rtl } = child(table, 'a:tblPr')?.attributes ?? {};
  if (isOn(rtl)) warnOf(context.part.file.warnings, 'right-to-left-table');
  const hasHeader = isOn(firstRow);
  const rows = elements(table, 'a:tr').map((row, index) => ({
    header: hasHeader && index === 0,
    cells: elements(row, 'a:tc').map((cell) => ({
      blocks: readTextBody(child(cell, 'a:txBody'), context, { inherited }),
      mergesUp: isOn(cell.attributes.vMerge),
      mergesLeft: isOn(cell.attributes.hMerge),
      background: context.theme.color(child(cell, 'a:tcPr', 'a:solidFill')),
    })),
  }));
  const widths = elements(child(table, 'a:tblGrid')).map(
    ({ attributes }) => (numberOf(attributes.w) ?? 0) / EMU_IN_A_POINT,
  );
  return [buildTable(rows, widths) ?? []].flat();
}
