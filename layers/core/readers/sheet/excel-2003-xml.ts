import { Lookahead } from '../../bytes/lookahead.js';
import { PREFIXES } from '../../bytes/office-package.js';
import { chunksOf, type Source } from '../../bytes/source.js';
import {
  child,
  elements,
  isOn,
  localName,
  numberOf,
  streamXml,
  textIn,
  type XmlElement,
  xmlElement,
} from '../../bytes/xml.js';
import { restyled, type StyleChanges } from '../../model/building.js';
import { addressOf, cellLink } from '../../model/cell-addresses.js';
import { hexColor } from '../../model/colors.js';
import type { Block, Cell, Document, Row, Section, Style } from '../../model/document.js';
import { runsIn } from '../../model/tree.js';
import { Warnings } from '../../model/warnings.js';
import { properties2003 } from '../office/properties.js';
import { alignmentNamed, type CellLook, type CellValue, PLAIN, type RichText, valueCell } from './cells.js';
import { fillColor } from './colors.js';
import { marginBlocks } from './margins.js';
import { cellComment } from './notes.js';
import { builtInFormat, displayedDate, GENERAL } from './number-format.js';
import { emptyFrame, frozenAt, type Sheet, sheetRow, sheetSections } from './sheet.js';

const CONTAINERS = new Set<string | undefined>(['ss:Workbook', 'ss:Worksheet', 'ss:Table']);
const isSheet = ({ name }: XmlElement) => name === 'ss:Worksheet';

export async function read(source: Source): Promise<Document> {
  const warnings = new Warnings();
  const stream = new Lookahead(streamXml(chunksOf(source), PREFIXES, (name) => CONTAINERS.has(name)));
  const head = xmlElement('ss:Workbook');
  for await (const element of stream.takeWhile((one) => !isSheet(one))) head.children.push(element);
  const looks = readLooks(child(head, 'ss:Styles'));
  async function* sections(): AsyncGenerator<Section> {
    for await (const element of stream.takeWhile(isSheet))
      yield* sheetSections(readSheet(element, stream, looks), warnings);
  }
  return { metadata: properties2003(head), warnings, sections: sections() };
}

/** Hand-written files often leave the prefix off. */
function attribute(element: XmlElement | undefined, name: string): string | undefined {
  return element?.attributes[`ss:${name}`] ?? element?.attributes[name];
}

const NAMED_FORMATS = new Map(
  Object.entries({
    'General Number': GENERAL,
    'General Date': builtInFormat(22),
    'Long Date': 'dddd, mmmm d, yyyy',
    'Medium Date': 'dd-mmm-yy',
    'Short Date': builtInFormat(14),
    'Long Time': builtInFormat(19),
    'Medium Time': builtInFormat(18),
    'Short Time': builtInFormat(20),
    Currency: builtInFormat(8),
    'Euro Currency': '[$€] #,##0.00',
    Fixed: '0.00',
    Standard: '#,##0.00',
    Percent: '0.00%',
    Scientific: '0.00E+00',
    'Yes/No': '"Yes";"Yes";"No"',
    'True/False': '"True";"True";"False"',
    'On/Off': '"On";"On";"Off"',
  }),
);

type Looks = ReadonlyMap<string | undefined, CellLook>;

function readLooks(styles: XmlElement | undefined): Looks {
  const looks = new Map<string | undefined, CellLook>();
  for (const style of elements(styles, 'ss:Style')) {
    const parent = looks.get(attribute(style, 'Parent') ?? 'Default') ?? PLAIN;
    const value = (name: string, key: string) => attribute(child(style, `ss:${name}`), key);
    const flag = (key: string) =>
      value('Font', key) === undefined ? undefined : !/^(0|None)$/.test(value('Font', key) ?? '');
    const format = value('NumberFormat', 'Format');
    looks.set(attribute(style, 'ID'), {
      format: format === undefined ? parent.format : (NAMED_FORMATS.get(format) ?? format),
      align: alignmentNamed(value('Alignment', 'Horizontal')) ?? parent.align,
      background: fillColor(hexColor(value('Interior', 'Color'))) ?? parent.background,
      style: restyled(parent.style ?? {}, {
        bold: flag('Bold'),
        italic: flag('Italic'),
        underline: flag('Underline'),
        strike: flag('StrikeThrough'),
        font: value('Font', 'FontName'),
        size: numberOf(value('Font', 'Size')),
        color: hexColor(value('Font', 'Color')),
      }),
    });
  }
  return looks;
}

function readSheet(start: XmlElement, stream: Lookahead<XmlElement>, looks: Looks): Sheet {
  const name = attribute(start, 'Name') ?? '';
  const comments: Block[] = [];
  const columnStyles: { first: number; last: number; id: string | undefined }[] = [];
  let options: XmlElement | undefined;
  const margin = (type: 'header' | 'footer', tag: string) => {
    const { attributes = {} } = child(options, 'excel:PageSetup', tag) ?? {};
    return marginBlocks(type, [attributes['excel:Data'] ?? attributes.Data], name);
  };

  async function* rows(): AsyncGenerator<Row> {
    let [nextRow, nextColumn] = [0, 0];
    for await (const element of stream.takeWhile((one) => !isSheet(one))) {
      const stated = numberOf(attribute(element, 'Index'));
      const repeats = numberOf(attribute(element, 'Span')) ?? 0;
      const hidden = isOn(attribute(element, 'Hidden'));
      if (element.name === 'excel:WorksheetOptions') {
        options = element;
        sheet.hidden = /Hidden/.test(textIn(child(element, 'excel:Visible')));
        if (child(element, 'excel:FreezePanes'))
          sheet.frozen = frozenAt(
            textIn(child(element, 'excel:SplitHorizontal')),
            textIn(child(element, 'excel:SplitVertical')),
          );
      } else if (element.name === 'ss:Column') {
        const first = stated ? stated - 1 : nextColumn;
        nextColumn = first + repeats + 1;
        sheet.columns.push({ first, last: first + repeats, hidden, width: numberOf(attribute(element, 'Width')) });
        columnStyles.push({ first, last: first + repeats, id: attribute(element, 'StyleID') });
      } else if (element.name === 'ss:Row') {
        const row = stated ? stated - 1 : nextRow;
        nextRow = row + repeats + 1;
        const lookOf = (cell: XmlElement, column: number) => {
          const ofColumn = () => columnStyles.find(({ first, last }) => column >= first && column <= last)?.id;
          return (
            looks.get(attribute(cell, 'StyleID') ?? attribute(element, 'StyleID') ?? ofColumn() ?? 'Default') ?? PLAIN
          );
        };
        yield sheetRow(readCells(element, row, lookOf, comments), hidden);
      }
    }
  }
  const rest = () => [...comments, ...margin('header', 'excel:Header'), ...margin('footer', 'excel:Footer')];
  const sheet: Sheet = { ...emptyFrame(), name, rows: rows(), rest };
  return sheet;
}

function readCells(
  stored: XmlElement,
  row: number,
  lookOf: (cell: XmlElement, column: number) => CellLook,
  comments: Block[],
): (Cell | undefined)[] {
  let next = 0;
  return elements(stored, 'ss:Cell').map((element) => {
    const count = (name: string) => Math.max(0, Math.trunc(numberOf(attribute(element, name)) ?? 0));
    const column = count('Index') ? count('Index') - 1 : next;
    next = column + count('MergeAcross') + 1;
    const note = child(element, 'ss:Comment');
    if (note)
      comments.push(cellComment(addressOf(row, column), attribute(note, 'Author'), textIn(child(note, 'ss:Data'))));
    const data = child(element, 'ss:Data');
    const look = lookOf(element, column);
    const isDate = attribute(data, 'Type') === 'DateTime';
    // A time of day has the last day before Excel's calendar.
    const value = isDate
      ? displayedDate(textIn(data).replace('1899-12-31T', ''), look.format)
      : data && storedValue(data, look.style ?? {});
    const cell = valueCell(row, column, value ?? '', isDate ? { ...look, format: GENERAL } : look);
    if (!cell) return undefined;
    if (count('MergeAcross')) cell.columnSpan = count('MergeAcross') + 1;
    if (count('MergeDown')) cell.rowSpan = count('MergeDown') + 1;
    const address = attribute(element, 'HRef');
    const link = address?.startsWith('#') ? cellLink(undefined, address) : address;
    if (link) for (const run of runsIn(cell.blocks)) run.link = link;
    return cell;
  });
}

function storedValue(data: XmlElement, style: Style): CellValue {
  const [type, text] = [attribute(data, 'Type'), textIn(data)];
  if (type === 'Number' && text.trim() !== '' && !Number.isNaN(Number(text))) return Number(text);
  if (type === 'Boolean') return isOn(text.trim().toLowerCase());
  return elements(data).length > 0 ? richText(data, style) : text;
}

const STYLE_OF_TAG = new Map<string, StyleChanges>(
  Object.entries({
    B: { bold: true },
    I: { italic: true },
    U: { underline: true },
    S: { strike: true },
    Sup: { script: 'super' },
    Sub: { script: 'sub' },
  }),
);

function richText(parent: XmlElement, style: Style): RichText {
  return parent.children.flatMap((node) => {
    if (typeof node === 'string') return { text: node, style };
    const color = hexColor(node.attributes['html:Color']);
    return richText(node, restyled(style, { ...STYLE_OF_TAG.get(localName(node)), color }));
  });
}
