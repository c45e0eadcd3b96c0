import { open } from 'node:fs/promises';
import { basename } from 'node:path';

/** Bytes with random access: a file, a buffer, an object read by range. */
export interface Source {
  /** A hint, never proof of the format. */
  readonly name: string;
  readonly size: number;
  /** Set where the bytes are a file on this machine, for engines that read files themselves. */
  readonly path?: string;
  /** Returns fewer bytes than asked only at the end. The caller must not change them. */
  read(offset: number, length: number): Promise<Buffer>;
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function bytesSource(bytes: Uint8Array, name = ''): Source {
  const buffer = asBuffer(bytes);
  return { name, size: buffer.length, read: async (offset, length) => buffer.subarray(offset, offset + length) };
}

const CHUNK_BYTES = 1 << 20;

/** Opens a file, read-only, for as long as `use` runs. */
export async function withFileSource<Result>(
  file: { path: string; name?: string },
  use: (source: Source) => Promise<Result>,
): Promise<Result> {
  const { path, name = basename(path) } = file;
  const handle = await open(path, 'r');
  try {
    const { size } = await handle.stat();
    // Most files are small, and one read costs less than the many that a parser would make.
    if (size <= CHUNK_BYTES) return await use({ ...bytesSource(await handle.readFile(), name), path });
    const read = async (offset: number, length: number) => {
      const buffer = Buffer.allocUnsafeSlow(Math.max(0, Math.min(length, size - offset)));
      let filled = 0;
      while (filled < buffer.length) {
        const wanted = Math.min(buffer.length - filled, 1 << 30);
        const { bytesRead } = await handle.read(buffer, filled, wanted, offset + filled);
        if (bytesRead === 0) break;
        filled += bytesRead;
      }
      return buffer.subarray(0, filled);
    };
    return await use({ name, size, path, read });
  } finally {
    await handle.close();
  }
}

const BLOCK_BYTES = 1 << 18;
const BLOCKS_KEPT = 16;

/** Serves small reads from the last few blocks fetched, for a source whose every read is a request. */
export function withBlockCache(source: Source): Source {
  const blocks = new Map<number, Promise<Buffer>>();
  const block = (index: number) => {
    const bytes = blocks.get(index) ?? source.read(index * BLOCK_BYTES, BLOCK_BYTES);
    blocks.delete(index);
    blocks.set(index, bytes);
    for (const oldest of blocks.keys()) if (blocks.size > BLOCKS_KEPT) blocks.delete(oldest);
    return bytes;
  };
  const read = async (offset: number, length: number) => {
    const end = Math.min(offset + length, source.size);
    if (end <= offset) return Buffer.alloc(0);
    if (length > BLOCK_BYTES) return source.read(offset, end - offset);
    const index = Math.floor(offset / BLOCK_BYTES);
    const within = offset - index * BLOCK_BYTES;
    const first = (await block(index)).subarray(within, within + length);
    if (offset + first.length >= end) return first;
    return Buffer.concat([first, (await block(index + 1)).subarray(0, end - offset - first.length)]);
  };
  return { ...source, read };
}

export async function* chunksOf(source: Source, start = 0, end = source.size): AsyncGenerator<Buffer> {
  for (let offset = start; offset < Math.min(end, source.size); offset += CHUNK_BYTES) {
    yield await source.read(offset, Math.min(CHUNK_BYTES, end - offset));
  }
}

export function readAll(source: Source): Promise<Buffer> {
  return source.read(0, source.size);
}

export async function concatenate(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<Buffer> {
  const parts: Uint8Array[] = [];
  for await (const chunk of chunks) parts.push(chunk);
  return Buffer.concat(parts);
}
