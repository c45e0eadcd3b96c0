// What Lotus 1-2-3 and its imitators share: records of a type and a length, and formats in one byte.
import { Cursor } from '../../../bytes/cursor.js';
import type { Alignment } from '../../../model/document.js';

export interface SheetRecord {
  type: number;
  data: Buffer;
}

const IS_LONG = 0x8000;

/** Up to the record `last`. Throws if the file ends before it. */
export function* recordsOf(file: Buffer, last: number, hasLongRecords = false): Generator<SheetRecord> {
  for (const cursor = new Cursor(file); ; ) {
    const written = cursor.u16();
    if (written === last) return;
    const isLong = hasLongRecords && written >= IS_LONG;
    yield { type: isLong ? written - IS_LONG : written, data: cursor.bytes(isLong ? cursor.u32() : cursor.u16()) };
  }
}

export type NumberKind = 'fixed' | 'scientific' | 'currency' | 'percent' | 'thousands';

export function numberFormat(kind: NumberKind | undefined, decimals: number): string | undefined {
  const number = decimals > 0 ? `0.${'0'.repeat(decimals)}` : '0';
  const formats = {
    fixed: number,
    scientific: `${number}E+00`,
    currency: `$#,##${number};($#,##${number})`,
    percent: `${number}%`,
    thousands: `#,##${number};(#,##${number})`,
  };
  return kind && formats[kind];
}

export const NUMBER_KINDS: NumberKind[] = ['fixed', 'scientific', 'currency', 'percent', 'thousands'];
const SPECIAL = 7;

// biome-ignore format: a table
const SPECIAL_FORMATS: Record<number, string> = {
  2: 'dd-mmm-yy', 3: 'dd-mmm', 4: 'mmm-yy', 7: 'hh:mm:ss AM/PM', 8: 'hh:mm AM/PM', 9: 'mm/dd/yy', 10: 'mm/dd', 11: 'hh:mm:ss', 12: 'hh:mm',
};

export function lotusFormat(byte: number): string | undefined {
  const [kind, detail] = [(byte >> 4) & 7, byte & 15];
  return kind === SPECIAL ? SPECIAL_FORMATS[detail] : numberFormat(NUMBER_KINDS[kind], detail);
}

/** By the character in front of a label. */
export const ALIGNMENTS: Record<string, Alignment> = {
  "'": 'left',
  '"': 'right',
  '^': 'center',
  '\\': 'left',
  '|': 'left',
};

export function untilZero(bytes: Buffer): Buffer {
  return new Cursor(bytes).untilZero();
}
