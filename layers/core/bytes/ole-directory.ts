// Just the directory of an OLE2 compound file ([MS-CFB]). Libraries for the format want the whole file in memory.
import { type Source, withBlockCache } from './source.js';

const HEADER = { size: 512, sectorShift: 30, firstDirectorySector: 48, firstDifatSector: 68, difat: 76 };
const ENTRY = { size: 128, nameLength: 64, left: 68, right: 72, child: 76 };
const DIFAT_ENTRIES_IN_HEADER = 109;
const LAST_REGULAR_SECTOR = 0xfffffffa;
const MOST_DIRECTORY_SECTORS = 8192;
const POINTER_BYTES = 4;

/** The names in the root storage. Those deeper down belong to embedded documents. A damaged file gives fewer. */
export async function oleRootNames(file: Source): Promise<string[]> {
  const directory = await readDirectory(withBlockCache(file));
  const names: string[] = [];
  const seen = new Set<number>();
  const pending = directory.length >= ENTRY.size ? [directory.readUInt32LE(ENTRY.child)] : [];
  for (const id of pending) {
    const entry = directory.subarray(id * ENTRY.size, (id + 1) * ENTRY.size);
    if (entry.length < ENTRY.size || seen.has(id)) continue;
    seen.add(id);
    names.push(entry.toString('utf16le', 0, Math.min(entry.readUInt16LE(ENTRY.nameLength), ENTRY.nameLength) - 2));
    pending.push(entry.readUInt32LE(ENTRY.left), entry.readUInt32LE(ENTRY.right));
  }
  return names;
}

async function readDirectory(source: Source): Promise<Buffer> {
  const header = await source.read(0, HEADER.size);
  const shift = header.length === HEADER.size ? header.readUInt16LE(HEADER.sectorShift) : 0;
  if (shift !== 9 && shift !== 12) return Buffer.alloc(0);
  const sectorSize = 2 ** shift;
  const pointersInSector = sectorSize / POINTER_BYTES;

  const pointerAt = async (sector: number, index: number) => {
    const bytes = await source.read((sector + 1) * sectorSize + index * POINTER_BYTES, POINTER_BYTES);
    return bytes.length === POINTER_BYTES ? bytes.readUInt32LE() : LAST_REGULAR_SECTOR + 1;
  };
  const fatSector = async (index: number) => {
    if (index < DIFAT_ENTRIES_IN_HEADER) return header.readUInt32LE(HEADER.difat + index * POINTER_BYTES);
    // Further entries lie in a chain of sectors, whose last pointer leads to the next.
    const perSector = pointersInSector - 1;
    let difatSector = header.readUInt32LE(HEADER.firstDifatSector);
    let rest = index - DIFAT_ENTRIES_IN_HEADER;
    for (; rest >= perSector; rest -= perSector) difatSector = await pointerAt(difatSector, perSector);
    return pointerAt(difatSector, rest);
  };

  const sectors = new Map<number, Buffer>();
  let sector = header.readUInt32LE(HEADER.firstDirectorySector);
  while ((sector + 1) * sectorSize < source.size && !sectors.has(sector) && sectors.size < MOST_DIRECTORY_SECTORS) {
    sectors.set(sector, await source.read((sector + 1) * sectorSize, sectorSize));
    sector = await pointerAt(await fatSector(Math.floor(sector / pointersInSector)), sector % pointersInSector);
  }
  return Buffer.concat([...sectors.values()]);
}
