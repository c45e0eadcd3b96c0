// The time that layout analysis takes, beside the time that PDFium takes to read the same pages.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PdfiumFile } from '../../dist/layers/core/bytes/pdfium.js';
import { bytesSource } from '../../dist/layers/core/bytes/source.js';
import { parseOptions } from '../../dist/layers/core/model/options.js';
import { Layout } from '../../dist/layers/core/readers/pdf/layout/layout.js';
import { readPdfiumPage } from '../../dist/layers/core/readers/pdf/pdfium/page.js';
import { report } from './report.js';

async function timed(files) {
  const total = { pages: 0, reading: 0, layout: 0 };
  const time = async (step, work) => {
    const started = performance.now();
    const result = await work();
    total[step] += performance.now() - started;
    return result;
  };
  for (const bytes of files) {
    const file = await PdfiumFile.open(bytesSource(bytes), []).catch(() => undefined);
    const layout = new Layout(parseOptions({}).pdf);
    for (let index = 0; index < file?.pageCount; index++, total.pages++) {
      const content = await time('reading', () => readPdfiumPage(file, index));
      await time('layout', () => layout.add({ number: index + 1, content, extras: [] }));
    }
    await time('layout', () => layout.finish());
    file?.close();
  }
  return total;
}

// The PDFs of a folder, or a report of its own.
const [folder] = process.argv.slice(2);
const names = folder ? readdirSync(folder, { recursive: true }).filter((name) => /\.pdf$/i.test(name)) : [];
const files = folder ? names.map((name) => readFileSync(join(folder, name))) : [await report(500)];
// The first pass is only for both engines to be compiled.
await timed(files);
const { pages, reading, layout } = await timed(files);
if (pages > 0) {
  console.log('\n| PDF pages | PDFium, ms a page | Layout, ms a page | Ratio |\n| --- | --- | --- | --- |');
  console.log(
    `| ${[pages, ...[reading / pages, layout / pages, layout / reading].map((value) => value.toFixed(2))].join(' | ')} |`,
  );
}
