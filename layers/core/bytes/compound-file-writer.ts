import type { OleStorage } from './compound-file.js';

/** Streams by their paths, with "/" between storages. */
export type Streams = Map<string, Buffer>;

export async function writeCompoundFile(streams: Streams, classId: Buffer): Promise<Buffer> {
  const { default: cfb } = await import('cfb');
  const file = cfb.utils.cfb_new({ CLSID: classId.toString('hex') });
  for (const [path, bytes] of streams) cfb.utils.cfb_add(file, path, bytes, { unsafe: true });
  return Buffer.from(cfb.write(file, { type: 'buffer' }));
}

/** Adds all that is in `storage` to `streams`, below `folder`. */
export async function copyStorage(storage: OleStorage, folder = '/', streams: Streams = new Map()): Promise<Streams> {
  for (const { name, read } of storage.streams.values()) streams.set(folder + name, await read());
  for (const inner of storage.storages.values()) await copyStorage(inner, `${folder}${inner.name}/`, streams);
  return streams;
}
