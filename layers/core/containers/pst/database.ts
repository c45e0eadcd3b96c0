// The lowest layer of a PST or OST ([MS-PST] 2.2): two B-trees that find nodes and their blocks. All is read by range.
import { inflateSync } from 'node:zlib';
import type { Source } from '../../bytes/source.js';
import { damaged, unsupported } from '../../model/errors.js';
import type { Warnings } from '../../model/warnings.js';
import { type Unscramble, unscrambler } from './scrambling.js';

interface Layout {
  /** Of an id, and of an offset. */
  wordBytes: 4 | 8;
  pageBytes: number;
  /** Where in the file's header. */
  roots: { nodes: number; blocks: number };
  scrambling: number;
  /** Where in a page. */
  count: number;
  entrySize: number;
  level: number;
  pageType: number;
}

// biome-ignore format: a table
const ANSI: Layout = { wordBytes: 4, pageBytes: 512, roots: { nodes: 188, blocks: 196 }, scrambling: 461, count: 496, entrySize: 498, level: 499, pageType: 500 };
// biome-ignore format: a table
const UNICODE: Layout = { wordBytes: 8, pageBytes: 512, roots: { nodes: 224, blocks: 240 }, scrambling: 513, count: 488, entrySize: 490, level: 491, pageType: 496 };
/** The OST of Outlook 2013 and later, whose blocks may be deflated. */
const LARGE_PAGES: Layout = { ...UNICODE, pageBytes: 4096, count: 4056, entrySize: 4060, level: 4061, pageType: 4072 };

const VERSION_AT = 10;
const HEADER_BYTES = 564;
const PAGE_TYPE = { blocks: 0x80, nodes: 0x81 };
const BLOCK_TYPE = { dataTree: 1, subnodes: 2 };
const IS_INTERNAL = 2;
const PAGES_KEPT = 2048;

export interface Node {
  id: number;
  /** The ids of its block of data, and of the block that lists its subnodes. 0 for none. */
  data: number;
  subnodes: number;
}

interface Page {
  level: number;
  entries: Buffer[];
}

export class NodeDatabase {
  readonly #pages = new Map<number, Page>();
  readonly #unscramble: Unscramble;

  private constructor(
    private readonly source: Source,
    private readonly layout: Layout,
    private readonly header: Buffer,
  ) {
    this.#unscramble = unscrambler(header.readUInt8(layout.scrambling));
  }

  static async open(source: Source): Promise<NodeDatabase> {
    const header = await source.read(0, HEADER_BYTES);
    if (header.toString('latin1', 0, 4) !== '!BDN') throw damaged('The file does not begin as a mail store does.');
    const version = header.readUInt16LE(VERSION_AT);
    const layout = version <= 15 ? ANSI : version <= 23 ? UNICODE : version <= 37 ? LARGE_PAGES : undefined;
    if (!layout) throw unsupported(`The mail store is of version ${version}. Export it from Outlook to a PST.`);
    return new NodeDatabase(source, layout, header);
  }

  get hasLargePages(): boolean {
    return this.layout === LARGE_PAGES;
  }

  /** In the order of their ids. A damaged page costs the nodes below it. */
  async *nodes(warnings: Warnings): AsyncGenerator<Node & { parent: number }> {
    const seen = new Set<number>();
    const pending = [this.#word(this.header, 0, this.layout.roots.nodes)];
    for (let offset = pending.pop(); offset !== undefined; offset = pending.pop()) {
      if (seen.has(offset)) continue;
      const reading = this.#page(offset, PAGE_TYPE.nodes);
      const page = await (seen.size === 0
        ? reading
        : warnings.sparing("A page of the mail store's index", () => reading));
      seen.add(offset);
      if (page?.level === 0)
        for (const entry of page.entries)
          yield { ...this.#node(entry), parent: entry.readUInt32LE(3 * this.layout.wordBytes) };
      else pending.push(...(page?.entries ?? []).map((entry) => this.#word(entry, 2)).reverse());
    }
  }

  /** The blocks of a node's data, in order. */
  async data(blockId: number): Promise<Buffer[]> {
    const blocks: Buffer[] = [];
    const seen = new Set<number>();
    const gather = async (id: number): Promise<void> => {
      if (seen.size === seen.add(id).size) throw damaged('A block of the mail store refers to itself.');
      const block = await this.#block(id);
      if (!(id & IS_INTERNAL)) return void blocks.push(block);
      for (const entry of this.#entries(block, BLOCK_TYPE.dataTree, 8, 1)) await gather(this.#word(entry, 0));
    };
    if (blockId !== 0) await gather(blockId);
    return blocks;
  }

  async subnodes(blockId: number): Promise<Map<number, Node>> {
    const found = new Map<number, Node>();
    const pending = new Set(blockId === 0 ? [] : [blockId]);
    for (const id of pending) {
      const block = await this.#block(id);
      const isLeaf = block[1] === 0;
      for (const entry of this.#entries(block, BLOCK_TYPE.subnodes, this.layout.wordBytes, isLeaf ? 3 : 2)) {
        if (isLeaf) found.set(entry.readUInt32LE(), this.#node(entry));
        else pending.add(this.#word(entry, 1));
      }
    }
    return found;
  }

  #node(entry: Buffer): Node {
    return { id: entry.readUInt32LE(), data: this.#word(entry, 1), subnodes: this.#word(entry, 2) };
  }

  /** Six bytes hold any id or offset that a store has. */
  #word(bytes: Buffer, index: number, from = 0): number {
    const { wordBytes } = this.layout;
    return bytes.readUIntLE(from + index * wordBytes, Math.min(wordBytes, 6));
  }

  #entries(block: Buffer, type: number, start: number, words: number): Buffer[] {
    if (block[0] !== type) throw damaged('A block of the mail store is of the wrong kind.');
    return records(block.subarray(start), words * this.layout.wordBytes, block.readUInt16LE(2));
  }

  async #block(blockId: number): Promise<Buffer> {
    // The lowest bit of an id is for Outlook's own use.
    const even = (id: number) => id - (id % 2);
    const id = even(blockId);
    let entry: Buffer | undefined;
    let page: Page | undefined = await this.#page(
      this.#word(this.header, 0, this.layout.roots.blocks),
      PAGE_TYPE.blocks,
    );
    while (page) {
      const above: Page = page;
      entry = above.entries.findLast((candidate) => even(this.#word(candidate, 0)) <= id);
      page = entry && above.level > 0 ? await this.#page(this.#word(entry, 2), PAGE_TYPE.blocks) : undefined;
      if (page && page.level >= above.level) throw damaged("The mail store's index leads in a circle.");
    }
    if (!entry || even(this.#word(entry, 0)) !== id) throw damaged('A block is missing from the mail store.');

    const sizesAt = 2 * this.layout.wordBytes;
    const size = entry.readUInt16LE(sizesAt);
    const stored = await this.source.read(this.#word(entry, 1), size);
    if (stored.length < size) throw damaged('The mail store is cut short.');
    const block = id & IS_INTERNAL ? stored : this.#unscramble(stored, id);
    const isDeflated = this.hasLargePages && entry.readUInt16LE(sizesAt + 2) > size;
    return isDeflated ? inflateSync(block, { maxOutputLength: 1 << 16 }) : block;
  }

  async #page(offset: number, type: number): Promise<Page> {
    const { layout } = this;
    let page = this.#pages.get(offset);
    if (!page) {
      const bytes = await this.source.read(offset, layout.pageBytes);
      const entrySize = bytes[layout.entrySize] ?? 0;
      if (bytes[layout.pageType] !== type || entrySize < 3 * layout.wordBytes)
        throw damaged(`The mail store's index is ${bytes.length < layout.pageBytes ? 'cut short' : 'damaged'}.`);
      const count = bytes.readUIntLE(layout.count, this.hasLargePages ? 2 : 1);
      page = {
        level: bytes.readUInt8(layout.level),
        entries: records(bytes.subarray(0, layout.count), entrySize, count),
      };
      if (this.#pages.size >= PAGES_KEPT) this.#pages.clear();
      if (type === PAGE_TYPE.blocks) this.#pages.set(offset, page);
    }
    return page;
  }
}

/** Cuts `bytes` into records of one size: as many as are whole, and no more than `most`. */
export function records(bytes: Buffer, size: number, most = Number.POSITIVE_INFINITY): Buffer[] {
  const count = size > 0 ? Math.min(most, Math.floor(bytes.length / size)) : 0;
  return Array.from({ length: count }, (_, index) => bytes.subarray(index * size, (index + 1) * size));
}
