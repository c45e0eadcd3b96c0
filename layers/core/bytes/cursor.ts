/** Reads little-endian fields one after another. Past the end it throws as Buffer does, which counts as damage. */
export class Cursor {
  constructor(
    readonly buffer: Buffer,
    public offset = 0,
  ) {}

  get left(): number {
    return this.buffer.length - this.offset;
  }

  skip(bytes: number): this {
    this.offset += bytes;
    return this;
  }

  u8(): number {
    return this.buffer.readUInt8(this.#advance(1));
  }

  u16(): number {
    return this.buffer.readUInt16LE(this.#advance(2));
  }

  i16(): number {
    return this.buffer.readInt16LE(this.#advance(2));
  }

  u32(): number {
    return this.buffer.readUInt32LE(this.#advance(4));
  }

  i32(): number {
    return this.buffer.readInt32LE(this.#advance(4));
  }

  f64(): number {
    return this.buffer.readDoubleLE(this.#advance(8));
  }

  bytes(length: number): Buffer {
    if (length > 0) this.buffer.readUInt8(this.offset + length - 1);
    return this.buffer.subarray(this.#advance(Math.max(0, length)), this.offset);
  }

  utf16(characters: number): string {
    return this.bytes(characters * 2).toString('utf16le');
  }

  /** The bytes up to the next zero, which is passed over. */
  untilZero(): Buffer {
    const zero = this.buffer.indexOf(0, this.offset);
    const bytes = this.bytes(zero < 0 ? this.left : zero - this.offset);
    this.offset++;
    return bytes;
  }

  /** `count` comes from the file, so the list grows only as far as there are bytes to read. */
  repeat<Item>(count: number, read: (index: number) => Item): Item[] {
    const items: Item[] = [];
    while (items.length < count) items.push(read(items.length));
    return items;
  }

  #advance(bytes: number): number {
    this.offset += bytes;
    return this.offset - bytes;
  }
}

export function beforeZero(text: string): string {
  const zero = text.indexOf('\0');
  return zero < 0 ? text : text.slice(0, zero);
}
