// A section as it is downloaded from OneDrive or SharePoint ([MS-ONESTORE] 2.7 and 2.8).
import { Cursor } from '../../bytes/cursor.js';
import type { Warnings } from '../../model/warnings.js';
import { idOf, parseProperties, type Space, type Store, type StoredObject } from './objects.js';
import { compactGuid, compactNumber, parseStreamObjects, type StreamObject } from './stream-objects.js';

const PACKAGE_AT = 68;
// biome-ignore format: a table
const TYPE = {
  blob: 0x02, blobDeclaration: 0x05, storageRoot: 0x07, revisionRoot: 0x0a, currentRevision: 0x0b, revisionMapping: 0x0d, cellMapping: 0x0e,
  objectData: 0x16, groupReference: 0x19, revision: 0x1a, declarations: 0x1d, contents: 0x1e,
};
const PARTITION = { properties: 1, type: 4 };
const ONE_STORE = 'b9fade84a3aa0d4aa3a8520c77ac7073';
const [DEFAULT_CONTEXT, DATA_ROOT] = [idOf(ONE_STORE, 1), idOf(ONE_STORE, 2)];
const ENCRYPTION_KEY_ROLE = 3;

/** The first `count` GUIDs of each child of that type. */
function guidsIn(parents: (StreamObject | undefined)[], type: number, count: number): string[][] {
  return parents
    .flatMap((parent) => parent?.children ?? [])
    .filter((child) => child.type === type)
    .map(({ data }) => new Cursor(data))
    .map((cursor) => cursor.repeat(count, () => compactGuid(cursor)));
}

export function readSyncedPackage(file: Buffer, warnings: Warnings): Store {
  const { root, isWhole } = parseStreamObjects(file, PACKAGE_AT);
  if (!isWhole) warnings.add('damaged-part', 'The section is cut short.');
  const all = root?.children[0]?.children ?? [];
  const elements = new Map(all.map((element) => [compactGuid(new Cursor(element.data)), element]));
  const index = [root && elements.get(compactGuid(new Cursor(root.data)))];
  const revisions = new Map(
    guidsIn(index, TYPE.revisionMapping, 2).map(([id, element = '']) => [id, elements.get(element)]),
  );

  const spaceOf = (own: string, manifest: StreamObject | undefined): Space => {
    const chain = new Set([revisions.get(guidsIn([manifest], TYPE.currentRevision, 1)[0]?.[0])]);
    for (const revision of chain) chain.add(revisions.get(guidsIn([revision], TYPE.revision, 2)[0]?.[1]));
    const oldestFirst = [...chain].reverse();
    const roots = new Map(
      guidsIn(oldestFirst, TYPE.revisionRoot, 2).map(([role = '', object = '']) => [
        Number(role.split(' ')[1]),
        object,
      ]),
    );
    const objects = new Map<string, StoredObject>();
    for (const [group = ''] of guidsIn(oldestFirst, TYPE.groupReference, 1))
      addObjects(elements.get(group), own, elements, objects);
    return { roots, objects, isEncrypted: roots.has(ENCRYPTION_KEY_ROLE) };
  };
  const spaces = new Map<string, Space>();
  for (const [context, own = '', manifest = ''] of guidsIn(index, TYPE.cellMapping, 3)) {
    const space = context === DEFAULT_CONTEXT && warnings.sparing('A page', () => spaceOf(own, elements.get(manifest)));
    if (space) spaces.set(own, space);
  }
  return { rootSpace: guidsIn(all, TYPE.storageRoot, 3).find(([role]) => role === DATA_ROOT)?.[2] ?? '', spaces };
}

/** An object is declared once for each of its partitions, and their contents follow in the same order. */
function addObjects(
  group: StreamObject | undefined,
  space: string,
  elements: Map<string, StreamObject>,
  objects: Map<string, StoredObject>,
): void {
  const listed = (type: number) => group?.children.find((child) => child.type === type)?.children ?? [];
  const contents = listed(TYPE.contents);
  for (const [index, declaration] of listed(TYPE.declarations).entries()) {
    const declared = new Cursor(declaration.data);
    const id = compactGuid(declared);
    const object: StoredObject = objects.get(id) ?? { type: 0, properties: () => new Map() };
    objects.set(id, object);
    if (declaration.type === TYPE.blobDeclaration) {
      const blob = elements.get(compactGuid(declared))?.children.find(({ type }) => type === TYPE.blob);
      object.file = () => blob && binaryItem(new Cursor(blob.data));
      continue;
    }
    const content = contents[index];
    if (content?.type !== TYPE.objectData) continue;
    const cursor = new Cursor(content.data);
    const references = cursor.repeat(compactNumber(cursor), () => compactGuid(cursor));
    // A cell is a context and a space. One in the object's own space stands for a context.
    const cells = cursor.repeat(compactNumber(cursor), () => [compactGuid(cursor), compactGuid(cursor)][1] as string);
    const [partition, data] = [compactNumber(declared), binaryItem(cursor)];
    if (partition === PARTITION.type) object.type = data.readUInt16LE();
    if (partition !== PARTITION.properties) continue;
    object.properties = () =>
      parseProperties(data, (objectIds, spaceIds) => ({
        objects: inPlaceOf(objectIds, references),
        spaces: inPlaceOf(
          spaceIds,
          cells.filter((cell) => cell !== space),
        ),
      }));
  }
}

/** A null id has no counterpart. */
function inPlaceOf(compact: number[], ids: string[]): string[] {
  let next = 0;
  return compact.map((one) => (one === 0 && compact.length > ids.length ? '' : (ids[next++] ?? '')));
}

function binaryItem(cursor: Cursor): Buffer {
  return cursor.bytes(compactNumber(cursor));
}
