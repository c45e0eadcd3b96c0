import { PdfiumFile } from '../../bytes/pdfium.js';
import { appendPages, savedPdf, setTitle } from '../../render/pdf-editing.js';
import type { PageWriter } from './page-writers.js';

export const write: PageWriter = ({ metadata }, createFile) => {
  const parts: Uint8Array[] = [];
  return {
    async stretch(pages, indexes) {
      parts.push(await pages.asPdf(indexes));
    },
    async end() {
      const pdf = parts.length > 1 ? await joined(parts, metadata.title ?? metadata.subject) : parts[0];
      if (pdf) await createFile('document.pdf', 'application/pdf').write(pdf);
    },
  };
};

async function joined(parts: Uint8Array[], title: string | undefined): Promise<Uint8Array> {
  const whole = await PdfiumFile.create();
  try {
    for (let part = parts.shift(); part; part = parts.shift())
      await PdfiumFile.using(part, (file) => appendPages(whole, file, [...Array(file.pageCount).keys()]));
    if (title) setTitle(whole, title);
    return savedPdf(whole);
  } finally {
    whole.close();
  }
}
