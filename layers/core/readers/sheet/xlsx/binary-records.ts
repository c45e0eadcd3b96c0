// The records of XLSB ([MS-XLSB] 2.1.4).
import { Cursor } from '../../../bytes/cursor.js';
import { asBuffer } from '../../../bytes/source.js';
import type { CellRange } from '../../../model/cell-addresses.js';
import { damaged } from '../../../model/errors.js';
import type { OfficePart } from '../../office/office-file.js';

export interface BinaryRecord {
  type: number;
  fields: Cursor;
}

/** In batches, since a wait for each record would cost more than reading it. */
export async function* recordsOf({ file }: OfficePart, name: string): AsyncGenerator<BinaryRecord[]> {
  let bytes: Buffer = Buffer.alloc(0);
  for await (const chunk of file.pack.parts.chunks(name)) {
    bytes = bytes.length > 0 ? Buffer.concat([bytes, chunk]) : asBuffer(chunk);
    const records: BinaryRecord[] = [];
    let [start, offset] = [0, 0];
    // Seven bits to a byte, the lowest first. The eighth says that more follow.
    const variableNumber = (mostBytes: number) => {
      let value = 0;
      for (let index = 0; index < mostBytes; index++) {
        const byte = bytes[offset++] ?? 0;
        value |= (byte & 0x7f) << (7 * index);
        if (byte < 0x80) break;
      }
      return value;
    };
    while (offset < bytes.length) {
      const [type, size] = [variableNumber(2), variableNumber(4)];
      if (offset + size > bytes.length) break;
      records.push({ type, fields: new Cursor(bytes.subarray(offset, offset + size)) });
      offset += size;
      start = offset;
    }
    bytes = bytes.subarray(start);
    yield records;
  }
  if (bytes.length > 0) throw damaged(`The part ${name} breaks off before its end.`);
}

export async function forEachRecord(
  part: OfficePart,
  name: string,
  visit: (type: number, fields: Cursor) => void,
): Promise<void> {
  for await (const records of recordsOf(part, name)) for (const { type, fields } of records) visit(type, fields);
}

const NO_STRING = 0xffffffff;

export function wideString(fields: Cursor): string {
  const length = fields.u32();
  return length === NO_STRING ? '' : fields.utf16(length);
}

export function cellRange(fields: Cursor): CellRange {
  return { top: fields.u32(), bottom: fields.u32(), left: fields.u32(), right: fields.u32() };
}
