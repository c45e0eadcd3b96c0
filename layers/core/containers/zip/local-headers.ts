// The header before each member of a zip (APPNOTE 4.3.7), and the descriptor that may follow its data (4.3.9).
import type { Source } from '../../bytes/source.js';

const SIGNATURE = 'PK\x03\x04';
const DESCRIPTOR = 'PK\x07\x08';
const HEADER = { size: 30, flags: 6, checksum: 14, packedSize: 18, unpackedSize: 22, nameLength: 26, extraLength: 28 };
const HAS_DESCRIPTOR = 0x08;
const SEARCH_BYTES = 1 << 16;

export const ZIP64_TAG = 1;
export const IN_ZIP64_FIELD = 0xffffffff;

export interface LocalHeader {
  offset: number;
  /** The version, flags, method and time, which the directory repeats. */
  description: Buffer;
  name: Buffer;
  extraFields: Map<number, Buffer>;
  dataOffset: number;
  checksum: number;
  packedSize: number;
  unpackedSize: number;
}

export async function localHeaderAt(source: Source, offset: number): Promise<LocalHeader | undefined> {
  const fixed = await source.read(offset, HEADER.size);
  if (fixed.length < HEADER.size || fixed.toString('latin1', 0, 4) !== SIGNATURE) return undefined;
  const nameLength = fixed.readUInt16LE(HEADER.nameLength);
  const variable = await source.read(offset + HEADER.size, nameLength + fixed.readUInt16LE(HEADER.extraLength));
  const extraFields = new Map<number, Buffer>();
  for (let at = nameLength; at + 4 <= variable.length; at += 4 + variable.readUInt16LE(at + 2))
    extraFields.set(variable.readUInt16LE(at), variable.subarray(at + 4, at + 4 + variable.readUInt16LE(at + 2)));
  const large = extraFields.get(ZIP64_TAG);
  const size = (field: number, place: number) =>
    fixed.readUInt32LE(field) === IN_ZIP64_FIELD && large && large.length >= 16
      ? large.readUIntLE(8 * place, 6)
      : fixed.readUInt32LE(field);
  return {
    offset,
    description: fixed.subarray(4, HEADER.checksum),
    name: variable.subarray(0, nameLength),
    extraFields,
    dataOffset: offset + HEADER.size + variable.length,
    checksum: fixed.readUInt32LE(HEADER.checksum),
    packedSize: size(HEADER.packedSize, 1),
    unpackedSize: size(HEADER.unpackedSize, 0),
  };
}

/** Finds the members without the directory. The sizes are those of what is there. */
export async function* localHeaders(source: Source): AsyncGenerator<LocalHeader> {
  for (let offset = await search(source, SIGNATURE, 0); offset !== undefined; ) {
    const stated = await localHeaderAt(source, offset);
    if (!stated) return;
    const header =
      stated.description.readUInt16LE(HEADER.flags - 4) & HAS_DESCRIPTOR ? await described(source, stated) : stated;
    const packedSize = Math.min(header.packedSize, source.size - header.dataOffset);
    yield { ...header, packedSize };
    offset = await search(source, SIGNATURE, header.dataOffset + packedSize);
  }
}

/** The data itself can hold a descriptor's signature. The true one gives its own distance from the start. */
async function described(source: Source, header: LocalHeader): Promise<LocalHeader> {
  let at = await search(source, DESCRIPTOR, header.dataOffset);
  for (; at !== undefined; at = await search(source, DESCRIPTOR, at + 1)) {
    const fields = Buffer.concat([await source.read(at + 4, 20)], 20);
    const packedSize = at - header.dataOffset;
    if (fields.readUInt32LE(4) !== packedSize % 2 ** 32) continue;
    const isLarge = header.extraFields.has(ZIP64_TAG) || packedSize >= 2 ** 32;
    const unpackedSize = isLarge ? fields.readUIntLE(12, 6) : fields.readUInt32LE(8);
    return { ...header, checksum: fields.readUInt32LE(), packedSize, unpackedSize };
  }
  return { ...header, packedSize: source.size, unpackedSize: 0 };
}

async function search(source: Source, signature: string, from: number): Promise<number | undefined> {
  for (let offset = from; offset < source.size; offset += SEARCH_BYTES) {
    const at = (await source.read(offset, SEARCH_BYTES + signature.length - 1)).indexOf(signature, 0, 'latin1');
    if (at >= 0) return offset + at;
  }
  return undefined;
}
