// The header before each member of a zip (APPNOTE 4.3.7).
import type { Entry } from '@zip.js/zip.js';
import type { Source } from '../../bytes/source.js';
import { damaged } from '../../model/errors.js';

const SIGNATURE = 0x04034b50;
const HEADER = { size: 30, flags: 6, checksum: 14, sizes: 18, nameLength: 26, extraLength: 28 };
const ZIP64_TAG = 1;
const DESCRIPTOR = { flag: 0x08, signature: 0x08074b50, size: 24 };
const AES_TAG = 0x9901;

async function localHeader(source: Source, { offset }: Entry): Promise<Buffer> {
  const header = await source.read(offset, HEADER.size);
  if (header.length < HEADER.size || header.readUInt32LE() !== SIGNATURE)
    throw damaged('The header of the zip member is missing. It may be in another volume of the archive.');
  return header;
}

export async function dataOffset(source: Source, entry: Entry): Promise<number> {
  const header = await localHeader(source, entry);
  return entry.offset + HEADER.size + header.readUInt16LE(HEADER.nameLength) + header.readUInt16LE(HEADER.extraLength);
}

/** One member as a zip of its own, for 7-Zip, which cannot be asked for a member by its place. */
export async function zipOfOne(source: Source, entry: Entry): Promise<Source> {
  const { compressedSize, uncompressedSize, signature = 0 } = entry;
  const sizes = Buffer.alloc(16);
  sizes.writeBigUInt64LE(BigInt(uncompressedSize));
  sizes.writeBigUInt64LE(BigInt(compressedSize), 8);
  const aes = entry.extraField?.get(AES_TAG)?.data;
  const extra = Buffer.concat([extraField(ZIP64_TAG, sizes), ...(aes ? [extraField(AES_TAG, aes)] : [])]);
  const header = Buffer.from(await localHeader(source, entry)).fill(0xff, HEADER.sizes, HEADER.nameLength);
  header.writeUInt32LE(signature, HEADER.checksum);
  header.writeUInt16LE(1, HEADER.nameLength);
  header.writeUInt16LE(extra.length, HEADER.extraLength);
  const before = Buffer.concat([header, Buffer.from('m'), extra]);

  // ZipCrypto checks the password in another way where there is a descriptor, so one that was there must stay.
  const after = Buffer.alloc(header.readUInt16LE(HEADER.flags) & DESCRIPTOR.flag ? DESCRIPTOR.size : 0);
  if (after.length > 0) {
    after.writeUInt32LE(DESCRIPTOR.signature);
    after.writeUInt32LE(signature, 4);
    after.writeBigUInt64LE(BigInt(compressedSize), 8);
    after.writeBigUInt64LE(BigInt(uncompressedSize), 16);
  }
  const start = await dataOffset(source, entry);
  const dataEnd = before.length + compressedSize;
  const read = async (offset: number, length: number) => {
    const [from, to] = [Math.max(offset, before.length), Math.min(offset + length, dataEnd)];
    return Buffer.concat([
      before.subarray(offset, offset + length),
      to > from ? await source.read(start + from - before.length, to - from) : Buffer.alloc(0),
      after.subarray(Math.max(0, offset - dataEnd), Math.max(0, offset + length - dataEnd)),
    ]);
  };
  return { name: '', size: dataEnd + after.length, read };
}

function extraField(tag: number, data: Uint8Array): Buffer {
  const header = Buffer.alloc(4);
  header.writeUInt16LE(tag);
  header.writeUInt16LE(data.length, 2);
  return Buffer.concat([header, data]);
}
