import { inflateSync } from 'node:zlib';
import type { Picture } from '../../../model/document.js';
import { asDamage } from '../../../model/errors.js';
import { withoutBlanks } from '../../../model/metadata.js';
import { ART, type ArtRecord, findRecord, RECORD_HEADER_BYTES, recordAt, recordsIn } from './records.js';
import { type ArtShape, PROPERTY } from './shapes.js';

const BLIP = { first: 0xf018, emf: 0xf01a, pict: 0xf01c, bitmap: 0xf01f, last: 0xf117 };
const ENTRY = { delayedAt: 28, nameLength: 33, size: 36 };
const ID_BYTES = 16;
const METAFILE_HEADER = { size: 34, compression: 32 };
const DEFLATED = 0;

export function isMetafile(type: number): boolean {
  return type >= BLIP.emf && type <= BLIP.pict;
}

/** A document's pictures, which shapes refer to by number. */
export class PictureStore {
  constructor(
    private readonly entries: ArtRecord[],
    /** Gives the picture at an offset of the stream that holds those which are not in their entries. */
    private readonly delayed?: (offset: number) => Promise<ArtRecord> | ArtRecord,
  ) {}

  static of(drawingGroup: ArtRecord | undefined, delayed?: PictureStore['delayed']): PictureStore {
    return new PictureStore(recordsIn(findRecord(drawingGroup, ART.pictureStore)), delayed);
  }

  /** All the pictures in a stream of nothing else. */
  static picturesIn(stream: Buffer | undefined): Picture[] {
    const store = new PictureStore(recordsIn(stream).filter(({ type }) => type >= BLIP.first && type <= BLIP.last));
    return store.entries.map((entry) => ({ load: () => store.#load(entry) }));
  }

  /** The shape's picture, if it has one. */
  pictureOf(
    shape: ArtShape,
    size?: Pick<Picture, 'width' | 'height'>,
    number = shape.value(PROPERTY.picture),
  ): Picture | undefined {
    const entry = this.entries[(number ?? 0) - 1];
    const name = shape.text(PROPERTY.pictureName);
    const link = name && /^\w+:/.test(name) ? name : undefined;
    if (!entry && !link) return undefined;
    const source = entry ? { load: () => this.#load(entry) } : { link };
    return withoutBlanks({
      description: shape.text(PROPERTY.description),
      width: size?.width,
      height: size?.height,
      ...source,
    });
  }

  async #load(entry: ArtRecord): Promise<Buffer> {
    try {
      if (entry.type !== ART.pictureEntry) return pictureBytes(entry);
      const inside = ENTRY.size + entry.body.readUInt8(ENTRY.nameLength);
      const isInside = entry.body.length >= inside + RECORD_HEADER_BYTES || !this.delayed;
      return pictureBytes(
        isInside ? recordAt(entry.body, inside) : await this.delayed(entry.body.readUInt32LE(ENTRY.delayedAt)),
      );
    } catch (error) {
      throw asDamage(error, 'picture');
    }
  }
}

function pictureBytes({ type, instance, body }: ArtRecord): Buffer {
  if (type < BLIP.first || type > BLIP.last) throw new Error('it is not where its entry says');
  // An odd instance has a second id.
  const rest = body.subarray(instance & 1 ? 2 * ID_BYTES : ID_BYTES);
  if (!isMetafile(type)) return type === BLIP.bitmap ? bitmapFile(rest.subarray(1)) : rest.subarray(1);
  const data = rest.subarray(METAFILE_HEADER.size);
  return rest[METAFILE_HEADER.compression] === DEFLATED ? inflateSync(data) : data;
}

const BITMAP_FILE_HEADER_BYTES = 14;

/** Puts the header of a BMP file before a device-independent bitmap. */
export function bitmapFile(bitmap: Buffer): Buffer {
  const headerBytes = bitmap.readUInt32LE();
  const isOldest = headerBytes === 12;
  const bits = bitmap.readUInt16LE(isOldest ? 10 : 14);
  const colors = (!isOldest && bitmap.readUInt32LE(32)) || (bits <= 8 ? 2 ** bits : 0);
  const masks = headerBytes === 40 && bitmap.readUInt32LE(16) === 3 ? 12 : 0;
  const header = Buffer.alloc(BITMAP_FILE_HEADER_BYTES);
  header.write('BM');
  header.writeUInt32LE(header.length + bitmap.length, 2);
  header.writeUInt32LE(header.length + headerBytes + masks + colors * (isOldest ? 3 : 4), 10);
  return Buffer.concat([header, bitmap]);
}
