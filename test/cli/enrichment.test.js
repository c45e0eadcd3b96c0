import { appendFileSync, cpSync, existsSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { open } from '../../layers/core/index.ts';
import { readOptionsFile } from '../../shared/options-file.ts';
import { projectPath } from '../fixtures/folders.js';
import { workspace } from '../fixtures/workspace.js';

const order = readFileSync(projectPath('examples/inbox/order.eml'));
const example = (name) => projectPath(`examples/${name}.json`);

test('the example of entities finds its own and the built-in ones', () => {
  const { convert, manifest } = workspace({ 'in/order.eml': order });
  convert('--config', example('entities'));
  const values = manifest('order.eml').enrichment.entities.map(({ type, value }) => `${type} ${value}`);
  expect(values).toEqual(
    expect.arrayContaining([
      'order PO-20417',
      'product cider-press',
      'person Ms Bramley',
      'money 1240.50 GBP',
      'phone +442079460958',
    ]),
  );
});

test('the example of a mail page prints as MHTML', () => {
  const { stdout, status } = workspace({ 'order.eml': order }).docmill(
    'convert',
    'order.eml',
    '--config',
    example('mail-page'),
  );
  const page = Buffer.from(stdout.split('\r\n\r\n')[2], 'base64').toString();
  expect([status, page]).toEqual([
    0,
    expect.stringMatching(/Purchasing, Accounts.*09:30 AM CDT \(UTC-05:00\).*High.*delivery\.txt.*Dear Ms/s),
  ]);
});

test('the command and the library give the same enrichment and records, for a file and for its member', async () => {
  const { convert, manifest, read, path } = workspace({ 'in/order.eml': order });
  convert('--config', example('index-record'));
  const file = await open(path('in/order.eml'), await readOptionsFile(example('index-record')));
  const member = await file.openMember(1);
  const results = [await file.convert(), await member.convert()];
  await Promise.all([file.close(), member.close()]);
  expect(results.map(({ enrichment, record }) => [enrichment, record])).toEqual(
    ['order.eml', 'order.eml/items/1'].map((name) => [manifest(name).enrichment, read(`out/${name}/record.xml`)]),
  );
  expect(results[0].record).toMatch(
    /<depot>North yard, gate 2<.*<holds>\s*<name>delivery.txt.*Press Works.*<owner>\s*<name>Orchard Group/s,
  );
  expect(results[1].record).toMatch(/<place>Scrumpton<.*<inside>\s*<subject>Order PO 20417/s);
});

test('a result is out of date when a table changes, and not when it moves', () => {
  const { upToDate, path, manifest } = workspace({ 'in/a.txt': 'Deliver to ZE1 1AA.' });
  cpSync(projectPath('examples'), path('first'), { recursive: true });
  upToDate('--config', 'first/lookups.json');
  renameSync(path('first'), path('second'));
  expect([upToDate('--config', 'second/lookups.json'), manifest('a.txt').enrichment.fields]).toEqual([[true], {}]);
  appendFileSync(path('second/lookups/postcodes.tsv'), 'GB\tZE1 1AA\tFar Wick\t\tPearset\t60\t-1\n');
  expect(upToDate('--config', 'second/lookups.json')).toEqual([false]);
  expect(manifest('a.txt').enrichment.fields).toMatchObject({ place: 'Far Wick', depot: 'South yard' });
});

test('very many entities go to a file, and the manifest keeps the first', () => {
  const addresses = (count) => Array.from({ length: count }, (_, index) => `user${index}@example.com`);
  const { convert, manifest, read } = workspace({
    'in/many.txt': addresses(20_000).join('\n'),
    'in/few.txt': addresses(1000).join('\n'),
  });
  convert('--to', 'text', '--entities', 'email,iban');
  const { files, enrichment } = manifest('many.txt');
  const all = read(join('out/many.txt', files.entities[0].url)).trimEnd().split('\n').map(JSON.parse);
  expect(all.map(({ value }) => value)).toEqual(addresses(20_000));
  expect([enrichment.entities, enrichment.entityCounts]).toEqual([all.slice(0, 1000), { email: 20_000, iban: 0 }]);
  expect([manifest('few.txt').enrichment.entities.length, Object.keys(manifest('few.txt').files)]).toEqual([
    1000,
    ['text'],
  ]);
});

test('a broken configuration stops the run before anything is written', () => {
  const { convert, path } = workspace({
    'in/a.txt': 'x',
    'c.json': '{ "record": { "template": "t.xml" } }',
    't.xml': '<keyview>\n<ifex/></keyview>',
  });
  const { status, stderr } = convert('--config', 'c.json');
  expect([status, stderr, existsSync(path('out'))]).toEqual([
    2,
    `docmill: ${path('t.xml')}, line 2: <ifex> needs the attribute name.\n`,
    false,
  ]);
});
