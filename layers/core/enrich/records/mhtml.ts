import { Base64Lines, contentIdOf, MHTML_END, mhtmlStart, picturePart } from '../../writers/mime.js';

/** In a document's text a quotation mark is escaped, so only the page's own pictures match. */
const PICTURE = /"data:(image\/[\w.+-]+);base64,([^"]*)"/g;

/** The page is gone through twice, for its markup and then for its pictures. No chunk may end inside a picture. */
export async function* mhtmlOf(page: () => AsyncIterable<string>): AsyncGenerator<string> {
  yield mhtmlStart('record.html');
  const lines = new Base64Lines();
  for await (const chunk of page())
    yield lines.add(chunk.replace(PICTURE, (_, __, base64) => `"cid:${contentIdOf(base64)}"`));
  yield lines.finish();

  const written = new Set<string>();
  for await (const chunk of page()) {
    for (const [, mediaType = '', base64 = ''] of chunk.matchAll(PICTURE)) {
      const id = contentIdOf(base64);
      if (!written.has(id)) yield picturePart(mediaType, base64);
      written.add(id);
    }
  }
  yield MHTML_END;
}
