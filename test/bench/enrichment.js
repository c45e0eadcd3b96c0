// The speed of entities, the prefilter and lookups, each on one core. `node test/bench/enrichment.js` runs these alone.
import { execFileSync } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { bytesSource } from '../../dist/layers/core/bytes/source.js';
import { Findings } from '../../dist/layers/core/enrich/entities/findings.js';
import { EntityScanner } from '../../dist/layers/core/enrich/entities/scanner.js';
import { compileSearches } from '../../dist/layers/core/enrich/entities/searches.js';
import { piecesOf } from '../../dist/layers/core/enrich/pieces.js';
import { prepare, prepareInto } from '../../dist/layers/core/enrich/prepare.js';
import { builtInEntities } from '../../dist/layers/core/model/enrichment-options.js';
import { parseOptions } from '../../dist/layers/core/model/options.js';
import { Warnings } from '../../dist/layers/core/model/warnings.js';
import { converting, printTable } from './measure.js';
import { ledger, letters, postcodeOf, surnames } from './texts.js';

const MEGABYTES = 50;
const ROWS = 2_000_000;
const STARTS = 9;

const secondsSince = (started) => (performance.now() - started) / 1000;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** From reading the configuration to the last line of entities.jsonl, with the decoding of the text. */
async function scanning(folder, _, entities) {
  const bytes = readFileSync(join(folder, 'text.txt'));
  const started = performance.now();
  const { plan } = await prepare(parseOptions({ entities: entities(folder) }));
  const searches = (await compileSearches(plan.entities))(new Warnings(), () => false);
  const ready = secondsSince(started);
  const scanner = new EntityScanner(searches, []);
  const findings = new Findings(
    searches.map(({ type }) => type),
    async () => {},
  );
  for await (const piece of piecesOf(bytesSource(bytes))) await findings.add(scanner.add(piece));
  await findings.add(scanner.finish());
  const seconds = secondsSince(started);
  const found = [...findings.counts.values()].reduce((total, count) => total + count);
  return [ready.toFixed(2), seconds.toFixed(2), (bytes.length / 1e6 / seconds).toFixed(0), found.toLocaleString('en')];
}

const textOf = (make) => (folder) => writeFileSync(join(folder, 'text.txt'), make(MEGABYTES * 1e6));
const withDictionary = (size) => (folder) => {
  textOf(letters)(folder);
  writeFileSync(
    join(folder, 'names.json'),
    JSON.stringify({ type: 'dictionary', dictionary_words: surnames.slice(0, size) }),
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
  const compiled = secondsSince(started);
  const script = join(import.meta.dirname, 'lookups.js');
  // With no variables, since some, such as one for more certificates, slow Node's own start.
  const runs = Array.from({ length: STARTS }, () =>
    JSON.parse(execFileSync(process.execPath, [script, JSON.stringify(planFiles), ROWS], { env: {} })),
  );
  const figure = (name) => Math.round(median(runs.map((run) => run[name]))).toLocaleString('en');
  const megabytes = statSync(Object.values(planFiles.tables)[0]).size / 1e6;
  return [compiled.toFixed(1), megabytes.toFixed(0), figure('firstAnswer'), figure('lookups'), figure('documents')];
}

await printTable(
  ['Table', 'Compiled, s', 'MB', 'Cold start to first answer, ms', 'Lookups a second', 'Documents a second'],
  [['2,000,000 rows of 5 columns', writeTable]],
  lookingUp,
);
