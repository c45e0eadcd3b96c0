// What a node holds ([MS-PST] 2.3): a heap, and in it either one set of properties or a table of them.
import { fixedSize, isListOfVariables, type Property, TYPE } from '../../bytes/mapi/message.js';
import { damaged } from '../../model/errors.js';
import { type Node, type NodeDatabase, records } from './database.js';

const HEAP = { signature: 0xec, signatureAt: 2, contentAt: 3, rootAt: 4 };
const CONTENT = { properties: 0xbc, table: 0x7c };
const TREE = { keySize: 1, valueSize: 2, levels: 3, root: 4 };
const TABLE = { columnCount: 1, presenceAt: 6, rowSize: 8, rows: 14, columns: 22, columnSize: 8 };
const COLUMN = { number: 2, offset: 4, size: 6, presenceBit: 7 };
/** The low bits of a reference. If they are 0 it is to the heap, and otherwise to a subnode. */
export const NODE_TYPE_MASK = 0x1f;

/** A property whose value may lie elsewhere. */
export interface StoredProperty {
  number: number;
  load(): Promise<Property>;
}

export class Heap {
  #subnodes: Promise<Map<number, Node>> | undefined;

  private constructor(
    private readonly database: NodeDatabase,
    private readonly node: Node,
    private readonly blocks: Buffer[],
  ) {}

  static async open(database: NodeDatabase, node: Node): Promise<Heap> {
    const blocks = await database.data(node.data);
    if (blocks[0]?.[HEAP.signatureAt] !== HEAP.signature) throw damaged('A record of the mail store has no header.');
    return new Heap(database, node, blocks);
  }

  subnodes(): Promise<Map<number, Node>> {
    this.#subnodes ??= this.database.subnodes(this.node.subnodes);
    return this.#subnodes;
  }

  async subnode(id: number): Promise<Node> {
    const node = (await this.subnodes()).get(id);
    if (!node) throw damaged('A part of a record is missing from the mail store.');
    return node;
  }

  properties(): StoredProperty[] {
    const tree = this.#root(CONTENT.properties);
    const [keySize, valueSize] = [tree.readUInt8(TREE.keySize), tree.readUInt8(TREE.valueSize)];
    let references = new Set([tree.readUInt32LE(TREE.root)]);
    const recordsOf = (size: number) =>
      [...references].flatMap((reference) => records(this.#allocation(reference), size));
    for (let level = tree.readUInt8(TREE.levels); level > 0; level--)
      references = new Set(recordsOf(keySize + 4).map((record) => record.readUInt32LE(keySize)));
    return recordsOf(keySize + valueSize).map((record) =>
      this.#property(record.readUInt16LE(), record.readUInt16LE(2), record.subarray(4)),
    );
  }

  async rows(): Promise<StoredProperty[][]> {
    const table = this.#root(CONTENT.table);
    const columns = records(table.subarray(TABLE.columns), TABLE.columnSize, table.readUInt8(TABLE.columnCount));
    const [presenceAt, rowSize] = [table.readUInt16LE(TABLE.presenceAt), table.readUInt16LE(TABLE.rowSize)];
    // No row is split between two blocks.
    const rows = (await this.#referred(table.readUInt32LE(TABLE.rows))).flatMap((block) => records(block, rowSize));
    return rows.map((row) =>
      columns.flatMap((column) => {
        const [offset, bit] = [column.readUInt16LE(COLUMN.offset), column.readUInt8(COLUMN.presenceBit)];
        if (!(row.readUInt8(presenceAt + (bit >> 3)) & (0x80 >> (bit & 7)))) return [];
        const cell = row.subarray(offset, offset + column.readUInt8(COLUMN.size));
        return this.#property(column.readUInt16LE(COLUMN.number), column.readUInt16LE(), cell);
      }),
    );
  }

  /** `cell` is the value, if that fits in it, and otherwise a reference. */
  #property(number: number, type: number, cell: Buffer): StoredProperty {
    const load = async () => {
      const size = fixedSize(type);
      if (size && size <= cell.length) return { type, values: [cell.subarray(0, size)] };
      const reference = cell.readUInt32LE();
      // An object is a subnode, whose id is the first thing in the value.
      if (type === TYPE.object && reference & NODE_TYPE_MASK) return { type, values: [cell] };
      const bytes = Buffer.concat(await this.#referred(reference));
      return { type, values: isListOfVariables(type) ? listIn(bytes) : [bytes] };
    };
    return { number, load };
  }

  #root(content: number): Buffer {
    const [first] = this.blocks as [Buffer];
    if (first[HEAP.contentAt] !== content) throw damaged('A record of the mail store is of the wrong kind.');
    return this.#allocation(first.readUInt32LE(HEAP.rootAt));
  }

  async #referred(reference: number): Promise<Buffer[]> {
    if (!(reference & NODE_TYPE_MASK)) return [this.#allocation(reference)];
    return this.database.data((await this.subnode(reference)).data);
  }

  #allocation(reference: number): Buffer {
    if (reference === 0) return Buffer.alloc(0);
    const blockShift = this.database.hasLargePages ? 19 : 16;
    const block = this.blocks[reference >>> blockShift];
    const index = (reference % 2 ** blockShift) >>> 5;
    const map = block?.readUInt16LE() ?? 0;
    if (!block || index === 0 || index > block.readUInt16LE(map))
      throw damaged('A record of the mail store refers to a value that it lacks.');
    return block.subarray(block.readUInt16LE(map + 2 + 2 * index), block.readUInt16LE(map + 4 + 2 * index));
  }
}

/** A count, an offset for each value, and the values. */
function listIn(bytes: Buffer): Buffer[] {
  if (bytes.length === 0) return [];
  const offsets = records(bytes.subarray(4), 4, bytes.readUInt32LE()).map((offset) => offset.readUInt32LE());
  return offsets.map((offset, index) => bytes.subarray(offset, offsets[index + 1]));
}
