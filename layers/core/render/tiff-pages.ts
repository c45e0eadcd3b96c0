// Joins TIFFs of one page, as sharp writes them, into one of many (TIFF 6.0, section 2).

const HEADER_BYTES = 8;
const ENTRY_BYTES = 12;
const STRIP_OFFSETS = 273;
const LARGEST_FILE_BYTES = 2 ** 32 - 1;

/** By the number of a field's type. */
const VALUE_BYTES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8];

/** A directory says where the next one is, so each page is held until the next is there. */
export class TiffPages {
  #held: { bytes: Buffer; link: number } | undefined;
  #length = 0;

  hasRoomFor(page: Buffer): boolean {
    return this.#length + page.length < LARGEST_FILE_BYTES;
  }

  /** Returns the bytes that are now final. It changes `page`. */
  add(page: Buffer): Buffer {
    const directory = page.readUInt32LE(4);
    const link = directory + 2 + ENTRY_BYTES * page.readUInt16LE(directory);
    const held = this.#held;
    const dropped = held ? HEADER_BYTES : 0;
    const shift = this.#length - dropped;
    const move = (at: number) => page.writeUInt32LE(page.readUInt32LE(at) + shift, at);
    for (let entry = directory + 2; entry < link; entry += ENTRY_BYTES) {
      const [tag, type, count] = [page.readUInt16LE(entry), page.readUInt16LE(entry + 2), page.readUInt32LE(entry + 4)];
      const isApart = count * (VALUE_BYTES[type] ?? 1) > 4;
      const values = isApart ? page.readUInt32LE(entry + 8) : entry + 8;
      if (tag === STRIP_OFFSETS) for (let strip = 0; strip < count; strip++) move(values + 4 * strip);
      if (isApart) move(entry + 8);
    }
    held?.bytes.writeUInt32LE(directory + shift, held.link);
    // Offsets must be even.
    const bytes = Buffer.concat([page.subarray(dropped), Buffer.alloc(page.length % 2)]);
    this.#held = { bytes, link: link - dropped };
    this.#length += bytes.length;
    return held?.bytes ?? Buffer.alloc(0);
  }

  finish(): Buffer {
    return this.#held?.bytes ?? Buffer.alloc(0);
  }
}
