import { PdfiumFile } from '../../bytes/pdfium.js';
import { appendPages, savedPdf } from '../../render/pdf-editing.js';
import type { PageWriter } from './page-writers.js';

export const write: PageWriter = (_, createFile) => {
  const parts: Uint8Array[] = [];
  return {
    async stretch(pages, indexes) {
      parts.push(await pages.asPdf(indexes));
    },
    async end() {
      const pdf = parts.length > 1 ? await joined(parts) : parts[0];
      if (pdf) await createFile('document.pdf', 'application/pdf').write(pdf);
    },
  };
};

async function joined(parts: Uint8Array[]): Promise<Uint8Array> {
  const whole = await PdfiumFile.create();
  try {
    for (let part = parts.shift(); part; part = parts.shift())
      await PdfiumFile.using(part, (file) => appendPages(whole, file, [...Array(file.pageCount).keys()]));
    return savedPdf(whole);
  } finally {
    whole.close();
  }
}
