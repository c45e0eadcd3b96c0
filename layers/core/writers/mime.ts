// A page and its pictures as one MIME message (RFC 2557).
import { createHash } from 'node:crypto';

/** Base64 has no underscore, so no part can hold this. */
const BOUNDARY = '=_docmill_record';
const LINE_BYTES = 57;

export const MHTML_END = `\r\n--${BOUNDARY}--\r\n`;

const inLines = (base64: string) => base64.replace(/.{1,76}/g, '$&\r\n');

function partHead(mediaType: string, header: string): string {
  return ['', `--${BOUNDARY}`, `Content-Type: ${mediaType}`, 'Content-Transfer-Encoding: base64', header, '', ''].join(
    '\r\n',
  );
}

/** All that comes before the page's own markup. */
export function mhtmlStart(pageName: string): string {
  const head = `MIME-Version: 1.0\r\nContent-Type: multipart/related; type="text/html";\r\n boundary="${BOUNDARY}"\r\n`;
  return head + partHead('text/html; charset=utf-8', `Content-Location: ${pageName}`);
}

export function contentIdOf(base64: string): string {
  return `${createHash('sha256').update(base64).digest('hex').slice(0, 16)}@docmill`;
}

export function picturePart(mediaType: string, base64: string): string {
  return partHead(mediaType, `Content-ID: <${contentIdOf(base64)}>`) + inLines(base64);
}

/** Encodes a page that comes in pieces. */
export class Base64Lines {
  #held = Buffer.alloc(0);

  add(text: string): string {
    const bytes = Buffer.concat([this.#held, Buffer.from(text)]);
    const whole = bytes.length - (bytes.length % LINE_BYTES);
    this.#held = bytes.subarray(whole);
    return inLines(bytes.toString('base64', 0, whole));
  }

  finish(): string {
    return inLines(this.#held.toString('base64'));
  }
}
