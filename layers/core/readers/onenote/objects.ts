// What both of OneNote's packagings come down to: spaces of objects, each a set of properties ([MS-ONESTORE] 2.6).
import { Cursor } from '../../bytes/cursor.js';
import { damaged } from '../../model/errors.js';

/** A section or a page, as its current revision has it. Ids are a GUID in hexadecimal and a number. */
export interface Space {
  /** By role: 1 is the content. */
  roots: Map<number, string>;
  objects: Map<string, StoredObject>;
  isEncrypted?: boolean;
}

export interface Store {
  rootSpace: string;
  spaces: Map<string, Space>;
}

export interface StoredObject {
  type: number;
  /** Parsed when asked for. */
  properties(): Properties;
  file?(): Buffer | undefined;
}

/** By the id without its type. References are lists of ids. */
export type Properties = Map<number, boolean | Buffer | string[]>;

export const idOf = (guid: Buffer | string, number: number) =>
  `${typeof guid === 'string' ? guid : guid.toString('hex')} ${number}`;

/** The references of an object stand in front of its properties, which take them in turn. */
export interface References {
  objects: string[];
  spaces: string[];
}

const STREAM = { count: 0xffffff, hasContexts: 0x40000000, lacksSpaces: 0x80000000 };
const TYPE = {
  flag: 2,
  firstFixed: 3,
  lastFixed: 6,
  bytes: 7,
  object: 8,
  objects: 9,
  space: 10,
  spaces: 11,
  contexts: 13,
  sets: 16,
  set: 17,
};
const DEEPEST_SET = 20;

/** `resolve` turns the compact ids, as they are stored, into references. */
export function parseProperties(
  data: Buffer,
  resolve: (objects: number[], spaces: number[]) => References,
): Properties {
  const cursor = new Cursor(data);
  const stream = () => {
    const header = cursor.u32();
    return { header, ids: cursor.repeat(header & STREAM.count, () => cursor.u32()) };
  };
  const objects = stream();
  const spaces = objects.header >= STREAM.lacksSpaces ? undefined : stream();
  if (spaces && spaces.header & STREAM.hasContexts) stream();
  return readSet(cursor, resolve(objects.ids, spaces?.ids ?? []), 0);
}

function readSet(cursor: Cursor, references: References, depth: number): Properties {
  if (depth > DEEPEST_SET) throw damaged('Properties nest too deep.');
  const properties: Properties = new Map();
  for (const written of cursor.repeat(cursor.u16(), () => cursor.u32())) {
    const [id, type] = [written & 0x3ffffff, (written >>> 26) & 0x1f];
    if (type === TYPE.flag) properties.set(id, written >>> 31 === 1);
    else if (type >= TYPE.firstFixed && type <= TYPE.lastFixed)
      properties.set(id, cursor.bytes(2 ** (type - TYPE.firstFixed)));
    else if (type === TYPE.bytes) properties.set(id, cursor.bytes(cursor.u32()));
    else if (type === TYPE.object || type === TYPE.objects)
      properties.set(id, references.objects.splice(0, type === TYPE.object ? 1 : cursor.u32()));
    else if (type === TYPE.space || type === TYPE.spaces)
      properties.set(id, references.spaces.splice(0, type === TYPE.space ? 1 : cursor.u32()));
    else if (type === TYPE.contexts) cursor.skip(4);
    else if (type === TYPE.set) readSet(cursor, references, depth + 1);
    else if (type === TYPE.sets) {
      const count = cursor.u32();
      cursor.skip(count > 0 ? 4 : 0).repeat(count, () => readSet(cursor, references, depth + 1));
    }
  }
  return properties;
}
