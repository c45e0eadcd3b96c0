// The exports, and redaction. `node test/bench/exports.js` runs these alone.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { converting, printTable } from './measure.js';
import { report } from './report.js';
import { letters } from './texts.js';
import { many, workloads } from './workloads.js';

const wordFile = workloads['a DOCX of 100,000 paragraphs'];
const longReport = (folder) => many(folder, 1, () => report(200));
const text = (folder) => writeFileSync(join(folder, 'text.txt'), letters(50e6));
const redact = (...phrases) => phrases.map((phrase) => ({ type: 'redact', text: phrase }));

function withOptions(input, out, options) {
  writeFileSync(`${out}.json`, JSON.stringify(options));
  return converting(input, out, ['--config', `${out}.json`]);
}

await printTable(
  ['Work', 'Seconds', 'Peak MB', 'Documents'],
  [
    ['a DOCX of 100,000 paragraphs, as text', wordFile, { outputs: ['text'] }],
    [
      'the same as xml, search-html, page-xml and chunks',
      wordFile,
      { outputs: ['xml', 'search-html', 'page-xml', 'chunks'] },
    ],
    [
      'the same as html, xhtml and mhtml, with contents',
      wordFile,
      { outputs: ['html', 'xhtml', 'mhtml'], html: { contents: true } },
    ],
    [
      'the same as text, with a phrase redacted in each paragraph',
      wordFile,
      { outputs: ['text'], annotations: redact('cold store') },
    ],
    ['an XLSX of 500,000 rows, as chunks', workloads['an XLSX of 500,000 rows'], { outputs: ['chunks'] }],
    ['50 MB of letters, as text', text, { outputs: ['text'] }],
    [
      'the same, with 10 phrases and all mail addresses redacted',
      text,
      {
        outputs: ['text'],
        annotations: [
          ...redact(...Array.from({ length: 10 }, (_, index) => `Project ${index}`)),
          { type: 'redact', entity: 'email' },
        ],
      },
    ],
    ['a PDF of 200 pages, as positioned HTML', longReport, { outputs: ['html'], html: { layout: 'positioned' } }],
    ['the same as a redacted PDF', longReport, { outputs: ['pdf'], annotations: redact('harvest') }],
  ],
  withOptions,
);
