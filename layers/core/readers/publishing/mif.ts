import { readAll, type Source } from '../../bytes/source.js';
import { child, descendants, elements, lineAt, numberOf, textIn, type XmlElement } from '../../bytes/xml.js';
import { paragraphsOf } from '../../model/building.js';
import type { Block, Document } from '../../model/document.js';
import { splitKeywords, withoutBlanks } from '../../model/metadata.js';
import { Warnings } from '../../model/warnings.js';
import { formatOfStyleName } from '../flow/paragraphs.js';
import { type PlacedCell, tableOfCells } from '../flow/placed-cells.js';
import { SideText } from '../flow/side-text.js';
import { TypedText } from '../flow/typed-text.js';
import { warnOfUnreadPictures } from '../office/notices.js';
import { parseMif } from './mif-syntax.js';

// biome-ignore format: a table
const CHARACTERS = new Map(Object.entries({
  Tab: '\t', HardSpace: '\xa0', HardReturn: '\n', HardHyphen: '-', NumberSpace: ' ', ThinSpace: ' ', EnSpace: ' ', EmSpace: ' ',
  EnDash: '–', EmDash: '—', Bullet: '•', Cent: '¢', Pound: '£', Yen: '¥', Dagger: '†', DoubleDagger: '‡',
}));

export async function read(source: Source): Promise<Document> {
  const warnings = new Warnings();
  const { root, isWhole } = parseMif(await readAll(source));
  if (!isWhole) warnings.add('damaged-part', 'The document is cut short.');
  const side = new SideText(warnings);
  const reading = new Reading(root, side);

  const pageTypes = new Map<string, string>();
  for (const page of elements(root, 'Page')) {
    for (const frame of descendants(page, 'TextRect')) pageTypes.set(lineAt(frame, 'ID'), lineAt(page, 'PageType'));
  }
  const body = elements(root, 'TextFlow').flatMap((flow) => {
    const pageType = pageTypes.get(lineAt(descendants(flow, 'TextRectID')[0])) ?? '';
    // Reference pages hold the templates of tables of contents, and master pages the running heads.
    if (pageType === 'ReferencePage') return [];
    const blocks = reading.blocksOf(flow);
    if (!pageType.endsWith('MasterPage')) return blocks;
    side.addMargin('header', blocks);
    return [];
  });
  const drawn = [
    ...elements(root, 'AFrames'),
    ...elements(root, 'Page').filter((page) => lineAt(page, 'PageType') === 'BodyPage'),
  ];
  if (drawn.some((parent) => descendants(parent, 'ImportObject').length > 0)) warnOfUnreadPictures(warnings);
  const labels = drawn
    .flatMap((parent) => descendants(parent, 'TextLine'))
    .flatMap((line) => paragraphsOf(elements(line, 'String').map(textIn).join('')));

  const information = elements(child(root, 'Document', 'PDFDocInfo')).map(textIn);
  const about = (key: string) => information.find((_, index) => index % 2 === 1 && information[index - 1] === key);
  const metadata = {
    title: about('Title'),
    author: about('Author'),
    subject: about('Subject'),
    keywords: splitKeywords(about('Keywords')),
  };
  return {
    metadata: withoutBlanks({ ...metadata, custom: {} }),
    warnings,
    sections: side.around([...body, ...reading.looseTables(), ...labels]),
  };
}

class Reading {
  /** Each is taken out when it is read. */
  readonly #tables: Map<string, XmlElement>;
  readonly #variables: Map<string, string>;

  constructor(
    root: XmlElement,
    private readonly side: SideText,
  ) {
    this.#tables = new Map(elements(child(root, 'Tbls'), 'Tbl').map((table) => [lineAt(table, 'TblID'), table]));
    // A definition has building blocks such as <$year> and <Emphasis>.
    const definitions = elements(child(root, 'VariableFormats'));
    this.#variables = new Map(
      definitions.map((one) => [lineAt(one, 'VariableName'), lineAt(one, 'VariableDef').replace(/<[^<>]*>/g, '')]),
    );
  }

  looseTables(): Block[] {
    return [...this.#tables.keys()].flatMap((id) => this.#table(id));
  }

  /** Of anything that holds paragraphs. A table's notes stand in the table, and a flow's in the flow. */
  blocksOf(parent: XmlElement | undefined, owner = parent): Block[] {
    const text = new TypedText();
    const notes = new Map(elements(child(owner, 'Notes'), 'FNote').map((note) => [lineAt(note, 'ID'), note]));
    let tag = '';
    for (const paragraph of elements(parent, 'Para')) {
      tag = lineAt(paragraph, 'PgfTag') || lineAt(paragraph, 'Pgf', 'PgfTag') || tag;
      text.type(textIn(child(paragraph, 'PgfNumString')).replace(/\t$/, ' '));
      for (const part of elements(paragraph, 'ParaLine').flatMap((line) => elements(line)))
        this.#type(part, text, notes);
      text.restyle({ bold: false, italic: false });
      text.endParagraph(formatOfStyleName(tag));
    }
    return text.finish();
  }

  #type(part: XmlElement, text: TypedText, notes: Map<string, XmlElement>): void {
    if (part.name === 'String') text.type(textIn(part));
    else if (part.name === 'Char') text.type(CHARACTERS.get(lineAt(part)) ?? '');
    else if (part.name === 'Variable') text.type(this.#variables.get(lineAt(part, 'VariableName')) ?? '');
    else if (part.name === 'ATbl') text.float(this.#table(lineAt(part)));
    else if (part.name === 'Font')
      text.restyle({
        bold: /Bold/.test(lineAt(part, 'FWeight')),
        italic: /Italic|Oblique/.test(lineAt(part, 'FAngle')),
      });
    else if (part.name === 'FNote') {
      const { note, mark } = this.side.addNote('footnote');
      text.add(mark);
      note.blocks = this.blocksOf(notes.get(lineAt(part)));
    }
  }

  #table(id: string): Block[] {
    const table = this.#tables.get(id);
    this.#tables.delete(id);
    const rowsOf = (part: string) => elements(child(table, part), 'Row');
    const covered = new Set<string>();
    const cells = ['TblH', 'TblBody', 'TblF'].flatMap(rowsOf).flatMap((stored, row) =>
      elements(stored, 'Cell').flatMap((cell, column): PlacedCell[] => {
        if (covered.has(`${row} ${column}`)) return [];
        const [rowSpan = 1, columnSpan = 1] = ['CellRows', 'CellColumns'].map((name) =>
          Math.min(numberOf(lineAt(cell, name)) ?? 1, 100),
        );
        for (let place = 0; place < rowSpan * columnSpan; place++)
          covered.add(`${row + Math.floor(place / columnSpan)} ${column + (place % columnSpan)}`);
        const content = child(cell, 'CellContent');
        return [
          {
            row,
            column,
            rowSpan,
            columnSpan,
            blocks: this.blocksOf(content, child(content, 'Notes') ? content : table),
          },
        ];
      }),
    );
    return [
      ...this.blocksOf(child(table, 'TblTitle', 'TblTitleContent') ?? child(table, 'TblTitleContent')),
      ...tableOfCells(cells, rowsOf('TblH').length),
    ];
  }
}
