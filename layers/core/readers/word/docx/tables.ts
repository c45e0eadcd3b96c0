import { child, elements, isOn, type XmlElement } from '../../../bytes/xml.js';
import type { Block, Table } from '../../../model/document.js';
import { warnOf } from '../../../model/fidelity.js';
import { type Change, survives } from '../../flow/changes.js';
import { buildTable, type StoredCell, type StoredRow } from '../../flow/tables.js';
import { changeIn, changeWithin, contentOf, lengthOf, numberSetting, setting, shadingOf, toggle } from './markup.js';
import type { WordPart } from './part.js';
import type { StyleSum } from './styles.js';

type CellReader = (cell: XmlElement, tableStyle: StyleSum, change: Change) => Block[];

export function readTable(table: XmlElement, word: WordPart, outer: Change, blocksOf: CellReader): Table | undefined {
  /** The rows or cells that stay, each with what was tracked on it. */
  const surviving = (parent: XmlElement, name: string, around: Change): [XmlElement, Change][] =>
    contentOf(parent).flatMap((element): [XmlElement, Change][] => {
      const change =
        element.name === name ? changeIn(child(element, `${name}Pr`), around) : changeWithin(element, around);
      if (!survives(change, word.mode)) return [];
      if (element.name === name) return [[element, change]];
      return change === around ? [] : surviving(element, name, change);
    });

  const tableProperties = child(table, 'w:tblPr');
  const { warnings } = word.part.file;
  if (toggle(tableProperties, 'w:bidiVisual')) warnOf(warnings, 'right-to-left-table');
  const shows = lookOf(child(tableProperties, 'w:tblLook'));
  const rows = surviving(table, 'w:tr', outer).map(([tr, rowChange], row, allRows): StoredRow => {
    const cells = surviving(tr, 'w:tc', rowChange).map(([tc, change], column, allCells): StoredCell => {
      const properties = child(tc, 'w:tcPr');
      if (/^(tbRl|btLr|rl|lr)V?$/.test(setting(properties, 'w:textDirection') ?? '')) warnOf(warnings, 'vertical-text');
      const regions = regionsOf(shows, [row, allRows.length], [column, allCells.length]);
      const style = word.styles.sum(setting(tableProperties, 'w:tblStyle'), regions);
      const shading = child(properties, 'w:shd') ?? child(tableProperties, 'w:shd');
      const continues = (name: string) => Boolean(child(properties, name)) && setting(properties, name) !== 'restart';
      return {
        blocks: blocksOf(tc, style, change),
        columnSpan: numberSetting(properties, 'w:gridSpan'),
        mergesUp: continues('w:vMerge'),
        mergesLeft: continues('w:hMerge'),
        background: shading ? shadingOf(shading) : style.background,
      };
    });
    const rowProperties = child(tr, 'w:trPr');
    const header = toggle(rowProperties, 'w:tblHeader') || (row === 0 && shows('firstRow'));
    return { cells, header, firstColumn: numberSetting(rowProperties, 'w:gridBefore') };
  });
  return buildTable(
    rows,
    elements(child(table, 'w:tblGrid'), 'w:gridCol').map(({ attributes }) => lengthOf(attributes['w:w'])),
  );
}

const LOOK_BITS = {
  firstRow: 0x20,
  lastRow: 0x40,
  firstColumn: 0x80,
  lastColumn: 0x100,
  noHBand: 0x200,
  noVBand: 0x400,
};

type Look = (box: keyof typeof LOOK_BITS) => boolean;

/** The boxes of Word's table design, such as "Header Row". */
function lookOf(look: XmlElement | undefined): Look {
  const attributes = look?.attributes ?? {};
  return (box) => {
    const named = attributes[`w:${box}`];
    return named === undefined ? (Number.parseInt(attributes['w:val'] ?? '0', 16) & LOOK_BITS[box]) !== 0 : isOn(named);
  };
}

type Position = [index: number, count: number];

function regionsOf(shows: Look, [row, rows]: Position, [column, columns]: Position): string[] {
  const band = (index: number, first: keyof typeof LOOK_BITS) =>
    index < Number(shows(first)) ? 0 : 1 + ((index - Number(shows(first))) % 2);
  return [
    !shows('noVBand') && `band${band(column, 'firstColumn')}Vert`,
    !shows('noHBand') && `band${band(row, 'firstRow')}Horz`,
    shows('firstColumn') && column === 0 && 'firstCol',
    shows('lastColumn') && column === columns - 1 && 'lastCol',
    shows('firstRow') && row === 0 && 'firstRow',
    shows('lastRow') && row === rows - 1 && 'lastRow',
  ].filter((region) => region !== false);
}
