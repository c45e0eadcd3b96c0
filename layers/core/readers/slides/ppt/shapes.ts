import { paragraphsOf, tableCell } from '../../../model/building.js';
import type { Block, Box, Picture } from '../../../model/document.js';
import type { Formula } from '../../../model/formula.js';
import { hiddenBlocks } from '../../../model/tree.js';
import { gridLines } from '../../flow/tables.js';
import { formulaRun } from '../../math/runs.js';
import type { PictureStore } from '../../office/art/pictures.js';
import { ART, type ArtRecord, findRecord, recordsIn } from '../../office/art/records.js';
import { type ArtShape, PROPERTY } from '../../office/art/shapes.js';
import { groupPlacing, type Placing, type Shape, type ShapeRole } from '../shapes.js';
import { extensionsOf, PPT } from './records.js';
import { directColor, isTitle, readText, type TextContext } from './text.js';

export interface ShapeContext extends TextContext {
  pictures: PictureStore;
  /** The page's texts that lie in the presentation's outline. A shape takes its own out. */
  outline: (ArtRecord[] | undefined)[];
  /** Takes note of an embedded object's picture. Returns the object's formula if it is an equation. */
  meetObject(id: number, preview: Picture | undefined): Formula | undefined;
  /** For a master, whose placeholders only prompt the author, but for these kinds that the slide switches on. */
  shownPlaceholders?: ReadonlySet<number>;
}

export const UNITS_IN_A_POINT = 8;

export const PLACEHOLDER = { date: 7, slideNumber: 8, footer: 9, header: 10 };

const ROLES = new Map<number | undefined, ShapeRole>([
  [PLACEHOLDER.date, 'footer'],
  [PLACEHOLDER.slideNumber, 'slide-number'],
  [PLACEHOLDER.footer, 'footer'],
  [PLACEHOLDER.header, 'header'],
]);
const FILLED = 0x10;
const SCHEME_COLOR = 0x08;

export function readShapes(shapes: ArtShape[], context: ShapeContext, place: Placing = (box) => box): Shape[] {
  return shapes.flatMap((shape): Shape[] => {
    const own = boxOf(shape);
    const box = own && place(own);
    const inner = groupPlacing(own, edgesOf(shape.part(ART.groupFrame)), place);
    const isTable = ((shape.value(PROPERTY.table) ?? 0) & 1) === 1 && shape.members.length > 0;
    const found = isTable
      ? [{ blocks: [tableOf(shape.members, context, inner)], box }]
      : [...readShapes(shape.members, context, inner), ...plainShape(shape, box, context)];
    if (shape.isHidden) for (const { blocks } of found) hiddenBlocks(blocks);
    return found;
  });
}

function edgesOf(record: ArtRecord | undefined): Box | undefined {
  if (!record) return undefined;
  const bytes = record.body.length >= 16 ? 4 : 2;
  const [first = 0, second = 0, right = 0, bottom = 0] = [0, 1, 2, 3].map(
    (index) => record.body.readIntLE(index * bytes, bytes) / UNITS_IN_A_POINT,
  );
  // An anchor on the page gives its top before its left.
  const [x, y] = record.type === ART.clientAnchor ? [second, first] : [first, second];
  return { x, y, width: right - x, height: bottom - y };
}

function boxOf(shape: ArtShape): Box | undefined {
  return edgesOf(shape.part(ART.childAnchor) ?? shape.part(ART.clientAnchor));
}

function textRecords(shape: ArtShape, { outline }: ShapeContext): ArtRecord[] {
  const own = recordsIn(shape.part(ART.clientText));
  const index = own.find(({ type }) => type === PPT.outlineReference)?.body.readUInt32LE() ?? -1;
  const records = outline[index] ?? own;
  if (outline[index]) outline[index] = undefined;
  return [...records, ...extensionsOf(shape.part(ART.clientData), PPT.numberingStyles)];
}

function fillOf(shape: ArtShape, { scheme }: ShapeContext): string | undefined {
  const color = shape.value(PROPERTY.fillColor);
  if (color === undefined || shape.value(PROPERTY.fillType) || !((shape.value(PROPERTY.fillFlags) ?? 0) & FILLED))
    return undefined;
  return color >>> 24 === SCHEME_COLOR ? scheme[color & 0xff] : directColor(color);
}

function plainShape(shape: ArtShape, box: Box | undefined, context: ShapeContext): Shape[] {
  const data = shape.part(ART.clientData);
  const placeholder = findRecord(data, PPT.placeholder)?.body[4] ?? findRecord(data, PPT.newerPlaceholder)?.body[0];
  if (placeholder && context.shownPlaceholders?.has(placeholder) === false) return [];
  const records = textRecords(shape, context);
  const picture = context.pictures.pictureOf(shape, box);
  const objectId = findRecord(data, PPT.objectReference)?.body.readUInt32LE();
  const formula = objectId === undefined ? undefined : context.meetObject(objectId, picture);
  const drawn: Block[] = formula
    ? [{ type: 'paragraph', runs: [formulaRun(formula)] }]
    : picture
      ? [{ type: 'image', picture }]
      : [];
  const blocks = [
    ...drawn,
    ...paragraphsOf(shape.text(PROPERTY.wordArt)),
    ...readText(records, context, fillOf(shape, context)),
  ];
  return blocks.length > 0 ? [{ blocks, box, role: isTitle(records) ? 'title' : ROLES.get(placeholder) }] : [];
}

/** A table is a group of rectangles, and of lines for its borders. */
function tableOf(members: ArtShape[], context: ShapeContext, place: Placing): Block {
  const placed = members.flatMap((shape) => {
    const box = boxOf(shape);
    return box && ((box.width > 0 && box.height > 0) || shape.part(ART.clientText)) ? { shape, ...place(box) } : [];
  });
  const [across, down] = [
    gridLines(placed.flatMap(({ x, width }) => [x, x + width])),
    gridLines(placed.flatMap(({ y, height }) => [y, y + height])),
  ];
  const cells = placed.map(({ shape, x, y, width, height }) => {
    const [row, column] = [down.lineOf(y), across.lineOf(x)];
    const [rowSpan, columnSpan] = [down.lineOf(y + height) - row, across.lineOf(x + width) - column];
    const background = fillOf(shape, context);
    const blocks = readText(textRecords(shape, context), context, undefined);
    return tableCell(row, column, blocks, { rowSpan, columnSpan, background });
  });
  cells.sort((a, b) => a.column - b.column);
  const rows = down.lines.map((_, row) => ({ cells: cells.filter((cell) => cell.row === row) }));
  return { type: 'table', rows: rows.slice(0, rows.findLastIndex((row) => row.cells.length > 0) + 1) };
}
