// Takes embedded documents out of the OLE wrappers that Office puts them in ([MS-OLEDS]).

import { decodeCodePage, WESTERN } from '../../bytes/code-pages.js';
import { isCompoundFile, type OleStorage, openCompoundFile } from '../../bytes/compound-file.js';
import { copyStorage, writeCompoundFile } from '../../bytes/compound-file-writer.js';
import { Cursor } from '../../bytes/cursor.js';
import { asBuffer, bytesSource } from '../../bytes/source.js';
import { extensionOf, knownFormat } from '../../identify/formats.js';
import { formatByMagic, identifyFormat } from '../../identify/identify.js';
import type { Picture } from '../../model/document.js';
import type { Member } from '../../model/member.js';
import type { Warnings } from '../../model/warnings.js';
import { iconCaption } from './icon-caption.js';
import { warnOfControls } from './notices.js';

export interface EmbeddedObject {
  /** What it is called if it has no name of its own. The extension is set by its content. */
  name: string;
  /** An OLE storage, the bytes of a file, or a file that has been taken out already. Nothing for a mere link. */
  load(): Promise<OleStorage | Buffer | InnerFile | undefined>;
  /** What the document shows in its place. An icon's caption is often the file's name. */
  preview?: Picture | undefined;
  /** Of names that are not in Unicode. */
  codePage?: number | undefined;
}

interface InnerFile {
  name?: string | undefined;
  bytes: Buffer;
}

/** Streams in which a program keeps its whole file. */
const FILE_STREAMS = ['Package', 'package_stream', 'EmbeddedOdf', 'CONTENTS'];
const NATIVE_STREAM = '\x01Ole10Native';
/** Those that describe an object, or hold a picture of it. One with no others is a link. */
const WRAPPING = /^([\x01-\x03](Ole|CompObj|OlePres\d+|ObjInfo|LinkInfo|E?PRINT|PIC|META)|Ole)$/i;

export async function* embeddedMembers(
  objects: Iterable<EmbeddedObject> | AsyncIterable<EmbeddedObject>,
  warnings: Warnings,
): AsyncGenerator<Member> {
  for await (const object of objects) {
    const member = await warnings.sparing(`The embedded object ${object.name}`, () => unwrap(object, warnings));
    if (member) yield member;
  }
}

/** For a format whose references to its objects are not read: every storage below `parent` that is one. */
export function storedObjects(parent: OleStorage | undefined, warnings: Warnings): AsyncGenerator<Member> {
  const objectsIn = (storage: OleStorage | undefined): OleStorage[] =>
    [...(storage?.storages.values() ?? [])].flatMap((inner) =>
      ['\x01CompObj', '\x01Ole', NATIVE_STREAM].some((name) => inner.has(name)) ? [inner] : objectsIn(inner),
    );
  return embeddedMembers(
    objectsIn(parent).map((storage, index) => ({ name: `object${index + 1}`, load: async () => storage })),
    warnings,
  );
}

async function unwrap(object: EmbeddedObject, warnings: Warnings): Promise<Member | undefined> {
  const stored = await object.load();
  const file = stored && ('bytes' in stored ? stored : await fileOf(stored, object.codePage ?? WESTERN, warnings));
  if (!file) return undefined;
  const { name, bytes } = file;
  return { name: name || (await nameByContent(object, bytes)), size: bytes.length, content: () => [bytes] };
}

async function fileOf(
  stored: OleStorage | Buffer,
  codePage: number,
  warnings: Warnings,
): Promise<InnerFile | undefined> {
  if (Buffer.isBuffer(stored) && !isCompoundFile(stored)) return { bytes: stored };
  const storage = Buffer.isBuffer(stored) ? await openCompoundFile(stored, warnings) : stored;
  const { names } = storage;
  const isControl = storage.has('\x03OCXNAME');
  if (isControl) warnOfControls(warnings);
  if (isControl || (names.length > 0 && names.every((name) => WRAPPING.test(name)))) return undefined;
  return (
    (await fileInside(storage, codePage)) ?? { bytes: Buffer.isBuffer(stored) ? stored : await asCompoundFile(stored) }
  );
}

async function fileInside(storage: OleStorage, codePage: number): Promise<InnerFile | undefined> {
  const native = await storage.stream(NATIVE_STREAM);
  if (native) return nativeFile(native.subarray(4, 4 + native.readUInt32LE()), codePage);
  for (const name of FILE_STREAMS) {
    const bytes = await storage.stream(name);
    // Other programs have a stream of that name for data that means nothing alone.
    if (bytes && (bytes.toString('latin1', 0, 2) === 'PK' || formatByMagic(bytes))) return { bytes };
  }
  return undefined;
}

const PACKAGER = { signature: 2, embedded: 3 };

const EMBEDDED = 2;

/** From the OLE 1 form in which RTF and Access keep objects ([MS-OLEDS] 2.2.5). Nothing for a link. */
export function dataOfOle1(object: Buffer): Buffer | undefined {
  const cursor = new Cursor(object, 4);
  if (cursor.left < 4 || cursor.u32() !== EMBEDDED) return undefined;
  cursor.repeat(3, () => cursor.skip(cursor.u32()));
  return cursor.bytes(cursor.u32());
}

/** An object's own data. That of Windows' Packager is a file with its name; that of Paint is a bare bitmap. */
export function nativeFile(data: Buffer, codePage: number): InnerFile {
  if (data.length < 2 || data.readUInt16LE() !== PACKAGER.signature) return { bytes: data };
  const cursor = new Cursor(data, 2);
  let label = decodeCodePage(cursor.untilZero(), codePage);
  let path = decodeCodePage(cursor.untilZero(), codePage);
  // A link to a file, or a command line, is all that some hold.
  if (cursor.left < 12 || cursor.skip(2).u16() !== PACKAGER.embedded) return { bytes: data };
  const bytes = cursor.skip(cursor.u32()).bytes(Math.min(cursor.u32(), cursor.left));
  // Newer packagers repeat the temporary path, the label and the path in Unicode.
  const wide = () => {
    const length = cursor.left >= 4 ? cursor.u32() : 0;
    return length * 2 <= cursor.left ? cursor.utf16(length) : '';
  };
  wide();
  label = wide() || label;
  path = wide() || path;
  // The label is free text, and the path may be that of an icon.
  const [fromLabel, fromPath] = [label, path].map(lastSegment);
  return { name: extensionOf(label) || !fromPath || /\.(exe|dll|ico)$/i.test(path) ? fromLabel : fromPath, bytes };
}

function lastSegment(path: string): string {
  return path.slice(path.search(/[^\\/]*$/)).trim();
}

async function nameByContent({ name, preview, codePage }: EmbeddedObject, bytes: Buffer): Promise<string> {
  const { extensions } = knownFormat(await identifyFormat(bytesSource(bytes, name)));
  const picture = await preview?.load?.().catch(() => undefined);
  const caption = lastSegment((picture && iconCaption(asBuffer(picture), codePage ?? WESTERN)) ?? '');
  const fitting = [caption, name].find((candidate) => extensions.includes(extensionOf(candidate)));
  return fitting ?? `${name.replace(/\.\w+$/, '')}.${extensions[0] ?? 'bin'}`;
}

/** A storage inside a compound file, as a file of its own. */
async function asCompoundFile(storage: OleStorage): Promise<Buffer> {
  return writeCompoundFile(await copyStorage(storage), storage.classId);
}
