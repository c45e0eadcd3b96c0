import { beforeZero } from '../../../bytes/cursor.js';
import { ART, type ArtRecord, findRecord, recordsIn } from './records.js';

export const PROPERTY = {
  textId: 0x80,
  wordArt: 0xc0,
  picture: 0x104,
  pictureName: 0x105,
  objectId: 0x10b,
  fillType: 0x180,
  fillColor: 0x181,
  fillPicture: 0x186,
  fillFlags: 0x1bf,
  description: 0x381,
  table: 0x39f,
  groupFlags: 0x3bf,
};

const PROPERTY_BYTES = 6;
const HAS_DATA = 0x8000;
const DELETED = 0x8;
/** The flag, and the bit that says it is set. */
const HIDDEN = 0x20002;
const DEEPEST_GROUP = 100;

export class ArtShape {
  readonly id: number;
  readonly isDeleted: boolean;
  readonly #values = new Map<number, number>();
  readonly #data = new Map<number, Buffer>();

  /** `members` are those of a group. */
  constructor(
    readonly record: ArtRecord,
    readonly members: ArtShape[] = [],
  ) {
    const header = this.part(ART.shapeHeader)?.body;
    this.id = header?.readUInt32LE() ?? 0;
    this.isDeleted = Boolean(header && header.readUInt32LE(4) & DELETED);
    for (const type of [ART.properties, ART.moreProperties]) this.#readProperties(this.part(type));
  }

  get isHidden(): boolean {
    return ((this.value(PROPERTY.groupFlags) ?? 0) & HIDDEN) === HIDDEN;
  }

  part(type: number): ArtRecord | undefined {
    return findRecord(this.record, type);
  }

  value(property: number): number | undefined {
    return this.#values.get(property);
  }

  text(property: number): string | undefined {
    return (
      beforeZero(this.#data.get(property)?.toString('utf16le') ?? '')
        .replace(/\r\n?/g, '\n')
        .trim() || undefined
    );
  }

  /** Values come first, and then the data of those that have any, in the same order. */
  #readProperties(table: ArtRecord | undefined): void {
    if (!table) return;
    const count = Math.min(table.instance, Math.floor(table.body.length / PROPERTY_BYTES));
    let dataOffset = count * PROPERTY_BYTES;
    for (let offset = 0; offset < count * PROPERTY_BYTES; offset += PROPERTY_BYTES) {
      const [tag, value] = [table.body.readUInt16LE(offset), table.body.readUInt32LE(offset + 2)];
      this.#values.set(tag & 0x3fff, value);
      if (!(tag & HAS_DATA)) continue;
      const length = value + omittedArrayHeader(tag & 0x3fff, table.body.subarray(dataOffset), value);
      this.#data.set(tag & 0x3fff, table.body.subarray(dataOffset, dataOffset + length));
      dataOffset += length;
    }
  }
}

const ARRAY_PROPERTIES = new Set([0x145, 0x146, 0x151, 0x152, 0x155, 0x156, 0x157, 0x197, 0x1cf, 0x383, 0x3a0]);

/** Office sometimes leaves an array's six-byte header out of its length. */
function omittedArrayHeader(property: number, data: Buffer, length: number): number {
  if (!ARRAY_PROPERTIES.has(property) || length === 0 || data.length < 6) return 0;
  const itemBytes = data.readUInt16LE(4) === 0xfff0 ? 4 : data.readUInt16LE(4);
  return data.readUInt16LE() * itemBytes === length ? 6 : 0;
}

/** The shapes of a drawing container, from the back. */
export function shapesOf(drawing: ArtRecord | undefined): ArtShape[] {
  return recordsIn(drawing, ART.group).flatMap((root) => groupOf(root, 0)?.members ?? []);
}

/** A group's first record is the group's own shape. */
function groupOf(container: ArtRecord, depth: number): ArtShape | undefined {
  const [own, ...members] = depth < DEEPEST_GROUP ? recordsIn(container) : [];
  const shapes = members.flatMap(
    (member) => (member.type === ART.group ? groupOf(member, depth + 1) : new ArtShape(member)) ?? [],
  );
  return (
    own &&
    new ArtShape(
      own,
      shapes.filter(({ isDeleted }) => !isDeleted),
    )
  );
}

export function withMembers(shape: ArtShape): ArtShape[] {
  return [shape, ...shape.members.flatMap(withMembers)];
}
