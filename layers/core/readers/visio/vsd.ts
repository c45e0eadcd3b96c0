// Visio's binary drawings, stencils and templates, up to 2010.
import { decodeCodePage, WESTERN } from '../../bytes/code-pages.js';
import { isCompoundFile, openCompoundFile } from '../../bytes/compound-file.js';
import { beforeZero } from '../../bytes/cursor.js';
import type { Source } from '../../bytes/source.js';
import { paragraphsOf } from '../../model/building.js';
import type { Document } from '../../model/document.js';
import { Warnings } from '../../model/warnings.js';
import { embeddedMembers } from '../office/embedded.js';
import { oleProperties } from '../office/ole-properties.js';
import { displayedValue, GENERAL } from '../sheet/number-format.js';
import { type DrawingPage, drawingSections, shapeText } from './pages.js';
import { FIRST_UNICODE_VERSION, type Node, Streams } from './streams.js';

// biome-ignore format: a table
const TYPE = {
  text: 0x0e, page: 0x15, masters: 0x1d, master: 0x1e, objectData: 0x1f, pages: 0x27, string: 0x2d, names: 0x32, name: 0x33,
  group: 0x47, shape: 0x48, foreign: 0x4e, field: 0xa1, nameIndex: 0xc9,
};
const FIELD = { kind: 7, value: 8, isString: 0xe8, isDate: 0x28 };
const TEXT_AT = 8;
const DEEPEST_NESTING = 100;

interface Shape {
  id: number;
  /** The master's id and that of the shape in it. */
  model: string;
  text?: string;
  fields: Buffer[];
  strings: Map<number, string>;
}

export async function read(source: Source): Promise<Document> {
  const warnings = new Warnings();
  const root = await openCompoundFile(source, warnings);
  const metadata = await oleProperties(root, warnings);
  const streams = new Streams(await root.requiredStream('VisioDocument'));
  const codePage = /^(125\d|9\d\d|874)$/.test(`${metadata.codePage}`) ? Number(metadata.codePage) : WESTERN;
  const drawing = new Drawing(streams, codePage, warnings);
  const [masters, pages] = [drawing.sheets(TYPE.masters, TYPE.master), drawing.sheets(TYPE.pages, TYPE.page)];
  const models = new Map<string, Shape>(
    masters.flatMap(({ id, shapes }) => shapes.map((shape) => [`${id} ${shape.id}`, shape] as const)),
  );
  const pageOf = ({ name, shapes }: (typeof pages)[number]): DrawingPage => ({
    name,
    blocks: shapes.flatMap((shape) => paragraphsOf(textOf(shape, models.get(shape.model)))),
  });
  const objects = drawing.objects.map((bytes, index) => ({ name: `object-${index + 1}`, load: async () => bytes }));
  return {
    metadata,
    warnings,
    sections: drawingSections(
      pages.map(pageOf),
      () => masters.map(pageOf),
      pages.every(({ shapes }) => shapes.length === 0),
    ),
    members: embeddedMembers(objects, warnings),
  };
}

/** A placeholder in the text stands for each field, in their order. */
function textOf(shape: Shape, model: Shape | undefined): string {
  let index = 0;
  const text = (shape.text ?? model?.text ?? '').replace(/[\x1e\ufffc]/g, () => {
    const owner = shape.fields[index] ? shape : model;
    const field = owner?.fields[index++];
    if (!field || field.length < FIELD.value + 8) return '';
    if (field[FIELD.kind] === FIELD.isString) return owner.strings.get(field.readInt32LE(FIELD.value)) ?? '';
    return displayedValue(field.readDoubleLE(FIELD.value), field[FIELD.kind] === FIELD.isDate ? 'yyyy-mm-dd' : GENERAL);
  });
  return shapeText(text);
}

class Drawing {
  readonly objects: Buffer[] = [];
  readonly #top: Node[];
  readonly #names = new Map<number, string>();

  constructor(
    private readonly streams: Streams,
    private readonly codePage: number,
    private readonly warnings: Warnings,
  ) {
    this.#top = streams.root().children();
    for (const list of this.#top.filter(({ type }) => type === TYPE.names)) {
      for (const { type, id, data } of this.#within(list))
        if (type === TYPE.name) this.#names.set(id, this.#decode(data.subarray(streams.isNarrow ? 2 : 4)));
    }
  }

  /** The pages, or the masters. */
  sheets(listType: number, sheetType: number) {
    const listed = this.#top.filter(({ type }) => type === listType).flatMap((list) => this.#children(list));
    const names = this.#namesBy(listed.find(({ type }) => type === TYPE.nameIndex)?.data);
    return listed
      .filter(({ type }) => type === sheetType)
      .map((sheet) => ({ id: sheet.id, name: names.get(sheet.id), shapes: this.#shapes(sheet) }));
  }

  #children(node: Node): Node[] {
    return this.warnings.sparing('A part of the drawing', () => node.children()) ?? [];
  }

  *#within(parent: Node, depth = 0): Generator<Node> {
    for (const node of depth < DEEPEST_NESTING ? this.#children(parent) : []) {
      yield node;
      yield* this.#within(node, depth + 1);
    }
  }

  #namesBy(index: Buffer = Buffer.alloc(0)): Map<number, string | undefined> {
    const names = new Map<number, string | undefined>();
    const [start, step, elementAt, bytes] = this.streams.isNarrow ? [2, 4, 2, 2] : [4, 13, 8, 4];
    const count = index.length >= bytes ? index.readUIntLE(0, bytes) : 0;
    for (let at = start; at + step <= Math.min(index.length, start + count * step); at += step) {
      names.set(index.readUIntLE(at + elementAt, bytes), this.#names.get(index.readUIntLE(at, bytes)));
    }
    return names;
  }

  #shapes(sheet: Node): Shape[] {
    const shapes: Shape[] = [];
    let streamId = -1;
    for (const { type, id, data, holdsChunks } of this.#within(sheet)) {
      const shape = shapes.at(-1);
      // A shape that has a stream to itself takes that stream's number.
      if (holdsChunks) streamId = id;
      else if (type === TYPE.group || type === TYPE.shape || type === TYPE.foreign) {
        shapes.push({ id: id < 0 ? streamId : id, model: this.#modelOf(data), fields: [], strings: new Map() });
      } else if (type === TYPE.text && shape) shape.text = this.#decode(data.subarray(TEXT_AT));
      else if (type === TYPE.field) shape?.fields.push(data);
      else if (type === TYPE.string) shape?.strings.set(id, this.#decode(data));
      else if (type === TYPE.objectData && isCompoundFile(data)) this.objects.push(data);
    }
    return shapes;
  }

  #modelOf(shape: Buffer): string {
    if (this.streams.isNarrow) return shape.length >= 10 ? `${shape.readInt16LE(6)} ${shape.readInt16LE(8)}` : '';
    return shape.length >= 30 ? `${shape.readInt32LE(18)} ${shape.readInt32LE(26)}` : '';
  }

  #decode(bytes: Buffer): string {
    return beforeZero(
      this.streams.version >= FIRST_UNICODE_VERSION ? bytes.toString('utf16le') : decodeCodePage(bytes, this.codePage),
    );
  }
}
