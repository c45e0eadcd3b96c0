// winmail.dat ([MS-OXTNEF]): a row of attributes, some of which hold MAPI properties and the rest older forms of them.
import { damaged } from '../../model/errors.js';
import type { Warnings } from '../../model/warnings.js';
import { Cursor } from '../cursor.js';
import {
  fixedSize,
  int32Property,
  isListOfVariables,
  type MapiMessage,
  MULTIPLE,
  type Properties,
  type Property,
  TYPE,
  timeProperty,
} from './message.js';
import { FIRST_NAMED, namedKey } from './names.js';
import { ATTACHMENT, AUTHOR, MESSAGE } from './tags.js';

const SIGNATURE = 0x223e9f78;
const ATTRIBUTE_HEADER_BYTES = 9;
const GUID_BYTES = 16;
// biome-ignore format: a table
const ATTRIBUTE = {
  from: 0x8000, data: 0x800f, newAttachment: 0x9002, properties: 0x9003, recipients: 0x9004, attachmentProperties: 0x9005,
  codePage: 0x9007,
};
const TEXTS = new Map([
  [0x8004, MESSAGE.subject],
  [0x8008, MESSAGE.class],
  [0x800c, MESSAGE.body],
  [0x8010, ATTACHMENT.shortName],
]);
const DATES = new Map([
  [0x8005, MESSAGE.submitted],
  [0x8006, MESSAGE.delivered],
  [0x8013, ATTACHMENT.modified],
  [0x8020, MESSAGE.modified],
]);
const ATTACHMENT_LEVEL = 2;

export function readTnef(bytes: Buffer, warnings: Warnings): MapiMessage {
  if (bytes.length < 6 || bytes.readUInt32LE() !== SIGNATURE) throw damaged('The file does not begin as TNEF does.');
  const message: MapiMessage = { properties: new Map(), recipients: [], attachments: [] };
  const attached: Properties[] = [];
  const cursor = new Cursor(bytes, 6);
  // Gateways leave a line end after the last attribute.
  while (cursor.left >= ATTRIBUTE_HEADER_BYTES) {
    const [level, id] = [cursor.u8(), cursor.u16()];
    const length = cursor.skip(2).u32();
    const data = cursor.bytes(Math.min(length, cursor.left));
    if (level === 0 && length === 0) break;
    if (data.length < length) warnings.add('damaged-part', 'The winmail.dat is cut short.');
    else if (cursor.left >= 2 && cursor.u16() !== checksumOf(data) && TEXTS.get(id) !== MESSAGE.class)
      warnings.add('damaged-part', 'The checksum of a part of the winmail.dat is wrong.');

    if (id === ATTRIBUTE.newAttachment || (level === ATTACHMENT_LEVEL && attached.length === 0))
      attached.push(new Map());
    const properties = (level === ATTACHMENT_LEVEL && attached.at(-1)) || message.properties;
    warnings.sparing('A part of the winmail.dat', () => readAttribute(id, data, properties, message.recipients));
  }
  for (const properties of attached) {
    const { type, values: [data] = [] } = properties.get(ATTACHMENT.data) ?? {};
    properties.delete(ATTACHMENT.data);
    // An object is an OLE2 file, or an attached item as TNEF again, behind the GUID of its interface.
    message.attachments.push({
      properties,
      load: async () => (type === TYPE.object ? data?.subarray(GUID_BYTES) : data),
    });
  }
  return message;
}

function checksumOf(data: Buffer): number {
  let sum = 0;
  for (const byte of data) sum = (sum + byte) & 0xffff;
  return sum;
}

function readAttribute(id: number, data: Buffer, properties: Properties, recipients: Properties[]): void {
  const cursor = new Cursor(data);
  // The older form never takes the place of a property.
  const offer = (key: number, property: Property) => properties.has(key) || properties.set(key, property);
  const [textKey, dateKey] = [TEXTS.get(id), DATES.get(id)];
  if (textKey) offer(textKey, { type: TYPE.string8, values: [data] });
  else if (dateKey) {
    const [year = 0, month = 1, ...rest] = cursor.repeat(6, () => cursor.u16());
    if (year > 1900 && year < 3000) offer(dateKey, timeProperty(Date.UTC(year, month - 1, ...rest)));
  } else if (id === ATTRIBUTE.data) offer(ATTACHMENT.data, { type: TYPE.binary, values: [data] });
  else if (id === ATTRIBUTE.codePage) offer(MESSAGE.codePage, int32Property(cursor.i32()));
  else if (id === ATTRIBUTE.from) {
    const [nameLength, addressLength] = [cursor.skip(4).u16(), cursor.u16()];
    offer(AUTHOR.name, { type: TYPE.string8, values: [cursor.bytes(nameLength)] });
    const typed = cursor.bytes(addressLength);
    offer(AUTHOR.address, { type: TYPE.string8, values: [typed.subarray(typed.indexOf(':') + 1)] });
  } else if (id === ATTRIBUTE.recipients) cursor.repeat(cursor.u32(), () => recipients.push(readProperties(cursor)));
  else if (id === ATTRIBUTE.properties || id === ATTRIBUTE.attachmentProperties) readProperties(cursor, properties);
}

function readProperties(cursor: Cursor, properties: Properties = new Map()): Properties {
  const padded = (length: number) => {
    const bytes = cursor.bytes(length);
    cursor.skip(-length & 3);
    return bytes;
  };
  const nameOf = () =>
    cursor.u32() === 0 ? cursor.u32() : padded(cursor.u32()).toString('utf16le').replace(/\0$/, '');
  for (let left = cursor.u32(); left > 0; left--) {
    const [type, number] = [cursor.u16(), cursor.u16()];
    const key = number < FIRST_NAMED ? number : namedKey(cursor.bytes(GUID_BYTES).toString('hex'), nameOf());
    const size = fixedSize(type & ~MULTIPLE);
    const values = cursor.repeat(size && !(type & MULTIPLE) ? 1 : cursor.u32(), () => padded(size ?? cursor.u32()));
    properties.set(key, {
      type,
      values: isListOfVariables(type) || values.length === 1 ? values : [Buffer.concat(values)],
    });
  }
  return properties;
}
