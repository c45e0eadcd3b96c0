import { asBuffer, bytesSource, openFileSource, withBlockCache } from '../bytes/source.js';
import { type ClosableSource, Spool } from '../bytes/spool.js';
import type { Call } from './call.js';

/** Anything that can be read by range, such as an object in a bucket. */
export interface RandomAccess {
  name?: string;
  size: number;
  /** It is never asked for bytes past the end, and may give fewer than it is asked for. */
  read(offset: number, length: number): Uint8Array | Promise<Uint8Array>;
}

/** A file's path or a member's address, bytes, a stream, or random access. A name helps to tell kinds of plain text apart. */
export type Input =
  | string
  | Uint8Array
  | { name: string; bytes: Uint8Array }
  | AsyncIterable<Uint8Array>
  | { name: string; stream: AsyncIterable<Uint8Array> }
  | RandomAccess;

/** A string is a path here. */
export async function sourceOf(input: Input, call: Call): Promise<ClosableSource> {
  const close = () => {};
  if (typeof input === 'string') return openFileSource({ path: input });
  if (input instanceof Uint8Array) return { ...bytesSource(input), close };
  if (typeof input === 'object' && input !== null) {
    if (Symbol.asyncIterator in input) return spooled(input, '', call);
    if ('bytes' in input && input.bytes instanceof Uint8Array)
      return { ...bytesSource(input.bytes, input.name), close };
    if ('stream' in input && Symbol.asyncIterator in Object(input.stream))
      return spooled(input.stream, input.name ?? '', call);
    if ('read' in input && Number.isSafeInteger(input.size) && input.size >= 0) {
      const { name = '', size } = input;
      return { ...withBlockCache({ name, size, read: (offset, length) => readFully(input, offset, length) }), close };
    }
  }
  throw new TypeError(
    'An input is a path, a Uint8Array, a stream, { name, bytes }, { name, stream } or { size, read }.',
  );
}

async function spooled(stream: AsyncIterable<Uint8Array>, name: string, call: Call): Promise<ClosableSource> {
  const spool = new Spool();
  const chunks = stream[Symbol.asyncIterator]();
  try {
    for (
      let next = await call.outside(() => chunks.next());
      !next.done;
      next = await call.outside(() => chunks.next())
    ) {
      if (!(next.value instanceof Uint8Array))
        throw new TypeError('The stream must give bytes. Do not set its encoding.');
      await spool.write(next.value);
      await call.count('bytesRead', next.value.length);
    }
    await spool.close();
    return spool.source(name);
  } catch (error) {
    // Not awaited: a stream that has stalled would never answer.
    chunks.return?.().catch(() => {});
    await spool.close();
    spool.discard();
    throw error;
  }
}

async function readFully(input: RandomAccess, offset: number, length: number): Promise<Buffer> {
  const end = Math.min(offset + length, input.size);
  const parts: Buffer[] = [];
  for (let at = offset; at < end; ) {
    const bytes = await input.read(at, end - at);
    if (!bytes?.length) throw new RangeError(`The source gave no bytes at ${at}, though its size is ${input.size}.`);
    // A copy, since the source may use its buffer again.
    parts.push(Buffer.from(asBuffer(bytes).subarray(0, end - at)));
    at += bytes.length;
  }
  return parts.length === 1 ? (parts[0] as Buffer) : Buffer.concat(parts);
}
