// The speed of entities, the prefilter and lookups, each on one core. `node test/bench/enrichment.js` runs these alone.
import { execFileSync } from 'node:child_process';
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { prepareInto } from '../../dist/layers/core/enrich/prepare.js';
import { builtInEntities } from '../../dist/layers/core/model/enrichment-options.js';
import { parseOptions } from '../../dist/layers/core/model/options.js';
import { converting, printTable } from './measure.js';
import { ledger, letters, postcodeOf, surnames } from './texts.js';

const MEGABYTES = 50;
const ROWS = 2_000_000;
const SCANS = 5;
const STARTS = 9;

/** Each in a new process, with no variables: some, such as one for more certificates, slow Node's own start. */
function medians(script, count, ...args) {
  const command = [join(import.meta.dirname, script), ...args.map((argument) => JSON.stringify(argument))];
  const runs = Array.from({ length: count }, () => JSON.parse(execFileSync(process.execPath, command, { env: {} })));
  return (name, digits = 0) => {
    const median = runs.map((run) => run[name]).sort((a, b) => a - b)[count >> 1];
    return median.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits });
  };
}

async function scanning(folder, _, entities) {
  const figure = medians('entities.js', SCANS, join(folder, 'text.txt'), entities(folder));
  return [figure('ready', 2), figure('seconds', 2), figure('speed'), figure('found')];
}

const textOf = (make) => (folder) => writeFileSync(join(folder, 'text.txt'), make(MEGABYTES * 1e6));
const withDictionary =
  (size, spell = String) =>
  (folder) => {
    textOf(letters)(folder);
    writeFileSync(
      join(folder, 'names.json'),
      JSON.stringify({
        type: 'dictionary',
        dictionary_words: surnames.slice(0, size).map((name, index) => (index < 100 ? name : spell(name))),
      }),
    );
  };
const all = () => [...builtInEntities];
const people = (folder) => [
  { type: 'person', pattern: 'M[rs] \\p{Lu}\\p{Ll}+', prefilter: join(folder, 'names.json') },
];

await printTable(
  [`Entities in ${MEGABYTES} MB`, 'Start, s', 'In all, s', 'MB/s', 'Found'],
  [
    ['all 11 built in, in letters', textOf(letters), all],
    ['all 11 built in, in a ledger', textOf(ledger), all],
    ['a pattern behind a prefilter of 100 words', withDictionary(100), people],
    ['the same with 100,000 words', withDictionary(100_000), people],
    ['the same, 99,900 of them in lower case', withDictionary(100_000, (name) => name.toLowerCase()), people],
  ],
  scanning,
);

await printTable(
  ['The whole command', 'Seconds', 'Peak MB', 'Documents'],
  [
    [`${MEGABYTES} MB of letters`, textOf(letters), ['--to', 'text']],
    ['the same with all 11 entities', textOf(letters), ['--to', 'text', '--entities', 'all']],
  ],
  converting,
);

function writeTable(folder) {
  const row = (index) =>
    `${postcodeOf(index)}\t${surnames[index % 30_000]}\t${surnames[index % 90]}shire\t${(50 + index / ROWS).toFixed(4)}\t-${(index / ROWS).toFixed(4)}`;
  // Out of order, which is the harder to compile.
  const rows = Array.from({ length: ROWS }, (_, index) => row((index * 7919) % ROWS));
  writeFileSync(join(folder, 'places.gz'), gzipSync(rows.join('\n'), { level: 1 }));
  const headers = ['postcode', 'place', 'county', 'latitude', 'longitude'];
  const key = { name: 'postcode', expr: `\${postcode:replace(' ', '')}` };
  const table = { id: 'places', file_key: 'file', separator: '\\t', headers, names: [key, ...headers.slice(1)] };
  const outputs = [{ name: 'place', expr: `\${place}, \${county}` }, 'latitude', 'longitude'];
  writeFileSync(join(folder, 'data.json'), JSON.stringify({ file_map: { file: 'places.gz' }, csv_file: [table] }));
  writeFileSync(
    join(folder, 'lookup.json'),
    JSON.stringify({
      metadata: [{ id: 1, path: '.', fields: headers.map((name) => ({ name, path: name })) }],
      lookup: [{ id: 'place', metadata_id: 1, data_id: 'places', inputs: [key], outputs }],
    }),
  );
}

async function lookingUp(folder) {
  process.env.DOCMILL_CACHE = folder;
  const started = performance.now();
  const { planFiles } = await prepareInto(folder, parseOptions({ lookups: { directories: [folder] } }));
  const compiled = (performance.now() - started) / 1000;
  const figure = medians('lookups.js', STARTS, planFiles, ROWS);
  const megabytes = statSync(Object.values(planFiles.tables)[0]).size / 1e6;
  return [compiled.toFixed(1), megabytes.toFixed(0), figure('firstAnswer'), figure('lookups'), figure('documents')];
}

await printTable(
  ['Table', 'Compiled, s', 'MB', 'Cold start to first answer, ms', 'Lookups a second', 'Documents a second'],
  [['2,000,000 rows of 5 columns', writeTable]],
  lookingUp,
);
