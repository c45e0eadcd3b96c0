// OLE2 compound files ([MS-CFB]), read by range. Libraries for the format want the whole file in memory, and whole.
import { damaged } from '../model/errors.js';
import type { Warnings } from '../model/warnings.js';
import { bytesSource, type Source, withBlockCache } from './source.js';

const MAGIC = Buffer.from('d0cf11e0a1b11ae1', 'hex');
const HEADER = { size: 512, sectorShift: 30, directory: 48, miniFat: 60, firstDifatSector: 68, difat: 76 };
const ENTRY = {
  size: 128,
  nameLength: 64,
  type: 66,
  left: 68,
  right: 72,
  child: 76,
  classId: 80,
  start: 116,
  bytes: 120,
};
const STREAM = 2;
const DIFAT_ENTRIES_IN_HEADER = 109;
const END_OF_CHAIN = 0xfffffffe;
const POINTER_BYTES = 4;
const MINI_SECTOR_BYTES = 64;
const SMALLEST_REGULAR_STREAM = 4096;
const MOST_DIRECTORY_BYTES = 1 << 25;
const DEEPEST_STORAGE = 64;

export function isCompoundFile(bytes: Buffer): boolean {
  return bytes.subarray(0, MAGIC.length).equals(MAGIC);
}

/** A folder of a compound file. Names ignore case. */
export class OleStorage {
  readonly streams = new Map<string, { name: string; read(mostBytes?: number): Promise<Buffer> }>();
  readonly storages = new Map<string, OleStorage>();

  constructor(
    readonly name: string,
    readonly classId: Buffer,
  ) {}

  get names(): string[] {
    return [...this.streams.values(), ...this.storages.values()].map(({ name }) => name);
  }

  has(name: string): boolean {
    return this.streams.has(name.toLowerCase()) || this.storages.has(name.toLowerCase());
  }

  async stream(name: string, mostBytes?: number): Promise<Buffer | undefined> {
    return this.streams.get(name.toLowerCase())?.read(mostBytes);
  }

  async requiredStream(name: string): Promise<Buffer> {
    const stream = await this.stream(name);
    if (!stream) throw damaged(`The stream ${name} is missing.`);
    return stream;
  }

  storage(name: string): OleStorage | undefined {
    return this.storages.get(name.toLowerCase());
  }
}

/** Gives the root storage. A damaged file has fewer names, and its streams may be short, which `warnings` is told. */
export async function openCompoundFile(file: Source | Buffer, warnings?: Warnings): Promise<OleStorage> {
  const source = Buffer.isBuffer(file) ? bytesSource(file) : withBlockCache(file);
  const sectors = new Sectors(source, await source.read(0, HEADER.size));
  const directory = await sectors.chain(sectors.headerField(HEADER.directory), MOST_DIRECTORY_BYTES);
  const entryAt = (id: number) => directory.subarray(id * ENTRY.size, (id + 1) * ENTRY.size);
  if (directory.length < ENTRY.size) return new OleStorage('', Buffer.alloc(16));

  let mini: Promise<[stream: Buffer, fat: Buffer]> | undefined;
  const readStream = async (entry: Buffer, name: string, mostBytes = Number.POSITIVE_INFINITY) => {
    const [start, wholeSize] = [entry.readUInt32LE(ENTRY.start), entry.readUInt32LE(ENTRY.bytes)];
    const size = Math.min(wholeSize, mostBytes);
    let bytes: Buffer;
    if (wholeSize >= SMALLEST_REGULAR_STREAM) {
      bytes = await sectors.chain(start, size);
    } else {
      mini ??= Promise.all([
        sectors.chain(entryAt(0).readUInt32LE(ENTRY.start), source.size),
        sectors.chain(sectors.headerField(HEADER.miniFat), source.size),
      ]);
      bytes = miniChain(...(await mini), start, size);
    }
    if (bytes.length < size) warnings?.add('damaged-part', `The stream ${JSON.stringify(name)} is cut short.`);
    return bytes;
  };

  const seen = new Set([0]);
  const storageOf = (own: Buffer, depth: number): OleStorage => {
    const storage = new OleStorage(nameOf(own), own.subarray(ENTRY.classId, ENTRY.classId + 16));
    const pending = depth < DEEPEST_STORAGE ? [own.readUInt32LE(ENTRY.child)] : [];
    for (const id of pending) {
      const entry = entryAt(id);
      if (entry.length < ENTRY.size || seen.has(id)) continue;
      seen.add(id);
      pending.push(entry.readUInt32LE(ENTRY.left), entry.readUInt32LE(ENTRY.right));
      const name = nameOf(entry);
      if (entry[ENTRY.type] === STREAM)
        storage.streams.set(name.toLowerCase(), { name, read: (most) => readStream(entry, name, most) });
      else storage.storages.set(name.toLowerCase(), storageOf(entry, depth + 1));
    }
    return storage;
  };
  return storageOf(entryAt(0), 0);
}

function nameOf(entry: Buffer): string {
  return entry.toString('utf16le', 0, Math.min(entry.readUInt16LE(ENTRY.nameLength), ENTRY.nameLength) - 2);
}

function pointerIn(table: Buffer, index: number): number {
  return (index + 1) * POINTER_BYTES <= table.length ? table.readUInt32LE(index * POINTER_BYTES) : END_OF_CHAIN;
}

function miniChain(stream: Buffer, fat: Buffer, start: number, size: number): Buffer {
  const parts = new Map<number, Buffer>();
  for (let sector = start; sector * MINI_SECTOR_BYTES < stream.length; sector = pointerIn(fat, sector)) {
    if (parts.has(sector) || parts.size * MINI_SECTOR_BYTES >= size) break;
    parts.set(sector, stream.subarray(sector * MINI_SECTOR_BYTES, (sector + 1) * MINI_SECTOR_BYTES));
  }
  return Buffer.concat([...parts.values()]).subarray(0, size);
}

class Sectors {
  readonly #size: number;
  readonly #pointersInSector: number;
  readonly #fat = new Map<number, Buffer>();
  readonly #difat: Buffer[] = [];

  constructor(
    private readonly source: Source,
    private readonly header: Buffer,
  ) {
    const shift = header.length === HEADER.size && header.readUInt16LE(HEADER.sectorShift) === 12 ? 12 : 9;
    this.#size = 2 ** shift;
    this.#pointersInSector = this.#size / POINTER_BYTES;
  }

  headerField(offset: number): number {
    return pointerIn(this.header, offset / POINTER_BYTES);
  }

  /** Up to `mostBytes` of the sectors that follow from `start`. Neighbours are fetched together. */
  async chain(start: number, mostBytes: number): Promise<Buffer> {
    const stretches: { first: number; count: number }[] = [];
    const seen = new Set<number>();
    for (let sector = start; this.#exists(sector) && !seen.has(sector) && seen.size * this.#size < mostBytes; ) {
      seen.add(sector);
      const last = stretches.at(-1);
      if (last && last.first + last.count === sector) last.count++;
      else stretches.push({ first: sector, count: 1 });
      const index = Math.floor(sector / this.#pointersInSector);
      sector = pointerIn(this.#fat.get(index) ?? (await this.#loadFat(index)), sector % this.#pointersInSector);
    }
    const parts: Buffer[] = [];
    for (const { first, count } of stretches) parts.push(await this.#read(first, count));
    return (parts.length === 1 && parts[0] ? parts[0] : Buffer.concat(parts)).subarray(0, mostBytes);
  }

  #exists(sector: number): boolean {
    return (sector + 1) * this.#size < this.source.size;
  }

  async #read(sector: number, count = 1): Promise<Buffer> {
    return this.#exists(sector) ? this.source.read((sector + 1) * this.#size, count * this.#size) : Buffer.alloc(0);
  }

  async #loadFat(index: number): Promise<Buffer> {
    const table = await this.#read(await this.#fatSector(index));
    this.#fat.set(index, table);
    return table;
  }

  async #fatSector(index: number): Promise<number> {
    if (index < DIFAT_ENTRIES_IN_HEADER) return this.headerField(HEADER.difat + index * POINTER_BYTES);
    // Further entries lie in a chain of sectors, whose last pointer leads to the next.
    const perSector = this.#pointersInSector - 1;
    const wanted = Math.floor((index - DIFAT_ENTRIES_IN_HEADER) / perSector);
    for (let known = this.#difat.length; known <= wanted; known++) {
      const previous = this.#difat[known - 1];
      const next = previous ? pointerIn(previous, perSector) : this.headerField(HEADER.firstDifatSector);
      this.#difat[known] = await this.#read(next);
    }
    return pointerIn(this.#difat[wanted] ?? Buffer.alloc(0), (index - DIFAT_ENTRIES_IN_HEADER) % perSector);
  }
}
