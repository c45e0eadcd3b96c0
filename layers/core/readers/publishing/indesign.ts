// InDesign's package (IDML), and the single story or snippet that InCopy saves in the same markup.

import { openZipParts } from '../../bytes/salvaged-zip.js';
import { parseSavedXml } from '../../bytes/saved-xml.js';
import { concatenate, type Source } from '../../bytes/source.js';
import { descendants, elements, numberOf, parseXml, textIn, type XmlElement } from '../../bytes/xml.js';
import type { FormatId } from '../../identify/table.js';
import { restyled, styledRun } from '../../model/building.js';
import type { Block, Document, Style, Table } from '../../model/document.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { xmpIn } from '../described.js';
import { type Change, changed, UNCHANGED } from '../flow/changes.js';
import { Flow } from '../flow/flow.js';
import { formatOfStyleName, type ParagraphFormat } from '../flow/paragraphs.js';
import { tableOfCells } from '../flow/placed-cells.js';
import { commentBlock, SideText } from '../flow/side-text.js';
import { warnOfUnreadPictures } from '../office/notices.js';

const PREFIXES = new Map([['http://ns.adobe.com/AdobeInDesign/idml/1.0/packaging', 'idPkg']]);
const METADATA = 'META-INF/metadata.xml';

export async function read(source: Source, settings: Settings, format: FormatId): Promise<Document> {
  const warnings = new Warnings();
  const side = new SideText(warnings);
  const notePictures = (parents: XmlElement[]) => {
    if (parents.some((parent) => descendants(parent, 'GraphicBounds').length > 0)) warnOfUnreadPictures(warnings);
  };
  const blocksOf = (stories: XmlElement[]) => {
    notePictures(stories);
    return stories.flatMap((story) => new Story(side, settings).blocksOf(story));
  };
  if (format === 'icml') {
    const { root } = await parseSavedXml(source, settings.encoding, PREFIXES, warnings);
    return { metadata: { custom: {} }, warnings, sections: side.around(blocksOf(descendants(root, 'Story'))) };
  }
  const parts = await openZipParts(source, warnings);
  const xml = (name: string) => parseXml(parts.chunks(name), PREFIXES, warnings.keepingStartOf(name));
  const map = await xml('designmap.xml');
  const within = async (kind: string, name: string) => {
    const found: XmlElement[] = [];
    for (const {
      attributes: { src = '' },
    } of elements(map, `idPkg:${kind}`)) {
      for (const element of descendants(await warnings.sparing(src, () => xml(src)), name)) found.push(element);
    }
    return found;
  };
  const spreads = await within('Spread', 'Spread');
  notePictures(spreads);
  // The package lists its stories in no useful order, and the spreads show them in theirs.
  const shown = [
    ...new Set(
      spreads.flatMap((spread) => descendants(spread, 'TextFrame')).map(({ attributes }) => attributes.ParentStory),
    ),
  ];
  const places = new Map(shown.map((id, place) => [id, place]));
  const placeOf = ({ attributes }: XmlElement) => places.get(attributes.Self) ?? places.size;
  const stories = (await within('Story', 'Story')).sort((a, b) => placeOf(a) - placeOf(b));
  const described = parts.has(METADATA)
    ? await warnings.sparing(METADATA, async () => xmpIn(await concatenate(parts.chunks(METADATA))))
    : {};
  return { metadata: { ...described, custom: {} }, warnings, sections: side.around(blocksOf(stories)) };
}

interface Setting {
  style: Style;
  format: ParagraphFormat;
  change: Change;
}

const BULLET = { label: '•', level: 0, ordered: false, listId: '' };

class Story {
  readonly #flow: Flow;
  #isBulleted = false;

  constructor(
    private readonly side: SideText,
    private readonly settings: Settings,
  ) {
    this.#flow = new Flow(settings.revisions);
  }

  blocksOf(parent: XmlElement): Block[] {
    this.#children(parent, { style: {}, format: {}, change: UNCHANGED });
    return this.#flow.finish();
  }

  #inner(parent: XmlElement): Block[] {
    return new Story(this.side, this.settings).blocksOf(parent);
  }

  #children(parent: XmlElement, setting: Setting): void {
    for (const element of elements(parent)) this.#element(element, setting);
  }

  #endParagraph({ format }: Setting): void {
    this.#flow.endParagraph(format, () => (this.#isBulleted ? BULLET : undefined));
  }

  #element(element: XmlElement, setting: Setting): void {
    const { name, attributes } = element;
    if (name === 'Content') {
      this.#flow.add(
        styledRun(textIn(element).replaceAll('\u2028', '\n').replaceAll('\ufeff', ''), setting.style),
        setting.change,
      );
    } else if (name === 'Br') this.#endParagraph(setting);
    else if (name === 'Table') this.#flow.addBlock(this.#table(element));
    else if (name === 'Note')
      this.side.comments.push(commentBlock({ author: attributes.UserName }, this.#inner(element)));
    else if (name === 'Footnote') {
      const { note, mark } = this.side.addNote('footnote');
      this.#flow.add(mark, setting.change);
      note.blocks = this.#inner(element);
    } else if (name === 'ParagraphStyleRange') {
      const styleName = (attributes.AppliedParagraphStyle ?? '').replace(/^.*(\/|%3a)/, '');
      const inner = {
        ...setting,
        format: formatOfStyleName(styleName.replace(/^(?:h|head(?:er)? ?)(\d)$/i, 'heading $1')),
      };
      this.#isBulleted = attributes.BulletsAndNumberingListType === 'BulletList';
      this.#children(element, inner);
      if (this.#flow.hasContent) this.#endParagraph(inner);
    } else if (name !== 'Properties') this.#children(element, this.#settingIn(element, setting));
  }

  #settingIn({ name, attributes }: XmlElement, setting: Setting): Setting {
    if (name === 'Change') {
      const kind = attributes.ChangeType === 'DeletedText' ? 'deletion' : 'insertion';
      return { ...setting, change: changed(setting.change, { kind, author: attributes.UserName }) };
    }
    if (name !== 'CharacterStyleRange') return setting;
    const face = `${attributes.FontStyle} ${attributes.AppliedCharacterStyle}`;
    const style = restyled(setting.style, {
      bold: /bold/i.test(face),
      italic: /italic|oblique/i.test(face),
      underline: attributes.Underline === 'true',
      strike: attributes.StrikeThru === 'true',
      script: /Superscript/.test(attributes.Position ?? '')
        ? 'super'
        : /Subscript/.test(attributes.Position ?? '') && 'sub',
    });
    return { ...setting, style };
  }

  #table(table: XmlElement): Table | undefined {
    const cells = elements(table, 'Cell').map((cell) => {
      const [column = 0, row = 0] = (cell.attributes.Name ?? '').split(':').map(numberOf);
      const { RowSpan, ColumnSpan } = cell.attributes;
      return { row, column, rowSpan: numberOf(RowSpan), columnSpan: numberOf(ColumnSpan), blocks: this.#inner(cell) };
    });
    return tableOfCells(cells, numberOf(table.attributes.HeaderRowCount))[0];
  }
}
