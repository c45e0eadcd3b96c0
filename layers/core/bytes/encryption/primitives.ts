import { createDecipheriv, createHash } from 'node:crypto';
import { Cursor } from '../cursor.js';

export function hashOf(algorithm: string, ...parts: Buffer[]): Buffer {
  const hash = createHash(algorithm);
  for (const part of parts) hash.update(part);
  return hash.digest();
}

export function counterBytes(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

/** Decrypts the whole blocks of `data`, and leaves any padding in place. */
export function decryptBlocks(cipher: string, key: Buffer, iv: Buffer | null, data: Buffer): Buffer {
  return createDecipheriv(cipher, key, iv).setAutoPadding(false).update(data);
}

/** Node's OpenSSL has RC4 only behind a flag. */
export function rc4(key: Buffer, data: Buffer): Buffer {
  const state = Buffer.from(Array.from({ length: 256 }, (_, index) => index));
  const swap = (a: number, b: number) => {
    const [first, second] = [state[a] as number, state[b] as number];
    state[a] = second;
    state[b] = first;
    return first + second;
  };
  for (let a = 0, b = 0; a < 256; a++) {
    b = (b + (state[a] as number) + (key[a % key.length] as number)) & 0xff;
    swap(a, b);
  }
  const result = Buffer.allocUnsafe(data.length);
  for (let index = 0, a = 0, b = 0; index < data.length; index++) {
    a = (a + 1) & 0xff;
    b = (b + (state[a] as number)) & 0xff;
    result[index] = (data[index] as number) ^ (state[swap(a, b) & 0xff] as number);
  }
  return result;
}

const SALT_BYTES = 16;

/** The header and verifier ([MS-OFFCRYPTO] 2.3.2, 2.3.3) that standard and RC4 CryptoAPI encryption share. */
export function cryptoApiHeader(info: Buffer): { keyBits: number; salt: Buffer; verifierAndHash: Buffer } {
  const cursor = new Cursor(info, 8);
  const header = cursor.bytes(cursor.u32());
  const salt = cursor.bytes(cursor.u32());
  const verifier = cursor.bytes(SALT_BYTES);
  const hash = info.subarray(cursor.skip(4).offset, cursor.offset + 32);
  return { keyBits: header.readUInt32LE(16), salt, verifierAndHash: Buffer.concat([verifier, hash]) };
}

/** The right key turns the verifier into some bytes followed by their hash. */
export function isVerified(algorithm: string, verifierAndHash: Buffer): boolean {
  const hash = hashOf(algorithm, verifierAndHash.subarray(0, SALT_BYTES));
  return hash.equals(verifierAndHash.subarray(SALT_BYTES, SALT_BYTES + hash.length));
}
