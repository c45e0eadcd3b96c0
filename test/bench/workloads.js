import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zip } from '../fixtures/archives.js';
import { docx, p } from '../fixtures/docx.js';
import { pdf } from '../fixtures/pdf.js';

const sentences = (count, seed) =>
  Array.from(
    { length: count },
    (_, index) => `Crate ${seed * count + index} of the autumn harvest went to the cold store on time.`,
  );

const wordFile = (paragraphs, seed) =>
  docx(
    sentences(paragraphs, seed)
      .map((text) => p(text))
      .join(''),
  );

async function many(folder, count, make) {
  for (let index = 0; index < count; index++) writeFileSync(join(folder, String(index)), await make(index));
}

function repeated(folder, bytes, times) {
  for (let index = 0; index < times; index++) appendFileSync(join(folder, 'file'), bytes);
}

const megabyteOfLog = Buffer.alloc(1_000_000, `${sentences(20_000, 0).join('\n')}\n`);

/** Each fills a folder with its input. No two files of a workload are the same. */
export const workloads = {
  'one small DOCX': (folder) => many(folder, 1, (seed) => wordFile(40, seed)),
  '1,000 small DOCX': (folder) => many(folder, 1000, (seed) => wordFile(40, seed)),
  'a DOCX of 100,000 paragraphs': (folder) => many(folder, 1, (seed) => wordFile(100_000, seed)),
  '500 one-page PDFs': (folder) => many(folder, 500, (seed) => pdf([sentences(45, seed)])),
  'a PDF of 1,000 pages': (folder) =>
    many(folder, 1, () => pdf(Array.from({ length: 1000 }, (_, seed) => sentences(45, seed)))),
  'a zip of 2,000 text files': (folder) =>
    many(folder, 1, () =>
      zip(
        Array.from({ length: 2000 }, (_, seed) => ({ name: `${seed}.txt`, content: sentences(20, seed).join('\n') })),
      ),
    ),
  'a 500 MB log, gzipped': (folder) => repeated(folder, gzipSync(megabyteOfLog), 500),
};
