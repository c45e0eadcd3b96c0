// Protocol Buffers without a schema, as iWork stores its objects.
import { damaged } from '../model/errors.js';
import { Cursor } from './cursor.js';

const WIRE = { varint: 0, fixed64: 1, bytes: 2, fixed32: 5 };

export function varint(cursor: Cursor): number {
  let value = 0;
  for (let scale = 1, byte = 0x80; byte & 0x80; scale *= 128) {
    byte = cursor.u8();
    value += (byte & 0x7f) * scale;
  }
  return value;
}

/** A message's fields by their numbers. A field that is missing, or of another kind, reads as nothing. */
export class Message {
  readonly #fields = new Map<number, (number | Buffer)[]>();

  constructor(bytes: Buffer = Buffer.alloc(0)) {
    for (const cursor = new Cursor(bytes); cursor.left > 0; ) {
      const key = varint(cursor);
      const [field, value] = [Math.floor(key / 8), readValue(cursor, key % 8)];
      if (!this.#fields.get(field)?.push(value)) this.#fields.set(field, [value]);
    }
  }

  has(field: number): boolean {
    return this.#fields.has(field);
  }

  /** A whole number, a float or a double. */
  number(field: number): number | undefined {
    const value = this.#fields.get(field)?.[0];
    return typeof value === 'number' ? value : undefined;
  }

  allBytes(field: number): Buffer[] {
    return (this.#fields.get(field) ?? []).filter((value) => typeof value !== 'number');
  }

  bytes(field: number): Buffer | undefined {
    return this.allBytes(field)[0];
  }

  text(field: number): string {
    return Buffer.concat(this.allBytes(field)).toString();
  }

  messages(field: number): Message[] {
    return this.allBytes(field).map((bytes) => new Message(bytes));
  }

  /** The message in that field, then the one in its next field, and so on. Empty where there is none. */
  at(...path: number[]): Message {
    return path.reduce((message: Message, field) => new Message(message.bytes(field)), this);
  }
}

function readValue(cursor: Cursor, wire: number): number | Buffer {
  if (wire === WIRE.varint) return varint(cursor);
  if (wire === WIRE.bytes) return cursor.bytes(varint(cursor));
  if (wire === WIRE.fixed64) return cursor.f64();
  if (wire === WIRE.fixed32) return cursor.bytes(4).readFloatLE();
  throw damaged('An object has a field of no known kind.');
}
