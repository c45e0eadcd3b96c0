// ISO 9660's directory records (ECMA-119, 9.1), with the fields that Rock Ridge adds to them.
import type { Source } from '../../bytes/source.js';
import { cutShort } from '../../bytes/source-reader.js';

export const SECTOR_BYTES = 2048;

const RECORD = { attributeSectors: 1, sector: 2, size: 10, time: 18, flags: 25, nameLength: 32, name: 33 };
const FLAG = { folder: 0x02, goesOn: 0x80 };
const FIELD_HEADER_BYTES = 4;
const CONTINUATION = { sector: 0, offset: 8, length: 16 };
const MOST_CONTINUATIONS = 64;
const QUARTER_HOUR = 15 * 60_000;

export interface Extent {
  start: number;
  size: number;
}

export interface DirectoryRecord extends Extent {
  /** ISO 9660's own. A byte of 0 is the folder itself, and 1 its parent. */
  name: Buffer;
  isFolder: boolean;
  /** A large file has a record for each of its extents. */
  goesOn: boolean;
  time: Date | undefined;
  /** Rock Ridge's, by their two letters. A long one is several. */
  fields: Map<string, Buffer[]>;
}

export function extentOf(record: Buffer): Extent {
  const sector = record.readUInt32LE(RECORD.sector) + record.readUInt8(RECORD.attributeSectors);
  return { start: sector * SECTOR_BYTES, size: record.readUInt32LE(RECORD.size) };
}

/** No record crosses from one sector into the next. */
export async function* recordsIn(source: Source, { start, size }: Extent): AsyncGenerator<DirectoryRecord> {
  for (let offset = start; offset < start + size; offset += SECTOR_BYTES) {
    const sector = await source.read(offset, SECTOR_BYTES);
    if (sector.length < SECTOR_BYTES) throw cutShort('disc image');
    for (let at = 0, length = sector[0]; length; length = sector[at]) {
      const record = sector.subarray(at, at + length);
      at += length;
      const [flags, nameEnd] = [record.readUInt8(RECORD.flags), RECORD.name + record.readUInt8(RECORD.nameLength)];
      yield {
        ...extentOf(record),
        name: record.subarray(RECORD.name, nameEnd),
        isFolder: Boolean(flags & FLAG.folder),
        goesOn: Boolean(flags & FLAG.goesOn),
        time: timeIn(record.subarray(RECORD.time)),
        fields: await fieldsIn(source, record.subarray(nameEnd + (nameEnd % 2))),
      };
    }
  }
}

function timeIn(bytes: Buffer): Date | undefined {
  const [year = 0, month = 0, ...rest] = bytes.subarray(0, 6);
  if (month === 0) return undefined;
  return new Date(Date.UTC(1900 + year, month - 1, ...rest) - bytes.readInt8(6) * QUARTER_HOUR);
}

/** What does not fit into the record lies in further areas, each of which a "CE" field points to. */
async function fieldsIn(source: Source, first: Buffer): Promise<Map<string, Buffer[]>> {
  const fields = new Map<string, Buffer[]>();
  const areas = [first];
  for (const area of areas) {
    for (let at = 0, length = area[2] ?? 0; length >= FIELD_HEADER_BYTES; length = area[at + 2] ?? 0) {
      const [letters, data] = [
        area.toString('latin1', at, at + 2),
        area.subarray(at + FIELD_HEADER_BYTES, at + length),
      ];
      at += length;
      if (!fields.get(letters)?.push(data)) fields.set(letters, [data]);
      if (letters !== 'CE' || areas.length > MOST_CONTINUATIONS) continue;
      const start = data.readUInt32LE(CONTINUATION.sector) * SECTOR_BYTES + data.readUInt32LE(CONTINUATION.offset);
      areas.push(await source.read(start, Math.min(data.readUInt32LE(CONTINUATION.length), SECTOR_BYTES)));
    }
  }
  return fields;
}
