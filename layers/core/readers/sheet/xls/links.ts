// A hyperlink as OLE stores it ([MS-OSHARED] 2.3.7.1).
import { beforeZero, type Cursor } from '../../../bytes/cursor.js';
import { cellLink } from '../../../model/cell-addresses.js';

const HAS = { address: 0x1, location: 0x8, label: 0x10, frame: 0x80, addressAsText: 0x100 };
const CLASS_ID_BYTES = 16;
const URL_CLASS = 0x79eac9e0;

export function readLink(fields: Cursor): string | undefined {
  const flags = fields.skip(CLASS_ID_BYTES + 4).u32();
  const text = () => beforeZero(fields.utf16(fields.u32()));
  if (flags & HAS.label) text();
  if (flags & HAS.frame) text();
  const address = flags & HAS.address ? (flags & HAS.addressAsText ? text() : moniker(fields)) : undefined;
  return cellLink(address, flags & HAS.location ? text() : undefined);
}

function moniker(fields: Cursor): string {
  if (fields.bytes(CLASS_ID_BYTES).readUInt32LE() === URL_CLASS)
    return beforeZero(fields.bytes(fields.u32()).toString('utf16le'));
  const [levelsUp, shortPath] = [fields.u16(), beforeZero(fields.bytes(fields.u32()).toString('latin1'))];
  const wide = fields.bytes(fields.skip(24).u32());
  return '../'.repeat(Math.min(levelsUp, 100)) + (wide.length > 0 ? wide.toString('utf16le', 6) : shortPath);
}
