import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { zip } from '../fixtures/archives.js';
import { newFolder, projectPath, removeFolder } from '../fixtures/folders.js';
import { clientOf } from './client.js';
import { deploy } from './deployment.js';
import { forThisMachine, resourcesOf, synthesize } from './synthesize.js';

const folder = newFolder();
let assembly;
let deployment;
let client;
beforeAll(async () => {
  const examples = join(folder, 'examples');
  cpSync(projectPath('examples'), examples, { recursive: true });
  const config = join(examples, 'index-record.json');
  const options = JSON.parse(readFileSync(config, 'utf8'));
  // These need each of the libraries that the layer has for entities.
  options.entities.push('phone', 'iban', { type: 'slow', pattern: '(z+)+y' });
  options.annotations = [{ type: 'redact', text: 'Project Falcon' }];
  writeFileSync(config, JSON.stringify(options));
  // The layer takes one of the two tables, so the other comes from the bucket of assets.
  assembly = synthesize(join(folder, 'out'), { ...forThisMachine, config, 'docmill:tableBytesInLayer': 20_000 });
  removeFolder(examples);
  deployment = await deploy(assembly);
  client = await clientOf(deployment);
}, 300_000);
afterAll(async () => {
  await deployment?.stop();
  removeFolder(folder);
});

test('entities, lookups and records are in the output bucket, for a mail and for its attachment', async () => {
  await client.upload('order.eml', readFileSync(projectPath('examples/inbox/order.eml')));
  await client.upload('note.txt', `${'z'.repeat(60)} zzy`, { postcode: 'ab1 2cd' });
  await deployment.settle();
  const { status, enrichment, content, members } = await client.result('order.eml');
  const start = content.text.toString().indexOf('HR8 9ZZ');
  expect([status, enrichment.entityCounts]).toEqual([
    'ok',
    { email: 3, postcode: 1, order: 1, phone: 1, iban: 1, slow: 0 },
  ]);
  expect(enrichment.entities).toContainEqual({
    type: 'postcode',
    text: 'HR8 9ZZ',
    value: 'HR8 9ZZ',
    start,
    end: start + 7,
    page: 1,
  });
  expect(enrichment.fields).toMatchObject({ place: 'Perry Green, Perry Vale', depot: 'North yard, gate 2' });
  expect(content.record.toString()).toMatch(
    /<depot>North yard.*<name>delivery.txt.*<name>Press Works.*<content>Dear Ms Bramley/s,
  );
  expect(members[0].content.record.toString()).toMatch(/<place>Scrumpton<.*<inside>\s*<subject>Order PO 20417/s);
  expect((await client.result('note.txt')).enrichment).toMatchObject({
    entities: [{ text: 'zzy' }],
    fields: { place: 'Appleby' },
  });
  expect(deployment.refusals).toEqual([]);
});

test('a phrase is redacted in every function, from the key on', async () => {
  await client.takeEvents();
  await client.upload('Project Falcon.zip', zip({ 'Project Falcon.txt': 'On Project\nFalcon.' }), {
    matter: 'Project Falcon',
  });
  await deployment.settle();
  const events = await client.takeEvents();
  const result = await client.resultAt(events.find(({ data }) => data.depth === 0).data.manifest.key);
  const texts = [result, ...result.members].flatMap(({ content }) => Object.values(content).map(String));
  expect(JSON.stringify([events, result, texts])).not.toMatch(/falcon/i);
  expect([String(result.members[0].content.text), result.childCounts]).toEqual([
    'On ███████\n██████.\n',
    { succeeded: 1, failed: 0 },
  ]);
  expect(deployment.refusals).toEqual([]);
});

test('only the enrich function has the plan, and the template has no path of this machine nor what is redacted', () => {
  const functions = resourcesOf(assembly.template, 'AWS::Lambda::Function').filter(
    ([, { Layers }]) => Layers?.length > 2,
  );
  expect(functions.map(([id]) => id)).toEqual([expect.stringContaining('Enrich')]);
  expect(JSON.stringify(functions[0][1].Environment.Variables.DOCMILL_TABLES).match(/key/g)).toHaveLength(1);
  expect(JSON.stringify(assembly.template)).not.toContain(folder);
  expect(JSON.stringify(assembly.template)).not.toContain('Falcon');
});
