// RC4 as DOC, XLS and PPT use it: Office 97's own, and CryptoAPI's ([MS-OFFCRYPTO] 2.3.6, 2.3.5).
import { Cursor } from '../cursor.js';
import { withOfficePassword } from './passwords.js';
import { counterBytes, cryptoApiHeader, hashOf, isVerified, rc4 } from './primitives.js';

/** Decrypts `data` from the start of the key stream with that number. */
export type BlockCipher = (block: number, data: Buffer) => Buffer;

const OFFICE_97_VERSION = 1;
const EXPORT_KEY_BYTES = 5;

/** `info` begins with the version of the encryption. Throws DocumentError if no password fits. */
export function unlockRc4(info: Buffer, passwords: readonly string[]): BlockCipher {
  return withOfficePassword(passwords, (password) =>
    (info.readUInt16LE(2) === OFFICE_97_VERSION ? office97 : cryptoApi)(info, password),
  );
}

function office97(info: Buffer, password: string): BlockCipher | undefined {
  const short = (...parts: Buffer[]) => hashOf('md5', ...parts).subarray(0, EXPORT_KEY_BYTES);
  // Office's dialogue took 15 characters, and ignored the rest.
  return [password, password.slice(0, 15)]
    .map((typed): BlockCipher => {
      const salted = Buffer.concat([short(Buffer.from(typed, 'utf16le')), info.subarray(4, 20)]);
      const base = short(...Array.from({ length: 16 }, () => salted));
      return (block, data) => rc4(hashOf('md5', base, counterBytes(block)), data);
    })
    .find((cipher) => isVerified('md5', cipher(0, info.subarray(20, 52))));
}

function cryptoApi(info: Buffer, password: string): BlockCipher | undefined {
  const { keyBits, salt, verifierAndHash } = cryptoApiHeader(info);
  const keyBytes = keyBits / 8 || EXPORT_KEY_BYTES;
  const base = hashOf('sha1', salt, Buffer.from(password, 'utf16le'));
  const cipher: BlockCipher = (block, data) => {
    const key = hashOf('sha1', base, counterBytes(block)).subarray(0, keyBytes);
    // A 40-bit key is filled up with zeros to 128 bits.
    return rc4(keyBytes === EXPORT_KEY_BYTES ? Buffer.concat([key], 16) : key, data);
  };
  return isVerified('sha1', cipher(0, verifierAndHash)) ? cipher : undefined;
}

/** A whole stream, whose key changes every `blockBytes`. */
export function decryptStream(cipher: BlockCipher, stream: Buffer, blockBytes: number): Buffer {
  const plain = Buffer.allocUnsafe(stream.length);
  for (let offset = 0; offset < stream.length; offset += blockBytes) {
    cipher(offset / blockBytes, stream.subarray(offset, offset + blockBytes)).copy(plain, offset);
  }
  return plain;
}

/** The property streams, which CryptoAPI encryption may pack into one (2.3.5.4). */
export function decryptSummary(cipher: BlockCipher, summary: Buffer): Map<string, Buffer> {
  const decrypted = (block: number, offset: number, size: number) =>
    cipher(block, summary.subarray(offset, offset + size));
  const header = new Cursor(decrypted(0, 0, 8));
  const descriptors = new Cursor(decrypted(0, header.u32(), header.u32()));
  return new Map(
    descriptors.repeat(descriptors.u32(), () => {
      const [offset, size, block, nameLength] = [
        descriptors.u32(),
        descriptors.u32(),
        descriptors.u16(),
        descriptors.u8(),
      ];
      const name = descriptors.skip(5).utf16(nameLength);
      descriptors.skip(2);
      return [name, decrypted(block, offset, size)];
    }),
  );
}
