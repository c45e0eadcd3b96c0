// PKCS #7 signed data (RFC 5652, 5.1), which S/MIME wraps a message in. The signature is not checked.
import { damaged } from '../model/errors.js';

const SIGNED_DATA = Buffer.from('2a864886f70d010702', 'hex');
const CONSTRUCTED = 0x20;
const LONG_FORM = 0x80;
const DEEPEST_NESTING = 64;

/** A value in ASN.1's basic encoding. */
interface Value {
  bytes: Buffer;
  inner: Value[] | undefined;
  end: number;
}

/** What was signed. Nothing if `bytes` is some other kind of PKCS #7, or only a signature. */
export function signedContent(bytes: Buffer): { content: Buffer; isWhole: boolean } | undefined {
  if (!bytes.subarray(0, 32).includes(SIGNED_DATA)) return undefined;
  const [, wrapped] = valueAt(bytes, 0, 0).inner ?? [];
  const [, , encapsulated] = wrapped?.inner?.[0]?.inner ?? [];
  const content = encapsulated?.inner?.[1];
  // A writer that streams cuts the content into pieces.
  const pieces = (value: Value): Buffer[] => value.inner?.flatMap(pieces) ?? [value.bytes];
  // The signatures follow the content.
  return content && { content: Buffer.concat(pieces(content)), isWhole: content.end < bytes.length };
}

/** One that is cut short ends with the bytes. */
function valueAt(bytes: Buffer, offset: number, depth: number): Value {
  const [tag = 0, first = 0] = bytes.subarray(offset, offset + 2);
  const lengthBytes = first > LONG_FORM ? first - LONG_FORM : 0;
  if (depth > DEEPEST_NESTING || lengthBytes > 6) throw damaged('The signed data is damaged.');
  const start = offset + 2 + lengthBytes;
  const length = lengthBytes > 0 && start <= bytes.length ? bytes.readUIntBE(offset + 2, lengthBytes) : first;
  const isOpenEnded = first === LONG_FORM;
  const end = isOpenEnded ? bytes.length : Math.min(start + length, bytes.length);
  if (!(tag & CONSTRUCTED)) return { bytes: bytes.subarray(start, end), inner: undefined, end };
  const inner: Value[] = [];
  let at = start;
  for (; at < end && bytes[at] !== 0; at = (inner.at(-1) as Value).end) inner.push(valueAt(bytes, at, depth + 1));
  return { bytes: Buffer.alloc(0), inner, end: isOpenEnded ? at + 2 : end };
}
