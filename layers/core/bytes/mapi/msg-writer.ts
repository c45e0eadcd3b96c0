// An item of a mail store, or one that is attached to another, has no file of its own. It is given one, with every property.

import { asDamage } from '../../model/errors.js';
import { copyStorage, type Streams, writeCompoundFile } from '../compound-file-writer.js';
import { littleEndian } from '../little-endian.js';
import {
  fixedSize,
  int32Property,
  isListOfVariables,
  isMessage,
  type MapiAttachment,
  type MapiMessage,
  MULTIPLE,
  type Properties,
  TYPE,
} from './message.js';
import {
  ATTACHMENT_STORAGE,
  ENTRY,
  HEADER_BYTES,
  hex,
  NAMES_STORAGE,
  PROPERTIES_STREAM,
  RECIPIENT_STORAGE,
  valueStream,
} from './msg-layout.js';
import { FIRST_NAMED, nameTables, propertySet } from './names.js';
import { ATTACHMENT } from './tags.js';

const MESSAGE_CLASS_ID = Buffer.from(propertySet(0x20d0b), 'hex');
const READABLE_AND_WRITABLE = 6;
const STORE_SUPPORT = { number: 0x340d, unicode: 0x40000 };
const TERMINATOR_BYTES = new Map([
  [TYPE.string8, 1],
  [TYPE.string, 2],
]);
/** In a damaged store an item can be attached to itself. */
const DEEPEST_MESSAGE = 30;
const MOST_MESSAGES = 10_000;

export async function writeMsg(message: MapiMessage): Promise<Buffer> {
  const writer = new MsgWriter();
  await writer.addMessage(message, '/', 0);
  for (const [number, table] of nameTables([...writer.numbers.keys()]))
    writer.streams.set(`/${NAMES_STORAGE}/${valueStream(number, TYPE.binary)}`, table);
  return writeCompoundFile(writer.streams, MESSAGE_CLASS_ID);
}

class MsgWriter {
  readonly streams: Streams = new Map();
  /** Of the named properties. */
  readonly numbers = new Map<string, number>();
  #messages = 0;

  async addMessage({ properties, recipients, attachments }: MapiMessage, folder: string, depth: number): Promise<void> {
    const header = Buffer.alloc(depth === 0 ? HEADER_BYTES.file : HEADER_BYTES.attachedMessage);
    littleEndian(4, 0, 0, recipients.length, attachments.length, recipients.length, attachments.length).copy(header);
    const isUnicode = [...properties.values()].some(({ type }) => type === TYPE.string);
    const support = int32Property(isUnicode ? STORE_SUPPORT.unicode : 0);
    this.#addProperties(new Map([[STORE_SUPPORT.number, support], ...properties]), folder, header);
    for (const [index, recipient] of recipients.entries())
      this.#addProperties(recipient, `${folder}${RECIPIENT_STORAGE}${hex(index, 8)}/`);
    for (const [index, attachment] of attachments.entries())
      await this.#addAttachment(attachment, `${folder}${ATTACHMENT_STORAGE}${hex(index, 8)}/`, depth);
  }

  /** One that cannot be read is written without its data, and so fails by itself when the file is read. */
  async #addAttachment(attachment: MapiAttachment, folder: string, depth: number): Promise<void> {
    const data = await attachment.load().catch((error: unknown) => void asDamage(error, 'attachment'));
    const properties = new Map(attachment.properties);
    const inner = `${folder}${valueStream(ATTACHMENT.data, TYPE.object)}/`;
    if (data) {
      const isFile = Buffer.isBuffer(data);
      properties.set(ATTACHMENT.data, { type: isFile ? TYPE.binary : TYPE.object, values: isFile ? [data] : [] });
      if (!isFile && !isMessage(data)) await copyStorage(data, inner, this.streams);
      else if (!isFile && depth < DEEPEST_MESSAGE && ++this.#messages < MOST_MESSAGES)
        await this.addMessage(data, inner, depth + 1);
    }
    this.#addProperties(properties, folder);
  }

  #addProperties(properties: Properties, folder: string, header = Buffer.alloc(HEADER_BYTES.other)): void {
    const entries = [...properties].map(([key, { type, values }]) => {
      const number = typeof key === 'number' ? key : this.#numberOf(key);
      const entry = littleEndian(4, number * 0x10000 + type, READABLE_AND_WRITABLE, 0, 0);
      if ((fixedSize(type) ?? ENTRY.size) <= ENTRY.size - ENTRY.value) values[0]?.copy(entry, ENTRY.value);
      else littleEndian(4, this.#addValues(folder + valueStream(number, type), type, values)).copy(entry, ENTRY.value);
      return entry;
    });
    this.streams.set(folder + PROPERTIES_STREAM, Buffer.concat([header, ...entries]));
  }

  /** Returns the size that the property's entry gives. */
  #addValues(path: string, type: number, values: Buffer[]): number {
    if (type === TYPE.object) return 0xffffffff;
    const terminator = TERMINATOR_BYTES.get(type & ~MULTIPLE) ?? 0;
    let [stream = Buffer.alloc(0)] = values;
    if (isListOfVariables(type)) {
      for (const [index, value] of values.entries())
        this.streams.set(`${path}-${hex(index, 8)}`, Buffer.concat([value, Buffer.alloc(terminator)]));
      stream = Buffer.concat(
        values.map(({ length }) => (terminator ? littleEndian(4, length + terminator) : littleEndian(4, length, 0))),
      );
    }
    this.streams.set(path, stream);
    return stream.length + (type & MULTIPLE ? 0 : terminator);
  }

  #numberOf(key: string): number {
    const number = this.numbers.get(key) ?? FIRST_NAMED + this.numbers.size;
    this.numbers.set(key, number);
    return number;
  }
}
