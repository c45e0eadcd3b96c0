// A page's title, outlines, tables, pictures and files ([MS-ONE]).
import { decode } from '../../bytes/encodings.js';
import { appendRun, type FlatItem, hasContent, nestLists, paragraphsOf, styledRun } from '../../model/building.js';
import type { Block, Run, Style } from '../../model/document.js';
import type { Member } from '../../model/member.js';
import { withoutBlanks } from '../../model/metadata.js';
import type { Warnings } from '../../model/warnings.js';
import { buildTable } from '../flow/tables.js';
import type { Properties, Space } from './objects.js';

const OBJECT = { element: 0x0d, text: 0x0e, image: 0x11, ink: 0x14, table: 0x22, file: 0x35 };
// biome-ignore format: a table
export const PROPERTY = {
  bold: 0x1c04, italic: 0x1c05, underline: 0x1c06, strike: 0x1c07, superscript: 0x1c08, subscript: 0x1c09, numberFormat: 0x1c1a,
  content: 0x1c1f, elements: 0x1c20, wideText: 0x1c22, list: 0x1c26, picture: 0x1c3f, isTitle: 0x1cb4, title: 0x1cf3, structure: 0x1d5f,
  pages: 0x1d63, author: 0x1d75, file: 0x1d9b, fileName: 0x1d9c, runEnds: 0x1e12, runStyles: 0x1e13, isLink: 0x1e14, description: 0x1e58,
  paragraphStyle: 0x342c, styleName: 0x345a, narrowText: 0x3498,
};
/** A link's address is a hidden run in front of its text. */
const FIELD = /\ufddfHYPERLINK "([^"]*)"/;
const NUMBER_PLACE = '\ufffd';
const DEEPEST_NESTING = 200;

export function idsIn(properties: Properties | undefined, property: number): string[] {
  const value = properties?.get(property);
  return Array.isArray(value) ? value : [];
}

function bytesIn(properties: Properties | undefined, property: number): Buffer {
  const value = properties?.get(property);
  return Buffer.isBuffer(value) ? value : Buffer.alloc(0);
}

export function textIn(properties: Properties | undefined, property: number): string {
  return bytesIn(properties, property).toString('utf16le').replace(/\0$/, '');
}

export class Page {
  readonly #seen = new Set<string>();

  constructor(
    private readonly space: Space,
    private readonly members: Member[],
    private readonly warnings: Warnings,
  ) {}

  blocksOf(ids: string[], depth = 0): Block[] {
    return nestLists(this.#flow(ids, 0, depth));
  }

  #related(properties: Properties, property: number) {
    return this.space.objects.get(idsIn(properties, property)[0] ?? '');
  }

  #flow(ids: string[], level: number, depth: number, isTitle = false): (Block | FlatItem)[] {
    let count = 0;
    return ids.flatMap((id) => {
      const object = this.space.objects.get(id);
      if (!object || this.#seen.has(id) || depth > DEEPEST_NESTING) return [];
      this.#seen.add(id);
      const properties = this.warnings.sparing('A part of a page', () => object.properties()) ?? new Map();
      const inTitle = isTitle || properties.get(PROPERTY.isTitle) === true;
      const within = (property: number, innerLevel = level) =>
        this.#flow(idsIn(properties, property), innerLevel, depth + 1, inTitle);
      if (object.type === OBJECT.text) return this.#paragraph(properties, inTitle);
      if (object.type === OBJECT.table) return this.#table(properties, depth);
      if (object.type === OBJECT.image) return this.#image(properties);
      if (object.type === OBJECT.file) return this.#file(properties);
      if (object.type === OBJECT.ink) this.warnings.add('skipped-content', 'Handwriting and drawings are not read.');
      const list = object.type === OBJECT.element ? this.#related(properties, PROPERTY.list) : undefined;
      if (!list) return [...within(PROPERTY.structure), ...within(PROPERTY.content), ...within(PROPERTY.elements)];
      const ordered = textIn(list.properties(), PROPERTY.numberFormat).includes(NUMBER_PLACE);
      const item: FlatItem = {
        type: 'item',
        level,
        ordered,
        label: ordered ? `${++count}.` : '•',
        blocks: nestLists(within(PROPERTY.content)),
      };
      return [item, ...within(PROPERTY.elements, level + 1)];
    });
  }

  #paragraph(properties: Properties, isTitle: boolean): Block[] {
    const text = properties.has(PROPERTY.wideText)
      ? textIn(properties, PROPERTY.wideText)
      : decode(bytesIn(properties, PROPERTY.narrowText), 'windows-1252');
    const ends = bytesIn(properties, PROPERTY.runEnds);
    const styles = idsIn(properties, PROPERTY.runStyles).map((id) => this.space.objects.get(id)?.properties());
    const runs: Run[] = [];
    let [start, address] = [0, ''];
    for (let index = 0; start < text.length; index++) {
      const end = 4 * index + 4 <= ends.length ? Math.max(start, ends.readUInt32LE(4 * index)) : text.length;
      const [written, look] = [text.slice(start, end), styles[index]];
      address = FIELD.exec(written)?.[1] ?? (look?.get(PROPERTY.isLink) ? address : '');
      const shown = written
        .replace(new RegExp(FIELD, 'g'), '')
        .replace(/[\r\v]/g, '\n')
        .replace(/[\0\ufdd0-\ufdef\ufffc]/g, '');
      appendRun(runs, styledRun(shown, styleOf(look), address));
      start = end;
    }
    if (!hasContent(runs)) return [];
    const style = textIn(this.#related(properties, PROPERTY.paragraphStyle)?.properties(), PROPERTY.styleName);
    const level = isTitle || style === 'PageTitle' ? 1 : Number(/^h([1-6])$/.exec(style)?.[1]) + 1;
    return [level ? { type: 'heading', level, runs } : { type: style === 'code' ? 'code' : 'paragraph', runs }];
  }

  #table(properties: Properties, depth: number): Block[] {
    const rows = idsIn(properties, PROPERTY.elements).map((row) => ({
      cells: idsIn(this.space.objects.get(row)?.properties(), PROPERTY.elements).map((cell) => ({
        blocks: this.blocksOf([cell], depth + 1),
      })),
    }));
    const table = buildTable(rows);
    return table ? [table] : [];
  }

  /** OneNote keeps the words that it has recognised in a picture as that picture's text. */
  #image(properties: Properties): Block[] {
    const bytes = this.#related(properties, PROPERTY.picture)?.file?.();
    if (!bytes) this.warnings.add('missing-picture', 'A picture is not in the file.');
    const picture = withoutBlanks({
      description: textIn(properties, PROPERTY.description),
      load: bytes && (async () => bytes),
    });
    return [{ type: 'image', picture }, ...paragraphsOf(textIn(properties, PROPERTY.wideText))];
  }

  #file(properties: Properties): Block[] {
    const name = textIn(properties, PROPERTY.fileName) || `attachment-${this.members.length + 1}`;
    const bytes = this.#related(properties, PROPERTY.file)?.file?.();
    if (bytes) this.members.push({ name, size: bytes.length, content: () => [bytes] });
    else this.warnings.add('skipped-content', `The attachment "${name}" is kept outside the section's file.`);
    return paragraphsOf(name);
  }
}

function styleOf(look: Properties | undefined): Style {
  const isOn = (property: number) => look?.get(property) === true || undefined;
  const script = isOn(PROPERTY.superscript) ? 'super' : isOn(PROPERTY.subscript) && 'sub';
  return withoutBlanks({
    bold: isOn(PROPERTY.bold),
    italic: isOn(PROPERTY.italic),
    underline: isOn(PROPERTY.underline),
    strike: isOn(PROPERTY.strike),
    script,
  });
}
