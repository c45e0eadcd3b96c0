// XOR obfuscation, which Word and Excel used before RC4 and kept as "weak encryption" ([MS-OFFCRYPTO] 2.3.7).
import { withOfficePassword } from './passwords.js';

const KEY_BYTES = 16;
const LONGEST_PASSWORD = 15;
const PADDING = Buffer.from('bbffffbaffffb98000be0f00bf0f00', 'hex');

function rotated(value: number, bits: number, width: number): number {
  return ((value << bits) | (value >>> (width - bits))) & ((1 << width) - 1);
}

function verifierOf(password: number[]): number {
  return [password.length, ...password].reduceRight((verifier, byte) => rotated(verifier, 1, 15) ^ byte, 0) ^ 0xce4b;
}

/** The specification gives this as two tables. They are the steps of the CCITT checksum. */
function keyOf(password: number[]): number {
  const stepped = (value: number) => ((value << 1) & 0xffff) ^ (value & 0x8000 ? 0x1021 : 0);
  let [key, weight, initial] = [0, 0x8000, 0xffff];
  for (const byte of password.toReversed()) {
    for (let bit = 0; bit < 8; bit++) {
      [weight, initial] = [stepped(weight), stepped(initial)];
      if (bit < 7 && byte & (1 << bit)) key ^= weight;
    }
  }
  return key ^ initial;
}

/** The sixteen bytes that are laid over the data. Throws DocumentError if no password fits. */
export function unlockXor(key: number, verifier: number, passwords: readonly string[]): Buffer {
  return withOfficePassword(passwords, (typed) => {
    const units = Array.from({ length: Math.min(typed.length, LONGEST_PASSWORD) }, (_, index) =>
      typed.charCodeAt(index),
    );
    const password = units.map((unit) => unit & 0xff || unit >> 8);
    if (verifierOf(password) !== verifier || keyOf(password) !== key) return undefined;
    const padded = [...password, ...PADDING].slice(0, KEY_BYTES);
    return Buffer.from(padded.map((byte, index) => rotated(byte ^ ((index % 2 ? key >> 8 : key) & 0xff), 7, 8)));
  });
}

/** `start` is the place in the mask of the first byte. */
export function unmaskExcel(mask: Buffer, data: Buffer, start: number): Buffer {
  return Buffer.from(data.map((byte, index) => rotated(byte ^ mask.readUInt8((start + index) % KEY_BYTES), 3, 8)));
}

/** Word leaves alone a byte that is zero or would become zero. */
export function unmaskWord(mask: Buffer, stream: Buffer): Buffer {
  return Buffer.from(stream.map((byte, index) => (byte && byte ^ mask.readUInt8(index % KEY_BYTES)) || byte));
}
