import type { OleStorage } from '../bytes/compound-file.js';
import { findFormat, knownFormats } from './formats.js';
import type { FormatId } from './table.js';

const STREAM_HEAD_BYTES = 256;
const TELLING_STREAMS = new Set(knownFormats.flatMap(({ signs }) => signs.oleStream?.[0] ?? []));

/** Tells OLE2 files apart by what their root storage holds. */
export async function oleFormat(root: OleStorage): Promise<FormatId> {
  const { names } = root;
  const classId = classIdText(root.classId);
  const heads = new Map<string, string | undefined>();
  for (const name of TELLING_STREAMS) heads.set(name, (await root.stream(name, STREAM_HEAD_BYTES))?.toString('latin1'));
  return (
    findFormat(
      ({ oleName, oleClass, oleStream }) =>
        (oleName && names.some((name) => oleName.test(name))) ||
        oleClass?.test(classId) ||
        oleStream?.[1].test(heads.get(oleStream[0]) ?? ''),
    ) ?? 'ole2'
  );
}

/** As the registry writes it, where the first three groups are little-endian. */
function classIdText(id: Buffer): string {
  const reversed = (start: number, end: number) => Buffer.from(id.subarray(start, end)).reverse().toString('hex');
  return [reversed(0, 4), reversed(4, 6), reversed(6, 8), id.toString('hex', 8, 10), id.toString('hex', 10)].join('-');
}
