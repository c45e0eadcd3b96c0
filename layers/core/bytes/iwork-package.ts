// The two ways in which Pages, Numbers and Keynote pack a document: one XML file until 2009, and IWA archives since 2013.
import { posix } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { asDamage } from '../model/errors.js';
import { Cursor } from './cursor.js';
import { Message, varint } from './protobuf.js';
import { expandSnappy } from './snappy-block.js';
import { bytesSource } from './source.js';
import { ZipPackage } from './zip-package.js';

interface Files {
  /** Of the document's own files, such as its pictures. */
  has(name: string): boolean;
  read(name: string): Promise<Buffer>;
  /** The films, sounds and PDFs that were placed in it. */
  placed: { name: string; content(): AsyncIterable<Buffer> }[];
}

export interface XmlPackage extends Files {
  era: 'xml';
  xml(): AsyncIterable<Buffer>;
  xmlHead(): Promise<string | undefined>;
}

export interface IwaPackage extends Files {
  era: 'iwa';
  isLocked: boolean;
  /** In lower case. */
  archives: string[];
  objectsIn(archive: string): Promise<IwaObject[]>;
}

export interface IwaObject {
  id: number;
  type: number;
  bytes: Buffer;
}

const PLACED = /\.(mov|m4[avbp]|mp[34g]|mpeg|avi|wav|aiff?|aac|caf|pdf)$/i;
/** The preview of the document itself, and the Finder's litter. */
const NOT_PLACED = /^(QuickLook\/|preview\.pdf$)|(^|\/)\._/i;

/** A document that was saved as a folder is zipped with that folder, and with the Finder's litter. */
function rootFolder(names: string[]): string {
  const own = names.filter((name) => !name.startsWith('__macosx/'));
  const folder = /^[^/]+\.(pages|numbers|key)\//.exec(own[0] ?? '')?.[0] ?? '';
  return own.every((name) => name.startsWith(folder)) ? folder : '';
}

export async function openIworkPackage(zip: ZipPackage): Promise<XmlPackage | IwaPackage | undefined> {
  const root = rootFolder(zip.names);
  const placed = zip.writtenNames
    .filter((name) => PLACED.test(name) && !NOT_PLACED.test(name.slice(root.length)))
    .map((name) => ({ name: posix.basename(name), content: () => zip.chunks(name) }));
  const files: Files = { has: (name) => zip.has(root + name), read: (name) => zip.read(root + name), placed };
  const isNested = files.has('index.zip') && files.has('metadata/properties.plist');
  if (isNested || files.has('index/document.iwa')) {
    const index = isNested ? await ZipPackage.open(bytesSource(await files.read('index.zip'))) : zip;
    return {
      ...files,
      era: 'iwa',
      isLocked: files.has('.iwph') || files.has('.iwpv2'),
      archives: index.names.filter((name) => name.endsWith('.iwa') && !name.startsWith('__macosx/')),
      objectsIn: async (archive) => objectsOf(await index.read(archive)),
    };
  }
  const main = ['index.apxl', 'index.apxl.gz', 'index.xml', 'index.xml.gz', 'presentation.apxl'].find(files.has);
  if (!main) return undefined;
  async function* xml(): AsyncGenerator<Buffer> {
    const chunks = zip.chunks(root + main);
    try {
      yield* main?.endsWith('.gz') ? pipeline(Readable.from(chunks), createGunzip(), () => {}) : chunks;
    } catch (error) {
      throw asDamage(error, `part ${main}`);
    }
  }
  const xmlHead = async () => {
    for await (const chunk of xml()) return chunk.toString('latin1', 0, 2048);
    return undefined;
  };
  return { ...files, era: 'xml', xml, xmlHead };
}

const ARCHIVE_INFO = { id: 1, messages: 2, isPatch: 3 };
const MESSAGE_INFO = { type: 1, length: 3 };

/** An archive is Snappy blocks with no checksums. In them, each object has a header that lists its messages. */
function objectsOf(archive: Buffer): IwaObject[] {
  const objects: IwaObject[] = [];
  try {
    const blocks: Buffer[] = [];
    for (const cursor = new Cursor(archive); cursor.left > 0; )
      blocks.push(expandSnappy(cursor.bytes(cursor.u32() >>> 8)));
    for (const cursor = new Cursor(Buffer.concat(blocks)); cursor.left > 0; ) {
      const header = new Message(cursor.bytes(varint(cursor)));
      const [first] = header.messages(ARCHIVE_INFO.messages).map((info) => ({
        type: info.number(MESSAGE_INFO.type) ?? 0,
        bytes: cursor.bytes(info.number(MESSAGE_INFO.length) ?? 0),
      }));
      if (first && !header.number(ARCHIVE_INFO.isPatch))
        objects.push({ id: header.number(ARCHIVE_INFO.id) ?? 0, ...first });
    }
  } catch (error) {
    throw asDamage(error, 'iWork archive');
  }
  return objects;
}

export const DOCUMENT_ID = 1;

/** The type of the object that all others hang from. */
export async function documentType(pack: IwaPackage): Promise<number | undefined> {
  const name = pack.archives.find((archive) => archive.endsWith('index/document.iwa'));
  return name ? (await pack.objectsIn(name)).find(({ id }) => id === DOCUMENT_ID)?.type : undefined;
}
