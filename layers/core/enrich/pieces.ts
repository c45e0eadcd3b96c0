import { StringDecoder } from 'node:string_decoder';
import { chunksOf, type Source } from '../bytes/source.js';

/** Short strings are the faster to make, and one without accents takes a byte a character. */
const PIECE_BYTES = 1 << 13;

/** UTF-8 of our own making, in pieces that never end inside a character. */
export async function* piecesOf(source: Source): AsyncGenerator<string> {
  const decoder = new StringDecoder();
  for await (const bytes of chunksOf(source))
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) yield decoder.write(bytes.subarray(at, at + PIECE_BYTES));
}
