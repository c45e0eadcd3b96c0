// Hangul 5, the format of every version since 2002.
import { isCompoundFile, type OleStorage, openCompoundFile } from '../../../bytes/compound-file.js';
import { readAll, type Source } from '../../../bytes/source.js';
import { paragraphsOf, type StyleChanges } from '../../../model/building.js';
import type { Block, Document } from '../../../model/document.js';
import { damaged } from '../../../model/errors.js';
import { Warnings } from '../../../model/warnings.js';
import { type PlacedCell, tableOfCells } from '../../flow/placed-cells.js';
import { SideText } from '../../flow/side-text.js';
import { TypedText } from '../../flow/typed-text.js';
import { embeddedMembers } from '../../office/embedded.js';
import { byNumberedName } from '../../office/office-file.js';
import { oleProperties } from '../../office/ole-properties.js';
import { type Aside, CHARACTERS, placeControl } from './controls.js';
import { type HangulRecord, recordTree, withoutDistributionLock } from './records.js';
import { inflated, lockedHangul, readVersion3 } from './version-3.js';

const FLAGS = { at: 36, compressed: 0x01, password: 0x02, distribution: 0x04, drm: 0x10 | 0x100 | 0x400 };
// biome-ignore format: a table
const TAG = {
  binary: 18, characterShape: 21, paragraph: 66, text: 67, shapeChanges: 68, control: 71, list: 72, table: 77, picture: 85, equation: 88,
};
const ASIDES: Record<string, Aside> = {
  head: 'header',
  foot: 'footer',
  'fn  ': 'footnote',
  'en  ': 'endnote',
  tcmt: 'comment',
};
/** These take eight characters, and have a record of their own among the paragraph's children. */
const EXTENDED = new Set([1, 2, 3, 11, 12, 14, 15, 16, 17, 18, 21, 22, 23]);
const INLINE = new Set([4, 5, 6, 7, 8, 9, 19, 20]);
const SHAPE_FLAGS_AT = 46;
const PICTURE_NUMBER_AT = 71;

export async function read(source: Source): Promise<Document> {
  if (!isCompoundFile(await source.read(0, 8))) return readVersion3(await readAll(source));
  const warnings = new Warnings();
  const root = await openCompoundFile(source, warnings);
  const flags = (await root.requiredStream('FileHeader')).readUInt32LE(FLAGS.at);
  if (flags & (FLAGS.password | FLAGS.drm)) throw lockedHangul();
  const unpacked = (stream: Buffer) => (flags & FLAGS.compressed ? inflated(stream) : stream);
  const info = await warnings.sparing(
    'The styles',
    async () => recordTree(unpacked(await root.requiredStream('DocInfo'))).records,
  );
  const side = new SideText(warnings);
  const binaries = root.storage('BinData');
  const reading = new Reading(
    (info ?? []).flatMap(({ children }) => children),
    side,
    (number) => binaryLoader(binaries, number, unpacked),
  );

  const texts = root.storage(flags & FLAGS.distribution ? 'ViewText' : 'BodyText');
  if (!texts) throw damaged('The document has no text stream.');
  const body = new TypedText();
  for (const name of texts.names.sort(byNumberedName)) {
    await warnings.sparing(`The rest of ${name}`, async () => {
      const stream = await texts.requiredStream(name);
      const { records, isWhole } = recordTree(
        unpacked(flags & FLAGS.distribution ? withoutDistributionLock(stream) : stream),
      );
      for (const record of records) reading.typeParagraph(record, body);
      if (!isWhole) throw damaged('It is cut short.');
    });
  }
  // An object has its length in front.
  const objects = [...(binaries?.streams.values() ?? [])].filter(({ name }) => /\.ole$/i.test(name));
  return {
    metadata: await oleProperties(root, warnings),
    warnings,
    sections: side.around(body.finish()),
    members: embeddedMembers(
      objects.map(({ name, read: bytes }) => ({ name, load: async () => unpacked(await bytes()).subarray(4) })),
      warnings,
    ),
  };
}

function binaryLoader(binaries: OleStorage | undefined, number: number, unpacked: (stream: Buffer) => Buffer) {
  const prefix = `bin${number.toString(16).padStart(4, '0')}.`;
  const stream = [...(binaries?.streams ?? [])].find(([name]) => name.startsWith(prefix))?.[1];
  if (!stream) return undefined;
  return async () => {
    const stored = await stream.read();
    // Each picture may be exempt from the document's compression.
    return /^(\xff\xd8\xff|\x89PNG|GIF8)/.test(stored.toString('latin1', 0, 4)) ? stored : unpacked(stored);
  };
}

class Reading {
  readonly #shapes: StyleChanges[];
  readonly #binaryNumbers: number[];

  constructor(
    info: HangulRecord[],
    private readonly side: SideText,
    private readonly loader: (number: number) => (() => Promise<Buffer>) | undefined,
  ) {
    this.#shapes = info
      .filter(({ tag }) => tag === TAG.characterShape)
      .map(({ data }) => data[SHAPE_FLAGS_AT] ?? 0)
      .map((flags) => ({ italic: (flags & 1) !== 0, bold: (flags & 2) !== 0, underline: (flags & 12) === 4 }));
    this.#binaryNumbers = info
      .filter(({ tag }) => tag === TAG.binary)
      .map(({ data }) => (data.length >= 4 ? data.readUInt16LE(2) : 0));
  }

  typeParagraph({ tag, children }: HangulRecord, text: TypedText): void {
    if (tag !== TAG.paragraph) return;
    const dataOf = (wanted: number) => children.find((child) => child.tag === wanted)?.data ?? Buffer.alloc(0);
    const [characters, changes] = [dataOf(TAG.text).toString('utf16le'), dataOf(TAG.shapeChanges)];
    const controls = children.filter((child) => child.tag === TAG.control);
    for (let at = 0, change = 0; at < characters.length; ) {
      for (; change + 8 <= changes.length && changes.readUInt32LE(change) <= at; change += 8)
        text.restyle(this.#shapes[changes.readUInt32LE(change + 4)] ?? {});
      const code = characters.charCodeAt(at);
      if (EXTENDED.has(code)) this.#control(controls.shift(), text);
      else text.type(code < 32 ? (CHARACTERS[code] ?? '') : characters.charAt(at));
      at += EXTENDED.has(code) || INLINE.has(code) ? 8 : 1;
    }
    for (const control of controls) this.#control(control, text);
    text.endParagraph();
  }

  #control(control: HangulRecord | undefined, text: TypedText): void {
    if (!control) return;
    const id = Buffer.from(control.data.subarray(0, 4)).reverse().toString('latin1');
    placeControl(
      ASIDES[id],
      () => (id === 'tbl ' ? this.#table(control.children) : this.#blocksIn(control.children)),
      text,
      this.side,
    );
  }

  /** Paragraphs, pictures and equations, however deep in shapes they lie. */
  #blocksIn(records: HangulRecord[]): Block[] {
    const text = new TypedText();
    for (const record of records) {
      const { tag, data, children } = record;
      if (tag === TAG.paragraph) this.typeParagraph(record, text);
      else if (tag === TAG.equation)
        text.float(paragraphsOf(data.toString('utf16le', 6, 6 + 2 * data.readUInt16LE(4))));
      else if (tag === TAG.picture && data.length >= PICTURE_NUMBER_AT + 2) {
        const load = this.loader(this.#binaryNumbers[data.readUInt16LE(PICTURE_NUMBER_AT) - 1] ?? 0);
        if (load) text.float([{ type: 'image', picture: { load } }]);
      } else text.float(this.#blocksIn(children));
      text.endParagraph();
    }
    return text.finish();
  }

  /** A cell is a list's header and the paragraphs behind it. A list in front of the table's own record is its caption. */
  #table(records: HangulRecord[]): Block[] {
    const start = Math.max(
      0,
      records.findIndex(({ tag }) => tag === TAG.table),
    );
    const cells: PlacedCell[] = [];
    for (const record of records.slice(start + 1)) {
      const field = (at: number) => record.data.readUInt16LE(at);
      if (record.tag === TAG.list)
        cells.push({ column: field(8), row: field(10), columnSpan: field(12), rowSpan: field(14), blocks: [] });
      else cells.at(-1)?.blocks.push(...this.#blocksIn([record]));
    }
    return [...this.#blocksIn(records.slice(0, start)), ...tableOfCells(cells)];
  }
}
