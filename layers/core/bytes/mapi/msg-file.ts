import type { OleStorage } from '../compound-file.js';
import {
  fixedSize,
  integerOf,
  isListOfVariables,
  type MapiAttachment,
  type MapiMessage,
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
import { type KeyOf, NAME_TABLES, readNames } from './names.js';
import { ATTACHED, ATTACHMENT } from './tags.js';

const VALUE_STREAM = /^__substg1\.0_([\da-f]{4})([\da-f]{4})$/;

/** The item in an MSG file. Its attachments' bytes are read when they are asked for. */
export async function readMsg(root: OleStorage): Promise<MapiMessage> {
  const table = (number: number) => root.storage(NAMES_STORAGE)?.stream(valueStream(number, TYPE.binary));
  const keyOf = readNames({
    sets: await table(NAME_TABLES.sets),
    entries: await table(NAME_TABLES.entries),
    strings: await table(NAME_TABLES.strings),
  });
  return messageIn(root, keyOf);
}

async function messageIn(storage: OleStorage, keyOf: KeyOf): Promise<MapiMessage> {
  const numbered = (prefix: string) =>
    [...storage.storages].filter(([name]) => name.startsWith(prefix)).sort(([a], [b]) => (a < b ? -1 : 1));
  const message: MapiMessage = { properties: await propertiesIn(storage, keyOf), recipients: [], attachments: [] };
  for (const [, recipient] of numbered(RECIPIENT_STORAGE))
    message.recipients.push(await propertiesIn(recipient, keyOf));
  for (const [, attachment] of numbered(ATTACHMENT_STORAGE))
    message.attachments.push(await attachmentIn(attachment, keyOf));
  return message;
}

async function attachmentIn(storage: OleStorage, keyOf: KeyOf): Promise<MapiAttachment> {
  const properties = await propertiesIn(storage, keyOf);
  const load = async () => {
    const inner = storage.storage(valueStream(ATTACHMENT.data, TYPE.object));
    if (!inner) return storage.stream(valueStream(ATTACHMENT.data, TYPE.binary));
    const isMessage = integerOf(properties, ATTACHMENT.method) === ATTACHED.message || inner.has(PROPERTIES_STREAM);
    return isMessage ? messageIn(inner, keyOf) : inner;
  };
  return { properties, load };
}

async function propertiesIn(storage: OleStorage, keyOf: KeyOf): Promise<Properties> {
  const properties: Properties = new Map();
  const set = (number: number, type: number, values: Buffer[]) => {
    const key = keyOf(number);
    if (key !== undefined) properties.set(key, { type, values });
  };
  const entries = (await storage.stream(PROPERTIES_STREAM)) ?? Buffer.alloc(0);
  // Writers mix up the three lengths of header. What is left of a longer one reads as an entry of no type.
  const start = entries.length % ENTRY.size === 0 ? HEADER_BYTES.file : HEADER_BYTES.other;
  for (let at = start; at + ENTRY.size <= entries.length; at += ENTRY.size) {
    const type = entries.readUInt16LE(at);
    const size = fixedSize(type) ?? ENTRY.size;
    const value = entries.subarray(at + ENTRY.value, at + ENTRY.value + size);
    if (size <= ENTRY.size - ENTRY.value) set(entries.readUInt16LE(at + 2), type, [value]);
  }
  // By the streams themselves, since some writers do not list them.
  for (const [name, { read }] of storage.streams) {
    const [number, type] = (VALUE_STREAM.exec(name)?.slice(1) ?? []).map((digits) => Number.parseInt(digits, 16));
    if (number === undefined || type === undefined || number === ATTACHMENT.data) continue;
    set(number, type, isListOfVariables(type) ? await listIn(storage, name) : [await read()]);
  }
  return properties;
}

async function listIn(storage: OleStorage, name: string): Promise<Buffer[]> {
  const values: Buffer[] = [];
  const next = () => storage.stream(`${name}-${hex(values.length, 8)}`);
  for (let value = await next(); value; value = await next()) values.push(value);
  return values;
}
