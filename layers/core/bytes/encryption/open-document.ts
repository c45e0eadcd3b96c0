// Encrypted entries of an OpenDocument package (ODF 1.3 part 2, 3.4, and LibreOffice's Argon2 and GCM).
import { createDecipheriv, pbkdf2Sync } from 'node:crypto';
import { inflateRawSync, type Zlib } from 'node:zlib';
import { damaged, unsupported } from '../../model/errors.js';
import { child, type XmlElement } from '../xml.js';
import { decryptBlocks, hashOf } from './primitives.js';

const CHECKED_BYTES = 1024;
const GCM_TAG_BYTES = 16;
const BLOWFISH_BLOCK_BYTES = 8;
const MOST_ITERATIONS = 10_000_000;
const MOST_ARGON_KILOBYTES = 1 << 20;

/** `description` is the entry's `manifest:encryption-data`. Nothing if the password is wrong. */
export async function decryptEntry(
  description: XmlElement,
  encrypted: Buffer,
  password: string,
): Promise<Buffer | undefined> {
  const algorithm = child(description, 'manifest:algorithm')?.attributes ?? {};
  const name = algorithm['manifest:algorithm-name'] ?? '';
  const iv = Buffer.from(algorithm['manifest:initialisation-vector'] ?? '', 'base64');
  const key = await derivedKey(description, password);
  let deflated: Buffer | undefined;
  if (/aes\d+-gcm$/.test(name)) deflated = decryptGcm(key, iv, encrypted);
  else if (/aes\d+-cbc$/.test(name)) deflated = decryptCbc(key, iv, encrypted);
  else if (/blowfish/i.test(name)) deflated = await decryptBlowfish(key, iv, encrypted);
  else throw unknownScheme(name);
  if (!deflated) return undefined;
  if (matchesChecksum(description, deflated)) return inflateRawSync(deflated);
  return isChecksumSound(description, deflated) ? undefined : inflatedIfWhole(deflated);
}

function unknownScheme(name: string): Error {
  return unsupported(
    `The document is encrypted with ${name}, which Docmill cannot undo. Save a copy without protection.`,
  );
}

async function derivedKey(description: XmlElement, password: string): Promise<Buffer> {
  const startName = child(description, 'manifest:start-key-generation')?.attributes[
    'manifest:start-key-generation-name'
  ];
  const startKey = hashOf(/sha256$/.test(startName ?? '') ? 'sha256' : 'sha1', Buffer.from(password));
  const derivation = child(description, 'manifest:key-derivation')?.attributes ?? {};
  const setting = (name: string) => Number(derivation[`manifest:${name}`] ?? derivation[`loext:${name}`]);
  const name = derivation['manifest:key-derivation-name'] ?? '';
  const salt = Buffer.from(derivation['manifest:salt'] ?? '', 'base64');
  const keyBytes = setting('key-size') || 16;
  if (/pbkdf2$/i.test(name) && setting('iteration-count') <= MOST_ITERATIONS) {
    return pbkdf2Sync(startKey, salt, setting('iteration-count'), keyBytes, 'sha1');
  }
  if (!/pbkdf2$|argon2id$/i.test(name)) throw unknownScheme(name);
  if (!(setting('argon2-memory') <= MOST_ARGON_KILOBYTES))
    throw damaged('The description of the encryption is not valid.');
  const { argon2id } = await import('hash-wasm');
  const costs = {
    iterations: setting('argon2-iterations'),
    memorySize: setting('argon2-memory'),
    parallelism: setting('argon2-lanes'),
  };
  return Buffer.from(
    await argon2id({ password: startKey, salt, ...costs, hashLength: keyBytes, outputType: 'binary' }),
  );
}

function decryptCbc(key: Buffer, iv: Buffer, encrypted: Buffer): Buffer {
  const padded = decryptBlocks(`aes-${key.length * 8}-cbc`, key, iv, encrypted);
  // XML Encryption's padding fixes only the last byte.
  return padded.subarray(0, padded.length - (padded.at(-1) ?? 0));
}

/** The entry is the initialisation vector once more, the data, and the tag. */
function decryptGcm(key: Buffer, iv: Buffer, encrypted: Buffer): Buffer | undefined {
  const decipher = createDecipheriv(`aes-${key.length * 8}-gcm` as 'aes-256-gcm', key, iv);
  decipher.setAuthTag(encrypted.subarray(-GCM_TAG_BYTES));
  const plain = decipher.update(encrypted.subarray(iv.length, -GCM_TAG_BYTES));
  try {
    return Buffer.concat([plain, decipher.final()]);
  } catch {
    return undefined;
  }
}

/** In cipher feedback mode, which the library lacks: each block's mask is the block before it, encrypted. */
async function decryptBlowfish(key: Buffer, iv: Buffer, encrypted: Buffer): Promise<Buffer> {
  const { Blowfish } = await import('egoroof-blowfish');
  const before = Buffer.concat([iv.subarray(0, BLOWFISH_BLOCK_BYTES), encrypted]);
  const masks = new Blowfish(new Uint8Array(key), Blowfish.MODE.ECB, Blowfish.PADDING.NULL).encode(
    new Uint8Array(before),
  );
  return Buffer.from(encrypted.map((byte, index) => byte ^ (masks[index] as number)));
}

function matchesChecksum({ attributes }: XmlElement, deflated: Buffer): boolean {
  const type = attributes['manifest:checksum-type'] ?? '';
  const checked = /1k$/i.test(type) ? deflated.subarray(0, CHECKED_BYTES) : deflated;
  return hashOf(/sha256/i.test(type) ? 'sha256' : 'sha1', checked).equals(
    Buffer.from(attributes['manifest:checksum'] ?? '', 'base64'),
  );
}

/** An entry need not have one, and OpenOffice's SHA-1 was wrong for data that ends 52 to 55 bytes into a block. */
function isChecksumSound({ attributes }: XmlElement, { length }: Buffer): boolean {
  const isOpenOfficeLength =
    length % 64 >= 52 && length % 64 <= 55 && !/sha256/i.test(attributes['manifest:checksum-type'] ?? '');
  return attributes['manifest:checksum'] !== undefined && !isOpenOfficeLength;
}

/** Only the right key gives data that inflates to its end. */
function inflatedIfWhole(deflated: Buffer): Buffer | undefined {
  try {
    const { buffer, engine } = inflateRawSync(deflated, { info: true }) as unknown as { buffer: Buffer; engine: Zlib };
    return engine.bytesWritten === deflated.length ? buffer : undefined;
  } catch {
    return undefined;
  }
}
