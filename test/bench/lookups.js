// A new process, which loads a plan as a worker does, and then looks postcodes up at random.
import { readFileSync } from 'node:fs';
import { compileLookups } from '../../dist/layers/core/enrich/lookups/lookup.js';
import { Table } from '../../dist/layers/core/enrich/lookups/table.js';
import { Warnings } from '../../dist/layers/core/model/warnings.js';

const [{ plan, tables }, rows] = process.argv.slice(2).map((argument) => JSON.parse(argument));
const lookups = compileLookups(JSON.parse(readFileSync(plan, 'utf8')).lookups, tables);

function enrich(postcode) {
  const fields = new Map([['postcode', postcode]]);
  lookups({ file: { name: 'a.txt' }, metadata: { custom: {} }, fields, entities: new Map() }, new Warnings(), 10);
  return fields.has('place');
}

if (!enrich('AA0 0AA')) throw new Error('The first row was not found.');
// It counts from the start of the process.
const firstAnswer = performance.now();

const { postcodeOf, below } = await import('./texts.js');
function perSecond(count, lookUp) {
  const postcodes = Array.from({ length: count }, () => postcodeOf(below(rows)));
  const started = performance.now();
  if (!postcodes.every(lookUp)) throw new Error('A row was not found.');
  return (1000 * count) / (performance.now() - started);
}
const table = Table.at(Object.values(tables)[0]);
const rates = {
  lookups: perSecond(100_000, (code) => table.get([code.replace(' ', '')])),
  documents: perSecond(2000, enrich),
};
console.log(JSON.stringify({ firstAnswer, ...rates }));
