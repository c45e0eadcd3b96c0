import { Cursor } from '../../../bytes/cursor.js';
import { TWIPS_IN_A_POINT } from '../../../model/units.js';
import type { RowLayout } from '../nested-tables.js';
import { type Properties, SHADING_BYTES, shadingOf, TABLE_DEFINITION } from './properties.js';

const TABLE = {
  isHeader: 0x3404,
  look: 0x740a,
  insert: 0x7621,
  widths: 0x7623,
  mergeDown: 0xd62b,
  olderShadings: 0xd609,
};
/** Each holds the shadings of 22 cells. */
const SHADINGS = [0xd612, 0xd616, 0xd60c];
const CELLS_IN_A_SHADING = 22;
const CELL_BYTES = 20;
const MERGE = { sideways: 0x3, intoLeft: 0x2, intoUpper: 1 };
const STYLED_FIRST_ROW = 0x20;

/** From the properties of the mark that ends a row. */
export function rowLayout(properties: Properties): RowLayout {
  let left = 0;
  let cells: (RowLayout['cells'][number] & { width: number })[] = [];
  for (const [code, operand] of properties.modifiers) {
    const cursor = new Cursor(operand);
    if (code === TABLE_DEFINITION) {
      const [first = 0, ...edges] = cursor.repeat(cursor.u8() + 1, () => cursor.i16());
      left = first;
      cells = edges.map((edge, index) => {
        const flags = cursor.left >= CELL_BYTES ? cursor.bytes(CELL_BYTES).readUInt16LE() : 0;
        const merges = {
          mergesLeft: (flags & MERGE.sideways) === MERGE.intoLeft,
          mergesUp: ((flags >> 5) & 3) === MERGE.intoUpper,
        };
        return { width: edge - (edges[index - 1] ?? first), ...merges };
      });
    } else if (code === TABLE.insert) {
      const [at, count, width] = [cursor.u8(), cursor.u8(), cursor.i16()];
      cells.splice(at, 0, ...Array.from({ length: count }, () => ({ width })));
    } else if (code === TABLE.widths) {
      const [chosen, width] = [cells.slice(cursor.u8(), cursor.u8()), cursor.i16()];
      for (const cell of chosen) cell.width = width;
    } else if (code === TABLE.mergeDown) {
      const cell = cells[cursor.u8()];
      if (cell) cell.mergesUp = cursor.u8() === MERGE.intoUpper;
    } else if (code === TABLE.olderShadings || SHADINGS.includes(code)) {
      const bytes = code === TABLE.olderShadings ? 2 : SHADING_BYTES;
      for (const cell of cells.slice(Math.max(0, SHADINGS.indexOf(code)) * CELLS_IN_A_SHADING)) {
        if (cursor.left >= bytes) cell.background = shadingOf(cursor.bytes(bytes));
      }
    }
  }
  const edges = [left];
  for (const { width } of cells) edges.push((edges.at(-1) ?? 0) + width);
  const stylesFirstRow = ((properties.operand(TABLE.look)?.[2] ?? 0) & STYLED_FIRST_ROW) !== 0;
  return {
    edges: edges.map((edge) => edge / TWIPS_IN_A_POINT),
    cells,
    header: properties.isOn(TABLE.isHeader),
    stylesFirstRow,
  };
}
