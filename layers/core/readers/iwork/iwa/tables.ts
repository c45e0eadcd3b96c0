import type { Message } from '../../../bytes/protobuf.js';
import { paragraphsOf } from '../../../model/building.js';
import type { Block } from '../../../model/document.js';
import { type PlacedCell, tableOfCells } from '../../flow/placed-cells.js';
import { type NumberLook, shownDuration, shownMoment, shownNumber } from '../values.js';
import { CELL, parseCell, type StoredCell } from './cells.js';
import { idsIn, type Objects } from './objects.js';

const MODEL = { store: 4, name: 8, headerRows: 9, showsName: 22 };
const STORE = { tiles: 3, texts: 4, firstRows: 9, olderFormats: 11, menus: 16, richTexts: 17, formats: 22 };
const LIST = { entries: 3, key: 1, text: 3, object: 4, format: 6, richText: 9 };
const TILE = { rows: 5, index: 1, olderCells: 3, olderOffsets: 4, cells: 6, offsets: 7, hasWideOffsets: 8 };
const FORMAT = { kind: 1, decimals: 2, currency: 3, hasThousands: 5, datePattern: 14, menu: 39 };
const MENU = { choices: 2, number: 4, text: 5 };
const NUMBER_KINDS: Record<number, NumberLook['kind']> = {
  256: 'plain',
  257: 'currency',
  258: 'percent',
  259: 'scientific',
};
const ROWS_IN_A_TILE = 256;
const NO_CELL = 0xffff;

/** `storageBlocks` reads a cell's rich text. */
export function tableBlocks(model: Message, objects: Objects, storageBlocks: (id: number) => Block[]): Block[] {
  const store = model.at(MODEL.store);
  const listIn = (field: number) =>
    new Map(
      objects
        .follow(store, field)
        .messages(LIST.entries)
        .map((entry) => [entry.number(LIST.key), entry]),
    );
  const [texts, richTexts, formats, olderFormats] = [
    listIn(STORE.texts),
    listIn(STORE.richTexts),
    listIn(STORE.formats),
    listIn(STORE.olderFormats),
  ];
  const menus = listIn(STORE.menus);
  const firstRows = new Map(
    store
      .at(STORE.firstRows)
      .messages(1)
      .map((node) => [node.number(2), node.number(1)]),
  );

  const blocksOf = (cell: StoredCell, isOlder: boolean): Block[] => {
    const rich = cell.type === CELL.richText && richTexts.get(cell.richText);
    if (rich) return idsIn(objects.follow(rich, LIST.richText), 1).flatMap(storageBlocks);
    if (cell.type === CELL.text)
      return paragraphsOf(
        texts
          .get(cell.text)
          ?.text(LIST.text)
          .replace(/[\u2028\u2029]/g, '\n'),
      );
    const format = (isOlder ? olderFormats : formats).get(cell.format)?.at(LIST.format);
    // An older cell with a menu holds only the number of the choice.
    const menu = menus.get(format?.number(FORMAT.menu));
    const choice = menu && objects.follow(menu, LIST.object).messages(MENU.choices)[cell.number ?? 0];
    if (choice) return paragraphsOf(choice.at(MENU.text).text(1) || choice.at(MENU.number).number(1)?.toString());
    return paragraphsOf(shownValue(cell, format));
  };
  const cells: PlacedCell[] = [];
  for (const tile of store.at(STORE.tiles).messages(1)) {
    const firstRow = firstRows.get(tile.number(1)) ?? (tile.number(1) ?? 0) * ROWS_IN_A_TILE;
    for (const stored of objects.follow(tile, 2).messages(TILE.rows)) {
      const isOlder = !stored.has(TILE.cells);
      const [bytes, offsets] = [
        stored.bytes(isOlder ? TILE.olderCells : TILE.cells),
        stored.bytes(isOlder ? TILE.olderOffsets : TILE.offsets),
      ];
      for (let column = 0; bytes && offsets && 2 * column + 2 <= offsets.length; column++) {
        const offset = offsets.readUInt16LE(2 * column);
        const blocks =
          offset === NO_CELL
            ? []
            : blocksOf(parseCell(bytes.subarray(offset * (stored.number(TILE.hasWideOffsets) ? 4 : 1))), isOlder);
        if (blocks.length > 0) cells.push({ row: firstRow + (stored.number(TILE.index) ?? 0), column, blocks });
      }
    }
  }
  return [
    ...paragraphsOf(model.number(MODEL.showsName) ? model.text(MODEL.name) : ''),
    ...tableOfCells(cells, model.number(MODEL.headerRows)),
  ];
}

function shownValue({ type, number, seconds }: StoredCell, format: Message | undefined): string {
  if (type === CELL.error) return '#ERROR';
  if (type === CELL.date && seconds !== undefined) return shownMoment(seconds, format?.text(FORMAT.datePattern));
  if (number === undefined) return '';
  if (type === CELL.boolean) return number ? 'TRUE' : 'FALSE';
  if (type === CELL.duration) return shownDuration(number);
  const kind = NUMBER_KINDS[format?.number(FORMAT.kind) ?? 0];
  if (!format || !kind) return shownNumber(number);
  const hasThousands = Boolean(format.number(FORMAT.hasThousands));
  return shownNumber(number, {
    kind,
    decimals: format.number(FORMAT.decimals),
    hasThousands,
    currency: format.text(FORMAT.currency),
  });
}
