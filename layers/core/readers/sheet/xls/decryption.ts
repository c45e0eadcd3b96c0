// [MS-XLS] 2.2.10.
import { type BlockCipher, decryptStream, unlockRc4 } from '../../../bytes/encryption/office-rc4.js';
import { unlockXor, unmaskExcel } from '../../../bytes/encryption/office-xor.js';
import { RECORD, recordPlaces } from './records.js';

const BLOCK_BYTES = 1024;
const NEVER_ENCRYPTED = new Set([...RECORD.begin, RECORD.password, 0xe1, 0x138, 0x194, 0x195, 0x196]);
const SHEET_OFFSET_BYTES = 4;
const OLDER_PASSWORD_RECORD_BYTES = 4;

/** The stream itself, if it is not encrypted. Throws DocumentError if no password fits. */
export function decryptWorkbook(
  stream: Buffer,
  passwords: readonly string[],
): { stream: Buffer; cipher?: BlockCipher } {
  let lock: { start: number; end: number } | undefined;
  for (const place of recordPlaces(stream)) {
    if (place.type === RECORD.password) lock = place;
    if (lock || place.type === RECORD.end) break;
  }
  if (!lock) return { stream };
  const info = stream.subarray(lock.start, lock.end);
  const usesRc4 = info.length > OLDER_PASSWORD_RECORD_BYTES && info.readUInt16LE() !== 0;
  const cipher = usesRc4 ? unlockRc4(info.subarray(2), passwords) : undefined;
  const whole = cipher && decryptStream(cipher, stream, BLOCK_BYTES);
  const mask = whole
    ? Buffer.alloc(0)
    : unlockXor(info.readUInt16LE(info.length - 4), info.readUInt16LE(info.length - 2), passwords);

  const plain = Buffer.from(stream);
  for (const { type, start, end } of recordPlaces(stream)) {
    if (start <= lock.start || NEVER_ENCRYPTED.has(type)) continue;
    const data = whole?.subarray(start, end) ?? unmaskExcel(mask, stream.subarray(start, end), end);
    const kept = type === RECORD.sheet ? Math.min(SHEET_OFFSET_BYTES, data.length) : 0;
    data.copy(plain, start + kept, kept);
  }
  return { stream: plain, ...(cipher && { cipher }) };
}
