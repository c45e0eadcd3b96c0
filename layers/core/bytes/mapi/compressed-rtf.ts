// [MS-OXRTFCP]: LZ77 over a ring of 4,096 bytes that starts out with RTF's commonest words.
import { damaged } from '../../model/errors.js';

const HEADER = { size: 16, rawSize: 4, method: 8 };
const PRELOADED = Buffer.from(
  '{\\rtf1\\ansi\\mac\\deff0\\deftab720{\\fonttbl;}{\\f0\\fnil \\froman \\fswiss \\fmodern \\fscript \\fdecor MS Sans SerifSymbol' +
    'ArialTimes New RomanCourier{\\colortbl\\red0\\green0\\blue0\r\n\\par \\pard\\plain\\f0\\fs20\\b\\i\\u\\tab\\tx',
);
const RING_BYTES = 4096;
const SHORTEST_MATCH = 2;
/** Seventeen bytes from a reference of two. */
const GREATEST_EXPANSION = 9;

/** A body that is cut short gives its beginning. */
export function decompressRtf(packed: Buffer): Buffer {
  const method = packed.toString('latin1', HEADER.method, HEADER.method + 4);
  if (method === 'MELA') return packed.subarray(HEADER.size);
  if (method !== 'LZFu') throw damaged('The rich text is compressed in no known way.');
  const size = Math.min(packed.readUInt32LE(HEADER.rawSize), GREATEST_EXPANSION * packed.length);
  const output = Buffer.alloc(PRELOADED.length + size);
  let to = PRELOADED.copy(output);
  for (let from = HEADER.size, controls = 1; from < packed.length && to < output.length; controls >>= 1) {
    // The bit above the eight tells when they are used up.
    if (controls === 1) controls = (packed[from++] as number) | 0x100;
    if (!(controls & 1)) {
      output[to++] = packed[from++] ?? 0;
      continue;
    }
    const reference = ((packed[from++] ?? 0) << 8) | (packed[from++] ?? 0);
    const distance = (to - (reference >> 4)) & (RING_BYTES - 1);
    if (distance === 0) break;
    for (const end = to + (reference & 0xf) + SHORTEST_MATCH; to < end; to++) output[to] = output[to - distance] ?? 0;
  }
  return output.subarray(PRELOADED.length, to);
}
