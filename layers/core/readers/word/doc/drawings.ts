import { paragraphsOf } from '../../../model/building.js';
import type { Block, Picture } from '../../../model/document.js';
import { rounded, TWIPS_IN_A_POINT } from '../../../model/units.js';
import { PictureStore } from '../../office/art/pictures.js';
import { ART, RECORD_HEADER_BYTES, recordAt, recordsIn } from '../../office/art/records.js';
import { ArtShape, PROPERTY, shapesOf, withMembers } from '../../office/art/shapes.js';
import type { DocFile, Range } from './file.js';

const ANCHOR_BYTES = 26;
const BOX = { size: 22, isSpare: 8 };
const INLINE = { headerLength: 4, kind: 6, width: 28, height: 30, widthScale: 32, heightScale: 34 };
const INLINE_KIND = { shape: 0x64, linkedShape: 0x66 };

/** A document's pictures and text boxes. */
export class Drawings {
  readonly #shapes = new Map<number, ArtShape>();
  /** By the position of the character that each is anchored at. */
  readonly #anchors = new Map<number, { data: Buffer; boxes: (Range | undefined)[] }>();
  /** Those that have not been read yet. */
  readonly #boxes: (Range | undefined)[][] = [];
  #store = new PictureStore([]);

  constructor(private readonly file: DocFile) {}

  readTextBoxes(): void {
    const { file } = this;
    for (const [anchors, texts, story] of [
      ['bodyShapes', 'bodyBoxes', 'body'],
      ['marginShapes', 'marginBoxes', 'margins'],
    ] as const) {
      const first = file.stories[texts].start;
      // The last entry is a spare one in any case.
      const stored = file.entries(texts, BOX.size).slice(0, -1);
      const boxes = stored.map(({ start, end, data }) =>
        data.readUInt16LE(BOX.isSpare) ? undefined : { start: first + start, end: first + end },
      );
      this.#boxes.push(boxes);
      for (const { start, data } of file.entries(anchors, ANCHOR_BYTES))
        this.#anchors.set(file.stories[story].start + start, { data, boxes });
    }
  }

  readShapes(): void {
    const bytes = this.file.structure('drawings');
    if (bytes.length === 0) return;
    const group = recordAt(bytes, 0);
    this.#store = PictureStore.of(group, (offset) => recordAt(this.file.main, offset));
    // One byte before each drawing says whether it is the body's or the margins'.
    for (let offset = RECORD_HEADER_BYTES + group.body.length + 1; offset + RECORD_HEADER_BYTES <= bytes.length; ) {
      const drawing = recordAt(bytes, offset);
      for (const shape of shapesOf(drawing)) this.#shapes.set(shape.id, shape);
      offset += RECORD_HEADER_BYTES + drawing.body.length + 1;
    }
  }

  /** What floats at a position: its pictures, and its text, as blocks or as ranges still to be read. */
  floating(position: number): { pictures: Picture[]; texts: (Block | Range)[]; objectId?: number | undefined } {
    const { data, boxes = [] } = this.#anchors.get(position) ?? {};
    const outermost = data && this.#shapes.get(data.readUInt32LE());
    if (!outermost) return { pictures: [], texts: [] };
    const side = (offset: number) =>
      Math.abs(data.readInt32LE(offset + 8) - data.readInt32LE(offset)) / TWIPS_IN_A_POINT;
    const shapes = withMembers(outermost);
    const size = shapes.length === 1 ? { width: side(4), height: side(8) } : undefined;
    const texts = shapes.flatMap((shape): (Block | Range)[] => {
      // Boxes that are linked share one text.
      const index = ((shape.value(PROPERTY.textId) ?? 0) >>> 16) - 1;
      const box = boxes[index];
      if (box) boxes[index] = undefined;
      return box ? [box] : paragraphsOf(shape.text(PROPERTY.wordArt));
    });
    return {
      pictures: shapes.flatMap((shape) => this.#store.pictureOf(shape, size) ?? []),
      texts,
      objectId: outermost.value(PROPERTY.objectId),
    };
  }

  /** Text boxes that no shape has led to. */
  unreadBoxes(): Range[] {
    return this.#boxes.flatMap((boxes) => boxes.splice(0).flatMap((box) => box ?? []));
  }

  /** A picture in the line, from its place in the data stream. WordArt there is a text. */
  inline(offset: number): Picture | string | undefined {
    const { data } = this.file;
    const bytes = data.subarray(offset, offset + data.readUInt32LE(offset));
    const side = (length: number, scale: number) =>
      rounded((bytes.readInt16LE(length) * bytes.readUInt16LE(scale)) / 1000 / TWIPS_IN_A_POINT);
    const size = { width: side(INLINE.width, INLINE.widthScale), height: side(INLINE.height, INLINE.heightScale) };
    const [kind, content] = [bytes.readUInt16LE(INLINE.kind), bytes.subarray(bytes.readUInt16LE(INLINE.headerLength))];
    if (kind !== INLINE_KIND.shape && kind !== INLINE_KIND.linkedShape)
      return content.length > 0 ? { ...size, load: async () => content } : undefined;
    const [container, ...entries] = recordsIn(
      kind === INLINE_KIND.linkedShape ? content.subarray(1 + content.readUInt8()) : content,
    );
    if (container?.type !== ART.shape) return undefined;
    const shape = new ArtShape(container);
    return (
      shape.text(PROPERTY.wordArt) ??
      new PictureStore(entries).pictureOf(shape, size, Math.min(1, shape.value(PROPERTY.picture) ?? 0))
    );
  }
}
