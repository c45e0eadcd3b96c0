// Files with holes, of which a tar stores only the filled stretches.
import type { Source } from '../../bytes/source.js';
import { type SourceReader, stretchOf } from '../../bytes/source-reader.js';
import { damaged } from '../../model/errors.js';
import { BLOCK_BYTES, inWholeBlocks, numberField } from './header.js';

export interface SparseFile {
  size: number;
  /** The offset and the length of each filled stretch, in turn. */
  map: number[];
}

const NUMBER_BYTES = 12;
const GNU_HEADER = { map: 386, numbers: 8, goesOn: 482, size: 483 };
const GNU_EXTENSION = { map: 0, numbers: 42, goesOn: 504 };
const ZEROS = Buffer.alloc(1 << 16);

/** GNU's old form: the map is in the header, and in blocks that follow it. */
export async function sparseByHeader(header: Buffer, reader: SourceReader): Promise<SparseFile> {
  const map: number[] = [];
  for (let block = header; ; block = await reader.bytes(BLOCK_BYTES)) {
    const layout = block === header ? GNU_HEADER : GNU_EXTENSION;
    for (let index = 0; index < layout.numbers; index++)
      map.push(numberField(block, [layout.map + index * NUMBER_BYTES, NUMBER_BYTES]));
    if (!block[layout.goesOn]) return { size: numberField(header, [GNU_HEADER.size, NUMBER_BYTES]), map };
  }
}

/** The three forms in extended headers. In the last the map opens the data, and `reader` is moved past it. */
export async function sparseByRecords(
  records: [string, Buffer][],
  reader: SourceReader,
): Promise<SparseFile | undefined> {
  const numbers = (keys: RegExp) =>
    records.filter(([key]) => keys.test(key)).flatMap(([, value]) => String(value).split(',').map(Number));
  const [size] = numbers(/^GNU\.sparse\.(real)?size$/);
  if (size === undefined) return undefined;
  if (numbers(/^GNU\.sparse\.major$/)[0] !== 1) return { size, map: numbers(/^GNU\.sparse\.(map|offset|numbytes)$/) };
  const next = async () => Number(String(await reader.line()));
  const map: number[] = [];
  for (let left = 2 * (await next()); left > 0 && reader.left > 0; left--) map.push(await next());
  reader.offset = inWholeBlocks(reader.offset);
  return { size, map };
}

export async function* sparseContent(source: Source, start: number, { size, map }: SparseFile): AsyncGenerator<Buffer> {
  let [stored, written] = [start, 0];
  for (let index = 0; index < map.length; index += 2) {
    const [offset = 0, length = 0] = map.slice(index, index + 2);
    if (length === 0) continue;
    if (!(offset >= written && length > 0 && offset + length <= size))
      throw damaged('The map of a sparse tar member is damaged.');
    yield* zeros(offset - written);
    yield* stretchOf(source, stored, length, 'tar member');
    stored += length;
    written = offset + length;
  }
  yield* zeros(size - written);
}

function* zeros(count: number): Generator<Buffer> {
  for (let left = count; left > 0; left -= ZEROS.length) yield ZEROS.subarray(0, left);
}
