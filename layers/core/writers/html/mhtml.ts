// The page and its pictures in one file.
import { withPictures } from '../../model/tree.js';
import { Backlog } from '../backlog.js';
import { Base64Lines, contentIdOf, MHTML_END, mhtmlStart, picturePart } from '../mime.js';
import type { PictureBytes, Writer } from '../writers.js';
import { htmlWriting } from './html-writing.js';

export const write: Writer = (document, createFile, settings, means) => {
  const file = createFile('document.mhtml', 'multipart/related');
  const [lines, parts, ids] = [new Base64Lines(), new Backlog<string>(), new Set<string>()];
  let start = mhtmlStart('document.html');
  const writePage = (html: string) => {
    const encoded = start + lines.add(html);
    start = '';
    return file.write(encoded);
  };
  const addPart = async ({ bytes, mediaType }: PictureBytes) => {
    const base64 = bytes.toString('base64');
    const id = contentIdOf(base64);
    if (!ids.has(id)) await parts.add(id, picturePart(mediaType, base64));
    ids.add(id);
    return `cid:${id}`;
  };
  const page = htmlWriting(
    document,
    { ...settings, html: { ...settings.html, pageFiles: false } },
    { ...means, publishPicture: addPart },
    { extension: 'html', pictureSources: 'cid:', open: () => ({ write: writePage, close: async () => {} }) },
  );
  return {
    async section(piece) {
      const blocks = await withPictures(piece.blocks, async (picture) => {
        const loaded = await means.loadPicture(picture);
        return { ...picture, url: loaded && (await addPart(loaded)), mediaType: loaded?.mediaType };
      });
      await page.section?.({ ...piece, blocks });
    },
    async end(...rest) {
      await page.end(...rest);
      await file.write(lines.finish());
      for await (const [, part] of parts.replay()) await file.write(part);
      await file.write(MHTML_END);
    },
    async release() {
      await page.release?.();
      await parts.release();
    },
  };
};
