import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { pdf } from '../fixtures/pdf.js';
import { converting, measure, printTable } from './measure.js';
import { report } from './report.js';
import { many, workloads } from './workloads.js';

const isInstalled = (program) => !spawnSync(program, ['--version']).error;

/** pdftoppm has one thread, so both get one core where that can be arranged. */
const ONE_CORE = isInstalled('taskset') ? ['taskset', '-c', '0'] : [];

async function poppler(input, out) {
  if (!isInstalled('pdftoppm')) return ['not installed', ''];
  mkdirSync(out, { recursive: true });
  let [seconds, peak] = [0, 0];
  for (const name of readdirSync(input).filter((file) => /^\d+$|\.pdf$/i.test(file))) {
    const { figures } = await measure([
      ...ONE_CORE,
      'pdftoppm',
      '-png',
      '-r',
      '150',
      join(input, name),
      join(out, name),
    ]);
    [seconds, peak] = [seconds + Number(figures[0]), Math.max(peak, figures[1])];
  }
  return [seconds.toFixed(1), peak];
}

async function racing(input, out, isRaced = true) {
  const [seconds, peak, outcome] = await converting(input, out, ['--to', 'images', '--jobs', '1'], ONE_CORE);
  return [seconds, peak, ...(isRaced ? await poppler(input, join(out, 'poppler')) : ['', '']), outcome];
}

const pdfOf = (pages) => (folder) => many(folder, 1, () => report(pages));
/** Each page is a JPEG of noise, which no packing makes smaller. */
const scansOf = (pages) => (folder) =>
  many(folder, 1, async () => {
    const noise = sharp(randomBytes(700 * 900), { raw: { width: 700, height: 900, channels: 1 } });
    const jpeg = Uint8Array.from(await noise.jpeg().toBuffer());
    return pdf(Array(pages).fill(['Scanned']), async (document) => {
      for (const page of document.getPages())
        page.drawImage(await document.embedJpg(jpeg), { width: 612, height: 700 });
    });
  });
const decks = (count) => (folder) => many(folder, count, () => readFileSync('test/fixtures/files/office/talk.pptx'));

/** `given` is a folder of the user's PDFs. */
export async function printPageTables(given) {
  await printTable(
    ['PNGs of 150 dpi', 'Docmill, s', 'Docmill, MB', 'pdftoppm, s', 'pdftoppm, MB', 'Documents'],
    given
      ? [[given]]
      : [
          ['20 pages', pdfOf(20)],
          ['200 pages', pdfOf(200)],
          ['2,000 pages', pdfOf(2000), false],
          ['50 scanned pages, 19 MB', scansOf(50)],
          ['1,000 scanned pages, 370 MB', scansOf(1000), false],
        ],
    racing,
  );
  if (given) return;
  await printTable(
    ['Work', 'Seconds', 'Peak MB', 'Documents'],
    [
      ['one small DOCX, with its thumbnail', workloads['one small DOCX'], []],
      ['1,000 small DOCX, with their thumbnails', workloads['1,000 small DOCX'], []],
      [
        'a DOCX of 100,000 paragraphs, typeset as PDF',
        workloads['a DOCX of 100,000 paragraphs'],
        ['--to', 'pdf', '--config', join(import.meta.dirname, 'typesetter.json')],
      ],
      ['one PPTX as images, by LibreOffice', decks(1), ['--to', 'images']],
      ['50 PPTX as images, by one LibreOffice', decks(50), ['--to', 'images', '--jobs', '1']],
      ['OCR of 10 pages, as a searchable PDF', pdfOf(10), ['--to', 'pdf', '--ocr', 'always']],
    ],
    converting,
  );
}
