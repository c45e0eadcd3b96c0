import { pipeline, Readable, type Transform } from 'node:stream';
import { asDamage } from '../model/errors.js';

/** Passes `chunks` through one of zlib's streams, whose complaints are damage to `what`. */
export async function* through(
  create: (options: { chunkSize: number }) => Transform,
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  what: string,
): AsyncGenerator<Uint8Array> {
  try {
    // Errors reach the loop through the stream, so the callback has nothing to do.
    yield* pipeline(Readable.from(chunks, { objectMode: false }), create({ chunkSize: 1 << 16 }), () => {});
  } catch (error) {
    throw asDamage(error, what);
  }
}
