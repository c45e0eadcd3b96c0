// A page and its pictures as one MIME message (RFC 2557).
import { createHash } from 'node:crypto';

/** Base64 has no underscore, so no part can hold this. */
const BOUNDARY = '=_docmill_record';
const LINE_BYTES = 57;
/** In a document's text a quotation mark is escaped, so only the page's own pictures match. */
const PICTURE = /"data:(image\/[\w.+-]+);base64,([^"]*)"/g;

const idOf = (base64: string) => `${createHash('sha256').update(base64).digest('hex').slice(0, 16)}@docmill`;
const inLines = (base64: string) => base64.replace(/.{1,76}/g, '$&\r\n');

function partHead(mediaType: string, ...more: string[]): string {
  return ['', `--${BOUNDARY}`, `Content-Type: ${mediaType}`, 'Content-Transfer-Encoding: base64', ...more, '', ''].join(
    '\r\n',
  );
}

/** The page is gone through twice, for its markup and then for its pictures. No chunk may end inside a picture. */
export async function* mhtmlOf(page: () => AsyncIterable<string>): AsyncGenerator<string> {
  yield `MIME-Version: 1.0\r\nContent-Type: multipart/related; type="text/html";\r\n boundary="${BOUNDARY}"\r\n`;
  yield partHead('text/html; charset=utf-8', 'Content-Location: record.html');
  let held = Buffer.alloc(0);
  for await (const chunk of page()) {
    const bytes = Buffer.concat([
      held,
      Buffer.from(chunk.replace(PICTURE, (_, __, base64) => `"cid:${idOf(base64)}"`)),
    ]);
    const whole = bytes.length - (bytes.length % LINE_BYTES);
    held = bytes.subarray(whole);
    yield inLines(bytes.toString('base64', 0, whole));
  }
  yield inLines(held.toString('base64'));

  const written = new Set<string>();
  for await (const chunk of page()) {
    for (const [, mediaType = '', base64 = ''] of chunk.matchAll(PICTURE)) {
      const id = idOf(base64);
      if (!written.has(id)) yield partHead(mediaType, `Content-ID: <${id}>`) + inLines(base64);
      written.add(id);
    }
  }
  yield `\r\n--${BOUNDARY}--\r\n`;
}
