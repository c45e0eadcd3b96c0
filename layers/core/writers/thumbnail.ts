import { DocumentError } from '../model/errors.js';
import type { Writer } from './writers.js';

const LONGER_SIDE_PIXELS = 256;

export const write: Writer = (document, createFile) => ({
  async end() {
    if (!document.drawPage) return;
    try {
      const pixels = await document.drawPage(0, LONGER_SIDE_PIXELS);
      const { encodePng } = await import('../render/encode.js');
      const png = await encodePng(pixels);
      await createFile('thumbnail.png', 'image/png').write(png);
    } catch (error) {
      if (!(error instanceof DocumentError)) throw error;
      document.warnings.add('damaged-part', `There is no thumbnail. ${error.message}`);
    }
  },
});
