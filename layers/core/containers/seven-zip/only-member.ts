import type { Source } from '../../bytes/source.js';
import { damaged } from '../../model/errors.js';
import { unsupportedMethod } from './extraction.js';
import { complaintIn, passwordSwitch, runSevenZip } from './run.js';

/** gzip itself passes over what follows a stream, such as the padding of a tape. */
const HARMLESS = /^There are some data after the end/;

/** The bytes of a file that holds just one other, such as bzip2's. `type` is 7-Zip's name for the format. */
export async function* onlyMember(source: Source, type: string, password?: string): AsyncGenerator<Uint8Array> {
  let complaint: string | undefined;
  for await (const piece of runSevenZip(source, ['x', '-so', `-t${type}`, passwordSwitch(password)])) {
    if (typeof piece !== 'string') yield piece;
    else complaint ??= complaintIn(piece);
  }
  if (complaint?.startsWith('Unsupported Method')) throw unsupportedMethod();
  if (complaint && !HARMLESS.test(complaint)) throw damaged(`The ${type} data is damaged (${complaint}).`);
}
