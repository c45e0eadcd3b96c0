// A new process, timed from reading its configuration to the last line of entities.jsonl, with the decoding of the text.
import { readFileSync } from 'node:fs';
import { bytesSource } from '../../dist/layers/core/bytes/source.js';
import { Findings } from '../../dist/layers/core/enrich/entities/findings.js';
import { EntityScanner } from '../../dist/layers/core/enrich/entities/scanner.js';
import { compileSearches } from '../../dist/layers/core/enrich/entities/searches.js';
import { piecesOf } from '../../dist/layers/core/enrich/pieces.js';
import { prepare } from '../../dist/layers/core/enrich/prepare.js';
import { parseOptions } from '../../dist/layers/core/model/options.js';
import { Warnings } from '../../dist/layers/core/model/warnings.js';

const [path, entities] = process.argv.slice(2).map((argument) => JSON.parse(argument));
const bytes = readFileSync(path);
const started = performance.now();
const elapsed = () => (performance.now() - started) / 1000;

const { plan } = await prepare(parseOptions({ entities }));
const searches = (await compileSearches(plan.entities))(new Warnings(), () => false);
const ready = elapsed();
const scanner = new EntityScanner(searches, []);
const types = searches.map(({ type }) => type);
const findings = new Findings(types, async () => {}, false);
for await (const piece of piecesOf(bytesSource(bytes))) await findings.add(scanner.add(piece));
await findings.add(scanner.finish());

const found = [...findings.counts.values()].reduce((total, count) => total + count);
console.log(JSON.stringify({ ready, seconds: elapsed(), speed: bytes.length / 1e6 / elapsed(), found }));
