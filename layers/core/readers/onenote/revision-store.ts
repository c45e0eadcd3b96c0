// The file that OneNote keeps on a disk. It holds every revision, so earlier and deleted text must be told from the current.
import { beforeZero, Cursor } from '../../bytes/cursor.js';
import type { Warnings } from '../../model/warnings.js';
import { type FileNode, nodesOf, referenceAt } from './file-nodes.js';
import { idOf, parseProperties, type Space, type Store } from './objects.js';

const ROOT_LIST_AT = 172;
// biome-ignore format: a table
const NODE = {
  rootSpace: 0x04, space: 0x08, revisions: 0x10, revision4: 0x1b, revision6: 0x1e, revision7: 0x1f, tableStart: 0x21, tableStart2: 0x22,
  guid: 0x24, copiedGuid: 0x25, copiedGuids: 0x26, oldObject: 0x2d, oldObject2: 0x2e, revised: 0x41, revised2: 0x42, compactRoot: 0x59,
  root: 0x5a, role: 0x5c, fileObject: 0x72, fileObject2: 0x73, encryption: 0x7c, files: 0x90, file: 0x94, object: 0xa4, object2: 0xa5,
  group: 0xb0, fixedObject: 0xc4, fixedObject2: 0xc5,
};
const CONTENT_ROLE = 1;
const FILE = { length: 16, data: 36 };
const NO_CONTEXT = idOf(Buffer.alloc(16), 0);

const extendedGuid = (cursor: Cursor) => idOf(cursor.bytes(16), cursor.u32());

interface Revision extends Space {
  base: Revision | undefined;
  guids: Map<number, string>;
}

export function readRevisionStore(file: Buffer, warnings: Warnings): Store {
  const store: Store = { rootSpace: '', spaces: new Map() };
  const files = new Map<string, Buffer>();
  for (const { id, target, fields } of nodesOf(file, referenceAt(file, new Cursor(file, ROOT_LIST_AT)))) {
    if (id === NODE.rootSpace) store.rootSpace = extendedGuid(fields);
    warnings.sparing('A part of the section', () => {
      if (id === NODE.files) for (const node of nodesOf(file, target)) if (node.id === NODE.file) addFile(node, files);
      const list =
        id === NODE.space ? [...nodesOf(file, target)].findLast((node) => node.id === NODE.revisions) : undefined;
      if (list) store.spaces.set(extendedGuid(fields), new Revisions(file, files).current(list.target));
    });
  }
  return store;
}

function addFile({ target, fields }: FileNode, files: Map<string, Buffer>): void {
  // Objects name the GUID as text, where its first three groups are the other way round.
  const guid = Buffer.from(fields.bytes(16));
  for (const [start, end] of [
    [0, 4],
    [4, 6],
    [6, 8],
  ])
    guid.subarray(start, end).reverse();
  files.set(guid.toString('hex'), target.subarray(FILE.data, FILE.data + target.readUIntLE(FILE.length, 6)));
}

class Revisions {
  readonly #byId = new Map<string, Revision>();
  #open: Revision = { roots: new Map(), objects: new Map(), base: undefined, guids: new Map() };
  #current = this.#open;

  constructor(
    private readonly file: Buffer,
    private readonly files: Map<string, Buffer>,
  ) {}

  current(list: Buffer): Space {
    for (const node of nodesOf(this.file, list)) {
      if (node.id === NODE.group) for (const inner of nodesOf(this.file, node.target)) this.#add(inner);
      else this.#add(node);
    }
    // A revision has only what changed since the one that it depends on.
    const chain: Revision[] = [];
    for (let revision: Revision | undefined = this.#current; revision; revision = revision.base)
      chain.unshift(revision);
    return {
      roots: new Map(chain.flatMap(({ roots }) => [...roots])),
      objects: new Map(chain.flatMap(({ objects }) => [...objects])),
      isEncrypted: chain.some(({ isEncrypted }) => isEncrypted),
    };
  }

  #add(node: FileNode): void {
    const { id, fields } = node;
    const open = this.#open;
    const copy = (from: number, to: number) => open.guids.set(to, open.base?.guids.get(from) ?? '');
    if (id === NODE.revision4 || id === NODE.revision6 || id === NODE.revision7) this.#begin(node);
    else if (id === NODE.role) {
      const revision = this.#byId.get(extendedGuid(fields));
      if (revision && (fields.u32() & 0xffff) === CONTENT_ROLE) this.#current = revision;
    } else if (id === NODE.tableStart || id === NODE.tableStart2) open.guids = new Map();
    else if (id === NODE.guid) open.guids.set(fields.u32(), fields.bytes(16).toString('hex'));
    else if (id === NODE.copiedGuid) copy(fields.u32(), fields.u32());
    else if (id === NODE.copiedGuids) {
      const [from, count, to] = [fields.u32(), fields.u32(), fields.u32()];
      for (let index = 0; index < Math.min(count, open.base?.guids.size ?? 0); index++) copy(from + index, to + index);
    } else if (id === NODE.root || id === NODE.compactRoot) {
      const root = id === NODE.root ? extendedGuid(fields) : expanded(fields.u32(), open.guids);
      open.roots.set(fields.u32(), root);
    } else if (id === NODE.encryption) open.isEncrypted = true;
    else this.#addObject(node);
  }

  #begin({ id, fields }: FileNode): void {
    const [own, base] = [extendedGuid(fields), this.#byId.get(extendedGuid(fields))];
    this.#open = { roots: new Map(), objects: new Map(), base, guids: base?.guids ?? new Map() };
    this.#byId.set(own, this.#open);
    const role = fields.skip(id === NODE.revision4 ? 8 : 0).u32() & 0xffff;
    // The earlier versions of a page have contexts of their own.
    if (role === CONTENT_ROLE && (id !== NODE.revision7 || extendedGuid(fields.skip(2)) === NO_CONTEXT))
      this.#current = this.#open;
  }

  #addObject({ id, target, fields }: FileNode): void {
    const { objects, guids } = this.#open;
    const all = (compact: number[]) => compact.map((one) => expanded(one, guids));
    const properties = () => parseProperties(target, (ids, spaces) => ({ objects: all(ids), spaces: all(spaces) }));
    if (
      [NODE.object, NODE.object2, NODE.fixedObject, NODE.fixedObject2, NODE.oldObject, NODE.oldObject2].includes(id)
    ) {
      objects.set(expanded(fields.u32(), guids), { type: fields.u16() & 0x3ff, properties });
    } else if (id === NODE.revised || id === NODE.revised2) {
      const own = expanded(fields.u32(), guids);
      let earlier: Revision | undefined = this.#open;
      while (earlier && !earlier.objects.has(own)) earlier = earlier.base;
      objects.set(own, { type: earlier?.objects.get(own)?.type ?? 0, properties });
    } else if (id === NODE.fileObject || id === NODE.fileObject2) {
      const [own, type] = [expanded(fields.u32(), guids), fields.u32() & 0x3ff];
      const reference = beforeZero(fields.utf16(fields.skip(id === NODE.fileObject ? 1 : 4).u32()));
      const guid = reference.replace(/^<ifndf>|[{}-]/g, '').toLowerCase();
      objects.set(own, { type, properties: () => new Map(), file: () => this.files.get(guid) });
    }
  }
}

/** A compact id is a number of one byte, and a place in the table of GUIDs. */
function expanded(compact: number, guids: Map<number, string>): string {
  return idOf(guids.get(compact >>> 8) ?? '', compact & 0xff);
}
