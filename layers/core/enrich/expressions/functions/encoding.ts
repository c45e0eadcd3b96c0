import { createHash, randomUUID } from 'node:crypto';
import { createRequire } from 'node:module';
import { eager, type Functions, onText } from '../values.js';

/** Seldom used, and its tables would be a tenth of a cold start. */
const entities = () => createRequire(import.meta.url)('entities') as typeof import('entities');

const HASHES = ['MD5', 'SHA-1', 'SHA-224', 'SHA-256', 'SHA-384', 'SHA-512'];

function hashOf(algorithm: string) {
  const name = algorithm.toUpperCase().replace(/^SHA$/, 'SHA-1');
  if (!HASHES.includes(name)) throw new RangeError(`the algorithm must be one of ${HASHES.join(', ')}`);
  return createHash(name.replace('-', ''));
}

function namespaceBytes(namespace: string): Buffer {
  if (!/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(namespace)) throw new RangeError('the namespace is no UUID');
  return Buffer.from(namespace.replaceAll('-', ''), 'hex');
}

function namedUuid(version: 3 | 5) {
  const make = (name: string, namespace: string) => {
    const hash = hashOf(version === 3 ? 'MD5' : 'SHA-1');
    const bytes = hash.update(namespaceBytes(namespace)).update(name).digest();
    bytes.writeUInt8((bytes.readUInt8(6) & 0x0f) | (version << 4), 6);
    bytes.writeUInt8((bytes.readUInt8(8) & 0x3f) | 0x80, 8);
    return bytes.toString('hex', 0, 16).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
  };
  return onText([1, 1], make, null, [namespaceBytes]);
}

const coding = (code: (text: string) => string) => onText([0, 0], code);

/** Those that have a name are written by it. */
const htmlEscaper = (named: RegExp) =>
  coding((text) => text.replace(named, (sign) => entities().encodeNonAsciiHTML(sign).replace(/^&#.*/, sign)));

const JSON_ESCAPES: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

export const encoding: Functions = {
  escapeJson: coding((text) =>
    JSON.stringify(text)
      .slice(1, -1)
      .replaceAll('/', '\\/')
      .replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`),
  ),
  unescapeJson: coding((text) =>
    text.replace(/\\(?:u([\da-fA-F]{4})|(.))/gs, (_, code, sign) =>
      code ? String.fromCharCode(Number.parseInt(code, 16)) : (JSON_ESCAPES[sign] ?? sign),
    ),
  ),
  escapeXml: coding((text) => entities().escapeUTF8(text)),
  unescapeXml: coding((text) => entities().decodeXML(text)),
  escapeHtml3: htmlEscaper(/[&<>"\xa0-\xff]/g),
  escapeHtml4: htmlEscaper(/[&<>"\xa0-\xff\u0152\u0153\u0160\u0161\u0178\u0391-\u03c9\u2002-\u2666]/g),
  unescapeHtml3: coding((text) => entities().decodeHTMLStrict(text)),
  unescapeHtml4: coding((text) => entities().decodeHTMLStrict(text)),
  escapeCsv: coding((text) => (/[,"\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text)),
  unescapeCsv: coding((text) => (/^".*[,"\r\n].*"$/s.test(text) ? text.slice(1, -1).replaceAll('""', '"') : text)),
  urlEncode: coding((text) => new URLSearchParams({ '': text }).toString().slice(1)),
  urlDecode: coding((text) => new URLSearchParams(`=${text.replaceAll('&', '%26')}`).get('') ?? ''),
  base64Encode: coding((text) => Buffer.from(text).toString('base64')),
  base64Decode: coding((text) => Buffer.from(text, 'base64').toString()),
  hash: onText([1, 1], (text, algorithm) => hashOf(algorithm).update(text).digest('hex'), null, [hashOf]),
  UUID: eager([0, 0], () => randomUUID(), { subject: 'none' }),
  UUID3: namedUuid(3),
  UUID5: namedUuid(5),
};
